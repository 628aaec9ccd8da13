// One pass down a table's rows, reading some of its columns.

import { InputError } from "../../base/errors.js";
import type { Warn } from "../signal-file.js";
import { Cells, isComment, isLeadOff } from "./cells.js";
import { clockReader } from "./clock.js";
import { type Column, isEmptyRow, type Table } from "./table.js";

/** So many blank lines together in a lone column are empty cells. Fewer are only spacing. */
const LEAST_BLANK_GAP = 4;
/** So many lines that are not rows may close a file, as a summary does. */
const MAX_FOOTER_LINES = 50;

export interface RowSource {
  /** The present row's value in each of the columns, `NaN` for an empty cell. */
  readonly values: Float64Array;
  /** The rows of nothing but empty cells that came just before it. */
  readonly emptyBefore?: number;
  /** Moves to the next row, if there is one. */
  next(): boolean;
}

export class Rows implements RowSource {
  readonly values: Float64Array;
  emptyBefore = 0;
  private line = 0;
  private readonly cells: Cells;
  private readonly blocks: Iterator<string>;
  private readonly clocks: (ReturnType<typeof clockReader> | undefined)[];
  /** The cells up to the last column that holds a number in every row. */
  private readonly fullWidth: number;

  constructor(
    private readonly table: Table,
    private readonly columns: readonly Column[],
    private readonly warn: Warn,
  ) {
    this.values = new Float64Array(columns.length);
    this.cells = new Cells(table.delimiter);
    this.blocks = table.source.blocks();
    this.clocks = columns.map(({ kind }) => (kind === "clock" ? clockReader() : undefined));
    const numbers = table.columns.slice(0, table.width);
    this.fullWidth = numbers.findLastIndex(({ kind }) => kind === "number") + 1;
    while (this.line < table.above.length && this.nextLine());
  }

  private nextLine(): boolean {
    while (!this.cells.next()) {
      const block = this.blocks.next();
      if (block.done) return false;
      this.cells.load(block.value);
    }
    this.line++;
    return true;
  }

  /** Fills `values` from the present line, or says why it is no row. */
  private parse(): string | undefined {
    const { cells, columns, table } = this;
    const width = table.columns.length;
    const isShort = cells.count < this.fullWidth;
    // Where the delimiter shows which cells are there, a writer may leave off the empty last ones.
    if (isShort && (cells.isUnfinished || cells.count === 1 || table.delimiter === " "))
      return `expected ${this.fullWidth} cells, but found ${cells.count}`;
    if (cells.count > width && Number.isFinite(cells.number(width, ".")))
      return `expected ${width} cells, but found ${cells.count}`;
    for (let at = 0; at < columns.length; at++) {
      const { index, mark } = columns[at];
      const clock = this.clocks[at];
      const value = clock ? clock(cells.text(index)) : cells.number(index, mark);
      if (value === undefined)
        return `"${cells.text(index).slice(0, 40)}" in column ${index + 1} is not a ${clock ? "time" : "number"}`;
      this.values[at] = value;
    }
    return undefined;
  }

  /** Throws at a bad line that more rows follow. */
  next(): boolean {
    const { cells, table } = this;
    const file = table.source.name;
    let fault: { cause: string; line: number } | undefined;
    let blanks = 0;
    this.emptyBefore = 0;
    while (this.nextLine()) {
      if (!cells.beginsWithNumber) {
        const { line } = cells;
        if (isEmptyRow(line)) {
          if (cells.count > 1 || line.includes('"')) this.emptyBefore++;
          else blanks++;
          continue;
        }
        if (isLeadOff(line) && !fault) {
          this.values.fill(Number.NaN);
          return true;
        }
        // Files that were joined repeat their headings.
        if (isComment(line) || (!Number.isNaN(cells.number(0, ".")) && table.above.includes(line)))
          continue;
      }
      const cause = this.parse();
      if (cause !== undefined) fault ??= { cause, line: this.line };
      if (fault && (cause === undefined || this.line > fault.line + MAX_FOOTER_LINES))
        throw new InputError(file, fault.cause, fault.line);
      if (fault) continue;
      if (blanks > 0 && table.width === 1) this.takeBlanks(blanks);
      return true;
    }
    if (fault)
      this.warn(
        `${file}, line ${fault.line}: ${fault.cause}; the samples end there, perhaps early`,
      );
    return false;
  }

  private takeBlanks(blanks: number): void {
    const { name } = this.table.source;
    if (blanks >= LEAST_BLANK_GAP) {
      this.emptyBefore += blanks;
      this.warn(`${name}: took runs of ${LEAST_BLANK_GAP} or more blank lines for missing samples`);
    } else this.warn(`${name}: skipped blank lines among the samples; write NaN for a missing one`);
  }
}
