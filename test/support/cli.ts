import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll } from "vitest";

export const HOLTER = resolve("dist/sim/cli/holter.js");

/** Runs the built command. */
export function holter(...args) {
  return spawnSync(process.execPath, [HOLTER, ...args], { encoding: "utf8", maxBuffer: 1 << 28 });
}

/** Call at the top of a file or suite. Returns a function from names to paths in a new folder. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "holter-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (...parts) => join(folder, ...parts);
}

/** The rows of a CSV text without quoted cells, as objects by heading. */
export function parseCsv(text) {
  const [headings, ...rows] = text
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(headings.map((heading, at) => [heading, row[at]])));
}

export function readCsv(path) {
  return parseCsv(readFileSync(path, "utf8"));
}
