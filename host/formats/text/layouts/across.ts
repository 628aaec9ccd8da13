// Samples that lie side by side in the cells of a row: a few of a packet, or all of a lead.

import { commonest, countEach } from "../../../base/lists.js";
import { MAX_CHANNELS } from "../../limits.js";
import { type Delimiter, splitLine } from "../cells.js";
import { findDelimiter } from "../dialect.js";
import { isNumeric, type Layout, LONG_RUN, numberOf } from "./runs.js";
import { countForeign, isSuccessive, MAX_FOREIGN } from "./succession.js";

/** Fewer rows than this cannot show whether each goes on from the last. */
const LEAST_PACKETS = 4;
/** About so many numbers show it. */
const TELLING_NUMBERS = 8000;
const DIALECT_CHARACTERS = 1000;
/** Seconds since 1970, or a finer unit. */
const LEAST_EPOCH = 1e9;

/** `sample3`, `ch1_03` and `ecg[3]` without their place in the packet. */
function stemOf(heading: string): string | undefined {
  return /^(.*?)[\s_#.[-]*\d+\]?(\s*[([][^\d)\]]*[)\]])?$/
    .exec(heading.slice(0, 80))
    ?.slice(1)
    .join("");
}

function placeOf(heading: string): number {
  return Number(heading.match(/\d+/g)?.at(-1));
}

function nameOf(stem: string): string {
  return stem.replace(/^(s|v|d|x|samples?|values?|data|col(umn)?)(?=$|\s*[([])/i, "");
}

/** Columns whose headings differ only in a number are one lead, if their samples go on from row to row. */
function byHeadings(
  names: readonly string[],
  table: readonly number[][],
  delimiter: Delimiter,
): Omit<Layout, "above"> | undefined {
  const stems = names.map(stemOf);
  const groups = [...countEach(stems)]
    .flatMap(([stem, count]) => (stem === undefined || count < 2 ? [] : [stem]))
    .map((stem) => ({
      stem,
      columns: [...stems.keys()]
        .filter((at) => stems[at] === stem)
        .sort((a, b) => placeOf(names[a]) - placeOf(names[b])),
    }))
    .filter(({ columns }) => isSuccessive(table.map((row) => columns.map((at) => row[at]))));
  const size = Math.max(...groups.map(({ columns }) => columns.length));
  const leads = groups.filter(({ columns }) => columns.length === size);
  if (leads.length === 0) return undefined;
  const others = [...names.keys()].filter((at) => !groups.some(({ stem }) => stem === stems[at]));
  return {
    otherNames: others.map((at) => names[at]),
    runNames: leads.map(({ stem }) => nameOf(stem)),
    partsOf(line) {
      const cells = splitLine(line, delimiter);
      return {
        others: others.map((at) => cells[at] ?? ""),
        runs: leads.map(({ columns }) => columns.flatMap((at) => cells[at] ?? []).join("\t")),
      };
    },
  };
}

/** Otherwise the samples lie between whatever else begins and ends the rows. */
function byValues(
  names: readonly string[],
  table: readonly number[][],
  delimiter: Delimiter,
): Omit<Layout, "above"> | undefined {
  const first = countForeign(table);
  const last = countForeign(table.map((row) => row.slice(first).reverse()));
  const runs = table.map((row) => row.slice(first, row.length - last));
  if (runs[0].length < 2 || !isSuccessive(runs)) return undefined;
  const othersOf = (cells: readonly string[]): string[] => [
    ...cells.slice(0, first),
    ...cells.slice(cells.length - last),
  ];
  return {
    otherNames: othersOf(names),
    runNames: [names.length === first + last + 1 ? names[first] : ""],
    partsOf(line) {
      const cells = filledCells(line, delimiter);
      return {
        others: othersOf(cells),
        runs: [cells.slice(first, cells.length - last).join("\t")],
      };
    },
  };
}

/** Without the empty one that a delimiter at the line's end leaves. */
function filledCells(line: string, delimiter: Delimiter): string[] {
  const cells = splitLine(line, delimiter);
  return cells.at(-1) === "" ? cells.slice(0, -1) : cells;
}

function delimiterOf(rows: readonly string[]): Delimiter {
  const starts = rows.slice(0, 50).map((row) => row.slice(0, DIALECT_CHARACTERS));
  return findDelimiter(starts, "").delimiter;
}

/** A packet to each row. `rows` are lines of `head` that hold samples. */
export function packetLayout(head: readonly string[], rows: readonly string[]): Layout | undefined {
  const delimiter = delimiterOf(rows);
  const width =
    commonest(rows.slice(0, 50).map((line) => filledCells(line, delimiter).length)) ?? 0;
  if (width < 2 || width > MAX_CHANNELS || rows.length < LEAST_PACKETS) return undefined;
  const numbers = rows
    .slice(0, Math.max(TELLING_NUMBERS / width, 2 * LEAST_PACKETS))
    .map((line) => filledCells(line, delimiter).map(numberOf));
  // A footer, or a row with holes, would weigh on one side of the comparison alone.
  const holesIn = (row: readonly number[]): number => row.filter(Number.isNaN).length;
  const holes = commonest(numbers.map(holesIn));
  const table = numbers.filter((row) => holesIn(row) === holes);
  const isRow = (line: string): boolean => {
    const cells = filledCells(line, delimiter);
    const figures = cells.filter((cell) => /\d/.test(cell) && isNumeric(cell));
    return (
      figures.length >= Math.max(2, width / 2) && cells.some((cell, at) => cell !== String(at))
    );
  };
  const start = head.findIndex(isRow);
  if (start < 0 || table.length < LEAST_PACKETS) return undefined;
  const above = head.slice(0, start);
  const heading = filledCells(above.findLast((line) => line.trim() !== "") ?? "", delimiter);
  const isSetting = heading.length < 2 || (heading.length < width && /^\d/.test(heading[1]));
  const names = isSetting ? [] : heading;
  const layout =
    (names.length === width && byHeadings(names, table, delimiter)) ||
    byValues(names, table, delimiter);
  return layout && { ...layout, above };
}

/** A lead to each row, perhaps after its name. */
export function rowLayout(head: readonly string[], rows: readonly string[]): Layout | undefined {
  const delimiter = delimiterOf(rows);
  const isRow = (line: string): boolean => {
    const cells = splitLine(line, delimiter, LONG_RUN);
    return cells.length === LONG_RUN && cells.filter(isNumeric).length > 0.9 * LONG_RUN;
  };
  const start = head.findIndex(isRow);
  if (start < 0) return undefined;
  const divider = delimiter === " " ? /\s+/g : new RegExp(` ?[${delimiter}] *`, "g");
  return {
    above: head.slice(0, start),
    otherNames: [],
    runNames: [""],
    partsOf(line) {
      const run = line.replaceAll('"', "").trim().replace(divider, "\t");
      const opening = run.split("\t", MAX_FOREIGN);
      const isStamp = (cell: string): boolean =>
        numberOf(cell) > LEAST_EPOCH && numberOf(opening[MAX_FOREIGN - 1]) < LEAST_EPOCH;
      const others = opening.slice(
        0,
        opening.findLastIndex((cell) => !isNumeric(cell) || isStamp(cell)) + 1,
      );
      return { others, runs: [run.slice(others.reduce((sum, cell) => sum + cell.length + 1, 0))] };
    },
  };
}
