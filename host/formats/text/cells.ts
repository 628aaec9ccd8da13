// Splits lines into cells and reads numbers from them, without making a string of a plain number.

import { MAX_LINE_CHARACTERS } from "../limits.js";

/** A space stands for any run of spaces and tabs, and a line feed for a table of one column. */
export type Delimiter = "," | ";" | "\t" | "|" | " " | "\n";
export type DecimalMark = "." | ",";

const TAB = 9;
const LINE_FEED = 10;
const SPACE = 32;
const QUOTE = 34;
const MINUS = 45;
const ZERO = 48;

const MISSING =
  /^(|[-+]?(nan|inf(inity)?)|n\/?a|#n\/a|#nv|#[\w/]+[!?]|<na>|null|none|nil|missing|-+|[.?–—])$/i;
/** What loggers print for a sample while an electrode is off. */
const LEAD_OFF = /^\s*(!+|\*+|lo[-+]?|off|(leads?|electrodes?)[ _-]?off[!.]*)\s*$/i;
const NUMBER = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i;
const GROUPED = {
  ".": /^[-+]?[1-9]\d{0,2}([,'’\s]\d{3})+(\.\d*)?$/,
  ",": /^[-+]?[1-9]\d{0,2}([.'’\s]\d{3})+(,\d*)?$/,
};
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** `NaN` for an empty cell or a word for one, and `undefined` for anything else but a number. */
export function parseNumber(cell: string, mark: DecimalMark): number | undefined {
  if (NUMBER.test(cell) && mark === ".") return Number(cell);
  if (MISSING.test(cell) || LEAD_OFF.test(cell)) return Number.NaN;
  let text = cell.normalize("NFKC").replace(/^[−–]/, "-");
  if (GROUPED[mark].test(text)) text = text.replace(mark === "." ? /[,'’\s]/g : /[.'’\s]/g, "");
  text = text.replace(",", ".");
  return NUMBER.test(text) ? Number(text) : undefined;
}

/** A line that stands for a whole row. */
export function isLeadOff(line: string): boolean {
  return LEAD_OFF.test(line);
}

export function isComment(line: string): boolean {
  return /^\s*(#(?!n\/a|nv\b|[\w/]+[!?](?:$|[,;\t]))|%|\/\/)/i.test(line);
}

/** The cells of one line after another. */
export class Cells {
  /** The cells of the present line. */
  count = 0;
  private block = "";
  private lineStart = 0;
  private lineEnd = -1;
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly delimiter: number;

  /** No more than `most` cells of a line are looked for. */
  constructor(
    delimiter: Delimiter,
    private readonly most = MAX_LINE_CHARACTERS,
  ) {
    this.delimiter = delimiter.charCodeAt(0);
  }

  load(block: string): void {
    this.block = block;
    this.lineEnd = -1;
  }

  /** Moves to the next line, if there is one. */
  next(): boolean {
    const { block, delimiter, starts, ends } = this;
    let at = this.lineEnd + 1;
    if (at >= block.length) return false;
    const found = block.indexOf("\n", at);
    const end = found < 0 ? block.length : found;
    this.lineStart = at;
    this.lineEnd = end;
    const other = delimiter === SPACE ? TAB : delimiter;
    let count = 0;
    for (; at <= end && count < this.most; at++) {
      let code = at < end ? block.charCodeAt(at) : LINE_FEED;
      while (code === SPACE || (code === TAB && delimiter !== TAB))
        code = ++at < end ? block.charCodeAt(at) : LINE_FEED;
      if (at === end && delimiter === SPACE && count > 0) break;
      starts[count] = at;
      if (code === QUOTE) at = this.closingQuote(at, end);
      for (; at < end; at++) {
        code = block.charCodeAt(at);
        if (code === delimiter || code === other) break;
      }
      ends[count++] = at;
    }
    this.count = count;
    return true;
  }

  private closingQuote(open: number, end: number): number {
    for (let at = open + 1; at < end; at++) {
      if (this.block.charCodeAt(at) === QUOTE && this.block.charCodeAt(++at) !== QUOTE) return at;
    }
    return open;
  }

  get line(): string {
    return this.block.slice(this.lineStart, this.lineEnd);
  }

  /** Whether the file stops in this line, as one that was cut short does. */
  get isUnfinished(): boolean {
    return this.lineEnd === this.block.length;
  }

  /** Whether the line begins as only a row of data does. */
  get beginsWithNumber(): boolean {
    const code = this.block.charCodeAt(this.starts[0]);
    return (code >= ZERO && code <= ZERO + 9) || code === MINUS;
  }

  /** Without its quotes or the space around it. */
  text(column: number): string {
    if (column >= this.count) return "";
    const cell = this.block.slice(this.starts[column], this.ends[column]).trim();
    const isQuoted =
      cell.length > 1 && (cell[0] === '"' || cell[0] === "'") && cell.endsWith(cell[0]);
    return isQuoted ? cell.slice(1, -1).replaceAll('""', '"').trim() : cell;
  }

  /** As `parseNumber`. */
  number(column: number, mark: DecimalMark): number | undefined {
    if (column >= this.count) return Number.NaN;
    const { block } = this;
    const end = this.ends[column];
    const markCode = mark.charCodeAt(0);
    const isNegative = block.charCodeAt(this.starts[column]) === MINUS;
    const first = this.starts[column] + (isNegative ? 1 : 0);
    let markAt = -1;
    let digits = 0;
    let at = first;
    for (; at < end; at++) {
      const code = block.charCodeAt(at);
      if (code >= ZERO && code <= ZERO + 9) digits = 10 * digits + (code - ZERO);
      else if (code === markCode && markAt < 0) markAt = at;
      else break;
    }
    const length = end - first;
    if (at < end || length <= (markAt < 0 ? 0 : 1) || length >= POWERS_OF_TEN.length)
      return parseNumber(this.text(column), mark);
    return (isNegative ? -digits : digits) / POWERS_OF_TEN[markAt < 0 ? 0 : end - markAt - 1];
  }
}

export function splitLine(line: string, delimiter: Delimiter, most?: number): string[] {
  const cells = new Cells(delimiter, most);
  cells.load(line);
  cells.next();
  return Array.from({ length: cells.count }, (_, column) => cells.text(column));
}
