// Measures as columns: an array a measure, an entry a beat, and `NaN` where there is none.

import { absent } from "../../../base/statistics.js";

export type Column = Float32Array;
export type Columns<Name extends string = string> = Readonly<Record<Name, Column>>;

export function columnOf(length: number, valueAt: (at: number) => number): Column {
  const column = new Float32Array(length);
  for (let at = 0; at < length; at++) column[at] = valueAt(at);
  return column;
}

/** Turns rows of one shape, of which there is at least one, into columns. */
export function columnsOf<Name extends string>(
  rows: readonly Readonly<Record<Name, number>>[],
): Columns<Name> {
  const columns = {} as Record<Name, Column>;
  for (const name in rows[0]) {
    const column = new Float32Array(rows.length);
    for (let at = 0; at < rows.length; at++) column[at] = rows[at][name];
    columns[name] = column;
  }
  return columns;
}

export function ratio(above: Column, below: Column | number): Column {
  const column = new Float32Array(above.length);
  for (let at = 0; at < column.length; at++)
    column[at] = above[at] / (typeof below === "number" ? below : below[at]);
  return column;
}

export function difference(from: Column, taken: Column): Column {
  const column = new Float32Array(from.length);
  for (let at = 0; at < column.length; at++) column[at] = from[at] - taken[at];
  return column;
}

/** Each entry is that of the beat `by` later. */
export function shifted(column: Column, by: number): Column {
  const moved = absent(column.length);
  if (Math.abs(by) < column.length)
    moved.set(by < 0 ? column.subarray(0, by) : column.subarray(by), Math.max(-by, 0));
  return moved;
}

export function only(column: Column, isKept: (at: number) => boolean): Column {
  const kept = column.slice();
  for (let at = 0; at < kept.length; at++) if (!isKept(at)) kept[at] = Number.NaN;
  return kept;
}

/** The fading mean of about `memory` values before each beat, or after it if `step` is −1. */
export function fadingMean(column: Column, memory: number, step: 1 | -1): Column {
  const means = new Float32Array(column.length);
  let mean = Number.NaN;
  for (let at = step > 0 ? 0 : column.length - 1, seen = 0; at >= 0 && at < means.length; ) {
    means[at] = mean;
    const value = column[at];
    if (!Number.isNaN(value))
      mean = ++seen > 1 ? mean + (value - mean) / Math.min(seen, memory) : value;
    at += step;
  }
  return means;
}

/** The same from both sides. A beat's own value is no part of it. */
export function meanAround(column: Column, memory: number): Column {
  const before = fadingMean(column, memory, 1);
  const after = fadingMean(column, memory, -1);
  for (let at = 0; at < before.length; at++) {
    if (Number.isNaN(before[at])) before[at] = after[at];
    else if (!Number.isNaN(after[at])) before[at] = (before[at] + after[at]) / 2;
  }
  return before;
}

export function meanWithin(column: Column, from = 0, to = column.length): number {
  let sum = 0;
  let count = 0;
  for (let at = from; at < to; at++) {
    if (Number.isNaN(column[at])) continue;
    sum += column[at];
    count++;
  }
  return sum / count;
}
