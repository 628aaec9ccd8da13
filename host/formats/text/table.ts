// Finds where a text file's table begins, and its headings, from the start of the file.

import { InputError } from "../../base/errors.js";
import { commonest } from "../../base/lists.js";
import { checkChannelCount, MAX_HEADER_BYTES, MAX_LINE_CHARACTERS } from "../limits.js";
import type { Warn } from "../signal-file.js";
import {
  type DecimalMark,
  type Delimiter,
  isComment,
  isLeadOff,
  parseNumber,
  splitLine,
} from "./cells.js";
import { isStamp } from "./clock.js";
import { findDecimalMark, findDelimiter } from "./dialect.js";
import { findHeadings, type Heading } from "./headings.js";
import { HEAD_ROWS, headOf, innerLines, type Text } from "./lines.js";

export interface Column extends Heading {
  readonly index: number;
  readonly kind: "number" | "clock" | "text" | "empty";
  readonly mark: DecimalMark;
  /** From the table's first rows. */
  readonly cells: readonly string[];
}

export interface Table {
  readonly source: Text;
  readonly delimiter: Delimiter;
  /** The lines before the first row, and those of them that are not headings. */
  readonly above: readonly string[];
  readonly metadata: readonly string[];
  readonly columns: readonly Column[];
  /** The cells that most rows have. */
  readonly width: number;
}

const DIALECT_ROWS = 1000;
/** The start of a line shows whether it has figures in it. */
const TELLING_CHARACTERS = 500;
/** A number or two may stand among the metadata. So many rows together are the table. */
const OPENING_ROWS = 3;

