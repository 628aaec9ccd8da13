// Keeps the beats' measures beside the beats when some are added or dropped.

type Column = Float32Array | Uint8Array;

function columnFrom(column: Column, sources: Int32Array): Column {
  const moved = new (column.constructor as new (length: number) => Column)(sources.length);
  const unmeasured = column instanceof Float32Array ? Number.NaN : 0;
  for (let at = 0; at < sources.length; at++)
    moved[at] = sources[at] < 0 ? unmeasured : column[sources[at]];
  return moved;
}

function columnsFrom(part: unknown, sources: Int32Array): unknown {
  if (ArrayBuffer.isView(part)) return columnFrom(part as Column, sources);
  if (Array.isArray(part)) return part.map((item) => columnsFrom(item, sources));
  if (typeof part !== "object" || part === null) return part;
  return Object.fromEntries(
    Object.entries(part).map(([name, item]) => [name, columnsFrom(item, sources)]),
  );
}

/**
 * A copy in which beat `n` has the measures of the old beat `sources[n]`, or none if that is −1.
 * Every typed array in `waves` is taken to have an entry for each beat.
 */
export function reindexWaves<Kind extends object>(waves: Kind, sources: Int32Array): Kind {
  return columnsFrom(waves, sources) as Kind;
}
