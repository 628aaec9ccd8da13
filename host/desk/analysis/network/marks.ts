// Moments that the network has marked, as columns: ten days have a million of each kind.

import { firstIndex } from "../../../base/search.js";

/** In order of time. Each array has an entry for each mark. */
export type Marks<Name extends string> = { readonly seconds: Float64Array } & Readonly<
  Record<Name, Float32Array>
>;

type Column = Float32Array | Float64Array;

function withColumns<Kind extends Marks<never>>(
  like: Kind,
  columnOf: (name: string, own: Column) => Column,
): Kind {
  const entries = Object.entries<Column>(like);
  return Object.fromEntries(entries.map(([name, own]) => [name, columnOf(name, own)])) as Kind;
}

export function marksOf<Name extends string>(
  names: readonly Name[],
  rows: readonly Readonly<Record<Name | "seconds", number>>[],
): Marks<Name> {
  const columns = names.map((name) => [name, new Float32Array(rows.map((row) => row[name]))]);
  const seconds = new Float64Array(rows.map((row) => row.seconds));
  return { seconds, ...Object.fromEntries(columns) };
}

/** `parts` are in order, and there is at least one. */
export function joinMarks<Kind extends Marks<never>>(parts: readonly Kind[]): Kind {
  const length = parts.reduce((sum, part) => sum + part.seconds.length, 0);
  return withColumns(parts[0], (name, own) => {
    const column =
      own instanceof Float64Array ? new Float64Array(length) : new Float32Array(length);
    let at = 0;
    for (const part of parts) {
      column.set(part[name as "seconds"], at);
      at += part.seconds.length;
    }
    return column;
  });
}

export function firstMark({ seconds }: Marks<never>, from: number): number {
  return firstIndex(seconds.length, (at) => seconds[at] >= from);
}

export function marksWithin<Kind extends Marks<never>>(
  marks: Kind,
  from: number,
  to: number,
): Kind {
  return withColumns(marks, (_, own) => own.slice(firstMark(marks, from), firstMark(marks, to)));
}

/** The index of the nearest mark, or −1 if none is within `reach`. */
export function nearestMark(marks: Marks<never>, seconds: number, reach: number): number {
  const next = firstMark(marks, seconds);
  const away = (at: number): number => Math.abs(marks.seconds[at] - seconds);
  const at = away(next) < away(next - 1) || next === 0 ? next : next - 1;
  return away(at) <= reach ? at : -1;
}
