// Finds a table's delimiter, and each column's decimal mark, from its rows.

import { millivoltsPer } from "../units.js";
import { type DecimalMark, type Delimiter, parseNumber, splitLine } from "./cells.js";

/** A row that could be two whole numbers or one with a decimal comma. */
const ONE_COMMA = /^[-+−]?\d+(,\d+(e[-+]?\d+)?)?$/i;
/** Read as a lead, the digits after a decimal comma jump by about a third of their range. */
const ROUGH_STEP = 0.15;

export function share<T>(items: readonly T[], test: (item: T, index: number) => boolean): number {
  return items.filter(test).length / Math.max(items.length, 1);
}

/** `undefined` where the rows cannot tell. */
function isDecimalComma(rows: readonly string[]): boolean | undefined {
  if (rows.some((row) => /^[-−]0,|,0\d|e/i.test(row))) return true;
  if (share(rows, (row) => !row.includes(",")) > 0.01) return true;
  const wholes = rows.map((row) => Number.parseInt(row, 10));
  return share(wholes.slice(1), (whole, at) => whole > wholes[at]) > 0.9 ? false : undefined;
}

function isRough(values: readonly number[]): boolean {
  const travel = values.slice(1).reduce((sum, value, at) => sum + Math.abs(value - values[at]), 0);
  const range = Math.max(...values) - Math.min(...values);
  return travel / values.length > ROUGH_STEP * range && range > Math.max(...values) / 2;
}

/**
 * `rows` are lines from well inside the table, and `heading` is the last line above its numbers.
 * `doubt` says what was assumed where the file could be read in two ways.
 */
export function findDelimiter(
  rows: readonly string[],
  heading: string,
): { delimiter: Delimiter; doubt?: string } {
  const splits = (delimiter: Delimiter): boolean =>
    share(rows, (row) => splitLine(row, delimiter).length > 1) > 0.5;
  const isSpaced =
    splits(" ") &&
    share(rows, (row) => splitLine(row, " ").every((cell) => /^[^,]+(,\d[^,]*)?$/.test(cell))) >
      0.5;
  const plain = ([";", "|", "\t"] as const).find(splits);
  const isPadding = plain === "\t" && share(rows, (row) => /,\s*\t|\t,/.test(row)) > 0.5;
  if (plain && !isPadding) return { delimiter: plain };
  if (!splits(",")) return { delimiter: splits(" ") ? " " : "\n" };
  // A date and a time have a space between them too.
  if (isSpaced && !rows.some((row) => /[.a-df-z]|:[^\s:]*\s*$/i.test(row)))
    return { delimiter: " " };

  const numbers = rows.map((row) => row.trim()).filter((row) => /\d/.test(row));
  const pairs = numbers.filter((row) => ONE_COMMA.test(row));
  if (pairs.length < 0.98 * numbers.length) return { delimiter: "," };
  const known = isDecimalComma(pairs);
  if (known !== undefined) return { delimiter: known ? "\n" : "," };
  const names = splitLine(heading, ",").filter((name) => name !== "");
  if (names.length === 1) return { delimiter: "\n" };
  // `Unit,µV` is a key and its value, whereas `µV,µV` and `I,II` head two columns.
  const isUnitLine = millivoltsPer(names[1] ?? "") && !millivoltsPer(names[0]);
  if (names.length === 2) return { delimiter: isUnitLine ? "\n" : "," };
  const isDecimal = isRough(pairs.map((row) => Number(row.split(",")[1] ?? 0)));
  const reading = isDecimal ? "one number with a decimal comma" : "two columns";
  return {
    delimiter: isDecimal ? "\n" : ",",
    doubt: `read a row such as "${pairs[0]}" as ${reading}`,
  };
}

/**
 * `undefined` for a column of whole numbers. Where `1,011` could be either, its neighbours tell:
 * it follows `995` as a thousand and `1` as a fraction.
 */
export function findDecimalMark(cells: readonly string[]): DecimalMark | undefined {
  const marked = cells.filter((cell) => /^[-+−]?[\d\s'’]*[.,][\d.,]*\d(e[-+]?\d+)?$/i.test(cell));
  if (marked.length === 0) return undefined;
  const lastMark = (cell: string): DecimalMark =>
    cell.lastIndexOf(",") > cell.lastIndexOf(".") ? "," : ".";
  const clear = marked.find(
    (cell) => !/^[-+−]?[1-9]\d{0,2}(,\d{3})+$|^[-+−]?[1-9]\d{0,2}(\.\d{3})+$/.test(cell),
  );
  if (clear !== undefined) return lastMark(clear);
  const mark = lastMark(marked[0]);
  const other = mark === "." ? "," : ".";
  // Of numbers with three decimals, hardly any would be whole.
  if (share(cells, (cell) => /^[-+−]?\d{2,3}$/.test(cell)) > 0.1) return other;
  let votesForGrouping = 0;
  for (let at = 1; at < cells.length; at++) {
    const [plain, doubtful] = cells[at].includes(mark)
      ? [cells[at - 1], cells[at]]
      : [cells[at], cells[at - 1]];
    if (plain.includes(mark) || !doubtful.includes(mark)) continue;
    const distance = (reading: DecimalMark): number =>
      Math.abs(Number(parseNumber(doubtful, reading)) - Number(parseNumber(plain, reading)));
    votesForGrouping += Math.sign(distance(mark) - distance(other)) || 0;
  }
  return votesForGrouping > 0 || marked[0].split(mark).length > 2 ? other : mark;
}
