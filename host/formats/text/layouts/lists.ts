// Samples that fill one cell, such as `"[-45,-48,-50]"`.

import { commonest } from "../../../base/lists.js";
import { millivoltsPer } from "../../units.js";
import { type Delimiter, splitLine } from "../cells.js";
import { share } from "../dialect.js";
import { isNumeric, type Layout, LONG_RUN } from "./runs.js";

const LEAST_LIST = 4;
const TELLING_ROWS = 12;
/** The start of a list shows what divides it. */
const TELLING_CHARACTERS = 2000;
const MAX_CELLS = 64;

/** Outside quotes, a list in brackets is one cell too. */
function cellsOf(line: string, delimiter: Delimiter): string[] {
  const quoted = line.replace(/(?<=^|[,;\t|] ?)[[{][^[\]{}"]*[\]}]/g, '"$&"');
  return splitLine(quoted, delimiter, MAX_CELLS + 1);
}

/** From `[1, 2, 3]`, `1 2 3` or `0,1;0,2;0,3`. */
function runOf(cell: string): string {
  const list = cell.replace(/^[[{(]|[,;|]?[\]})]?$/g, "").trim();
  const start = list.slice(0, TELLING_CHARACTERS);
  if (/[;|]/.test(start)) return list.replace(/ ?[;|] */g, "\t");
  return list.replace(/[^,\s]\s/.test(start) ? /\s+/g : /, */g, "\t");
}

function isList(cell = ""): boolean {
  const cells = runOf(cell.slice(0, TELLING_CHARACTERS)).split("\t", LONG_RUN);
  return cells.length >= LEAST_LIST && share(cells, isNumeric) > 0.95 && /\d/.test(cell);
}

function isName(cell: string): boolean {
  return /\p{L}/u.test(cell) && millivoltsPer(cell) === undefined;
}

/** `rows` are lines of `head` that hold samples. */
export function listLayout(head: readonly string[], rows: readonly string[]): Layout | undefined {
  const telling = rows.slice(0, TELLING_ROWS);
  for (const delimiter of [",", ";", "\t", "|"] as const) {
    const table = telling.map((line) => cellsOf(line, delimiter));
    const width = commonest(table.map(({ length }) => length)) ?? 0;
    if (width > MAX_CELLS || (width < 2 && !/^["[{]/.test(telling[0]))) continue;
    const lists = Array.from({ length: width }, (_, at) => at).filter(
      (at) => share(table, (cells) => isList(cells[at])) > 0.7,
    );
    if (lists.length === 0) continue;
    const above = head.slice(
      0,
      head.findIndex((line) => isList(cellsOf(line, delimiter)[lists[0]])),
    );
    // A row of units may follow the headings. In a file of keys and values, there are none.
    const names =
      above
        .slice(-3)
        .map((line) => cellsOf(line, delimiter))
        .findLast(
          (cells) => cells.length === width && isName(cells[lists[0]]) && !/^lead$/i.test(cells[0]),
        ) ?? [];
    const othersOf = (cells: readonly string[]): string[] =>
      cells.filter((_, at) => !lists.includes(at));
    return {
      above,
      otherNames: othersOf(names),
      runNames: lists.map((at) => names[at] ?? ""),
      partsOf(line) {
        const cells = cellsOf(line, delimiter);
        return { others: othersOf(cells), runs: lists.map((at) => runOf(cells[at] ?? "")) };
      },
    };
  }
  return undefined;
}
