// Finds whether a table's rows must be sorted and merged by their stamps.

import type { Warn } from "../signal-file.js";
import { HEAD_ROWS } from "./lines.js";
import { type RowSource, Rows } from "./rows.js";
import { SortedRows, type Spacing, spacingOf } from "./sorted-rows.js";
import type { Column, Table } from "./table.js";

export interface Order {
  /** One pass: the stamp, then each of the signals. */
  rows(): RowSource;
  /** The first stamps, in order. */
  readonly stamps: readonly number[];
  /** In rows. */
  readonly moved: number;
  readonly dropped: number;
}

/** Where more of the crowded stamps are no repeats, the stamps are only coarse, and the rest are chance. */
const MAX_DISTINCT_SHARE = 0.1;

/** `undefined` if the file's own order stands. `columns` are the stamp's and then the signals'. */
export function findOrder(
  table: Table,
  columns: readonly Column[],
  head: readonly number[],
  warn: Warn,
): Order | undefined {
  const attempt = (spacing: Spacing): Order | undefined => {
    const rows = (): SortedRows => new SortedRows(new Rows(table, columns, warn), spacing);
    const pass = rows();
    const stamps: number[] = [];
    while (pass.next()) if (stamps.length < 2 * HEAD_ROWS) stamps.push(pass.values[0]);
    const { moved, dropped, crowded } = pass;
    if (moved + dropped === 0) return undefined;
    if (crowded.distinct > MAX_DISTINCT_SHARE * crowded.all)
      return attempt({ ...spacing, rows: undefined });
    return { rows, stamps, moved, dropped };
  };
  return attempt(spacingOf(head));
}
