// What the commands print. Results go to standard output; all else to standard error.

import { once } from "node:events";
import type { Pieces } from "../../host/base/bytes.js";

/** Text from a file, without the control characters that a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, "\uFFFD");
}

export function inform(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}

export function warn(warnings: readonly string[]): void {
  for (const warning of warnings) inform(`warning: ${warning}`);
}

export function complain(message: string): void {
  inform(`error: ${message}`);
}

export function print(text: string): void {
  process.stdout.write(`${printable(text)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);
}

export async function printPieces(pieces: Pieces): Promise<void> {
  for await (const piece of pieces) {
    if (!process.stdout.write(piece)) await once(process.stdout, "drain");
  }
}

/** Prints rows in columns: the first to the left, the others to the right. */
export function printTable(rows: readonly (readonly string[])[]): void {
  const widths = rows[0].map((_, column) =>
    Math.max(...rows.map((row) => row[column]?.length ?? 0)),
  );
  for (const row of rows) {
    const cells = row.map((cell, column) =>
      column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]),
    );
    print(cells.join("  ").trimEnd());
  }
}

/** A line for each name, with the descriptions in a column. */
export function glossary(
  entries: Readonly<Record<string, { readonly description: string }>>,
  indent = "",
): string {
  const width = Math.max(...Object.keys(entries).map((name) => name.length));
  return Object.entries(entries)
    .map(([name, { description }]) => `${indent}${name.padEnd(width)}  ${description}`)
    .join("\n");
}

/** The text that `--help` prints after a command's options. */
export function examples(...lines: string[]): string {
  return `\n${lines.length > 1 ? "Examples" : "Example"}:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}

export function printTables(tables: readonly { title: string; rows: readonly string[][] }[]): void {
  for (const [at, { title, rows }] of tables.entries()) {
    print(at > 0 ? `\n${title}` : title);
    printTable(rows);
  }
}