export function isEmptyRow(line: string): boolean {
  return !/[^\s,;|"]/.test(line);
}

function hasFigures(line: string): boolean {
  const start = line.slice(0, TELLING_CHARACTERS);
  return /^\W*\d|[,;|\s]["']?[-+−]?\d[^a-z]*$/i.test(start) && !isComment(start);
}

function kindOfCell(cell: string): Column["kind"] {
  const value = parseNumber(cell, ".") ?? parseNumber(cell, ",");
  if (value === undefined) return isStamp(cell) ? "clock" : "text";
  return Number.isNaN(value) ? "empty" : "number";
}

function kindOfColumn(cells: readonly string[]): Column["kind"] {
  return commonest(cells.map(kindOfCell).filter((kind) => kind !== "empty")) ?? "empty";
}

/** What pandas writes above columns that have no names: `0,1,2`, perhaps after an empty cell. */
function isNumbering(cells: readonly string[]): boolean {
  const numbers = cells[0] === "" ? cells.slice(1) : cells;
  return cells.length > 1 && numbers.every((cell, at) => cell === String(at));
}

/** A bad row among the first few is an error to report, not a heading or a key with its value. */
function isSpoiltRow(cells: readonly string[], kinds: readonly Column["kind"][]): boolean {
  const sound = cells.filter(
    (cell, at) => kinds[at] !== "text" && kinds[at] !== "empty" && kindOfCell(cell) === kinds[at],
  );
  const isSetting = /^\D+$/.test(cells[0]) && sound.length === 1;
  const isNames = sound.every(
    (cell, at) => /^\d+$/.test(cell) && Number(cell) === Number(sound[0]) + at,
  );
  return !isSetting && !isNames;
}

/** The index of the table's first line, given what its columns hold further down. */
function findStart(
  lines: readonly string[],
  delimiter: Delimiter,
  kinds: readonly Column["kind"][],
): number | undefined {
  const filled = kinds.lastIndexOf("number") + 1;
  const isRow = (line: string): boolean => {
    const cells = splitLine(line, delimiter);
    const fits = (kind: Column["kind"], at: number): boolean =>
      kind === "text" || kind === "empty" || [kind, "empty"].includes(kindOfCell(cells[at] ?? ""));
    if (isLeadOff(line)) return true;
    const isRule = !/[^-\s,;|]/.test(line) && (cells.length > 1 || line.includes("--"));
    return cells.length >= filled && !isRule && kinds.every(fits);
  };
  const written = [...lines.keys()].filter((at) => !isEmptyRow(lines[at]) && !isComment(lines[at]));
  let first = written.findIndex((_, at) =>
    written.slice(at, at + OPENING_ROWS).every((index) => isRow(lines[index])),
  );
  if (first < 0) return undefined;
  const isSpoilt = (line: string): boolean => isSpoiltRow(splitLine(line, delimiter), kinds);
  while (first > 0 && (isRow(lines[written[first - 1]]) || isSpoilt(lines[written[first - 1]])))
    first--;
  const [top, next] = [first, first + 1].map((at) =>
    splitLine(lines[written[at]] ?? "", delimiter),
  );
  const isHeading =
    first === 0 && isNumbering(top) && (top[0] === "" || next.some((cell) => !/^\d$/.test(cell)));
  return written[isHeading ? first + 1 : first];
}

export function findTable(source: Text, warn: Warn): Table {
  const lines = headOf(source, hasFigures);
  const long = lines.findIndex(({ length }) => length > MAX_LINE_CHARACTERS);
  if (long >= 0) {
    const cause = `the line is longer than the limit of ${MAX_LINE_CHARACTERS} characters`;
    throw new InputError(source.name, cause, long + 1);
  }
  const figures = lines.filter(hasFigures);
  const inside = innerLines(figures, DIALECT_ROWS);
  const heading = lines.findLast(
    (line, at) => at < lines.length / 2 && /[a-df-z]/i.test(line) && !/^\W*nan?\b/i.test(line),
  );
  const { delimiter, doubt } = findDelimiter(inside, heading ?? "");
  const samples = inside.map((line) => splitLine(line, delimiter));
  const width = commonest(samples.map((cells) => cells.length)) ?? 0;
  checkChannelCount(source.name, width);
  const columnOf = (rows: readonly string[][], at: number): string[] =>
    rows.map((cells) => cells[at] ?? "");
  const kinds = Array.from({ length: width }, (_, at) => kindOfColumn(columnOf(samples, at)));
  const start = kinds.includes("number") ? findStart(lines, delimiter, kinds) : undefined;
  if (start === undefined) {
    const where =
      lines.join("\n").length > MAX_HEADER_BYTES ? ` in its first ${MAX_HEADER_BYTES} bytes` : "";
    throw new InputError(source.name, `it is text, but with no rows of samples${where}`);
  }
  const above = lines.slice(0, start);
  if (above.join("\n").length > MAX_HEADER_BYTES) {
    const cause = `the text above the samples is over the limit of ${MAX_HEADER_BYTES} bytes`;
    throw new InputError(source.name, cause);
  }
  if (doubt) warn(`${source.name}: ${doubt}`);

  const { headings, metadata } = findHeadings(source.name, above, delimiter, kinds);
  checkChannelCount(source.name, headings.length);
  const rows = lines
    .slice(start, start + 2 * HEAD_ROWS)
    .filter((line) => !isEmptyRow(line) && !isComment(line))
    .map((line) => splitLine(line, delimiter));
  const marks = headings.map(
    (_, at) => findDecimalMark(columnOf(rows, at)) ?? findDecimalMark(columnOf(samples, at)),
  );
  const usualMark = marks.find(Boolean) ?? (delimiter === ";" ? "," : ".");
  const withUnits = (source.rowsWithUnits ?? []).map((line) => splitLine(line, delimiter));
  const columns = headings.map((named, index): Column => {
    const cells = columnOf(rows, index);
    const known = kinds[index] ?? "empty";
    const kind = known === "empty" ? kindOfColumn(cells) : known;
    const carried = columnOf(withUnits, index).flatMap(
      (cell) => /\d([^\d.,]+)$/.exec(cell)?.[1] ?? [],
    );
    const unit = (kind === "number" && commonest(carried)) || named.unit;
    return { ...named, unit, index, kind, mark: marks[index] ?? usualMark, cells };
  });
  return { source, delimiter, above, metadata, columns, width };
}
