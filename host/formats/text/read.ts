// Streams the columns of a text file.

import type { ByteSource } from "../../base/bytes.js";
import { InputError } from "../../base/errors.js";
import { isEcgName } from "../leads.js";
import { BLOCK_SAMPLES, type Block, type SignalFile, type Warn } from "../signal-file.js";
import { millivoltsPer } from "../units.js";
import { asTable } from "./layouts/layout.js";
import type { Text } from "./lines.js";
import { type Metadata, parseMetadata } from "./metadata.js";
import { parseOpenSignals, type SignalColumn } from "./opensignals.js";
import { type RowSource, Rows } from "./rows.js";
import { type Column, findTable } from "./table.js";
import { isCounter, valuesOf } from "./time-column.js";
import { findTiming, type Timing } from "./timing.js";

/** Where the times skip so few rows, the next value fills them: the stamps may only be rounded. */
const MAX_HELD_FRAMES = 2;

/** A column of words that is headed as a lead is kept, so that reading it says what is wrong. */
function isSignal({ kind, name, unit, cells }: Column): boolean {
  if (kind === "empty") return name !== "" || cells.some((cell) => cell !== "");
  return (
    kind === "number" ||
    millivoltsPer(unit) !== undefined ||
    (isEcgName(name) && !/time|date/i.test(name) && cells.some((cell) => /\d/.test(cell)))
  );
}

function signalsOf(columns: readonly Column[], metadata: Metadata): SignalColumn[] {
  // A column with no name of a lead and only two values is a switch or a marker.
  const isSwitch = columns.map(
    (column) =>
      !isEcgName(column.name) && new Set(valuesOf(column).filter(Number.isFinite)).size <= 2,
  );
  return columns.map(({ index, name, unit }, at) => ({
    index,
    channel: {
      name: name || (columns.length === 1 && metadata.lead) || `signal ${at + 1}`,
      aliases: unit ? [`${name} (${unit})`, `${name} [${unit}]`, `${name}_${unit}`] : [],
      unit: unit || (metadata.unit ?? ""),
      isEcg: isSwitch[at] && isSwitch.includes(false) ? false : undefined,
    },
    baseline: 0,
    scale: 1,
  }));
}

/** `places` are where the rows hold each of the signals. */
function* blocksOf(
  rows: RowSource,
  places: readonly number[],
  signals: readonly SignalColumn[],
  { placed }: Timing,
): Generator<Block> {
  const block = signals.map(() => new Float32Array(BLOCK_SAMPLES));
  let filled = 0;
  let gapIndex = 0;
  let row = 0;
  for (; row < (placed?.rows ?? Infinity) && rows.next(); row++) {
    let gap = placed ? 0 : (rows.emptyBefore ?? 0);
    if (placed?.gaps[gapIndex]?.beforeRow === row) gap = placed.gaps[gapIndex++].frames;
    const repeats = placed && gap <= MAX_HELD_FRAMES ? gap : 0;
    if (gap > repeats || filled + repeats >= BLOCK_SAMPLES) {
      if (filled > 0) yield block.map((samples) => samples.slice(0, filled));
      if (gap > repeats) yield gap;
      filled = 0;
    }
    for (let copy = 0; copy <= repeats; copy++, filled++) {
      for (let at = 0; at < signals.length; at++)
        block[at][filled] = (rows.values[places[at]] - signals[at].baseline) * signals[at].scale;
    }
  }
  if (filled > 0) yield block.map((samples) => samples.slice(0, filled));
  // The last rows may have a sound stamp and a spoilt sample.
  if (placed && row < placed.rows)
    yield placed.gaps.slice(gapIndex).reduce((sum, gap) => sum + gap.frames, placed.rows - row);
}

export function openText(source: ByteSource, warn: Warn): SignalFile {
  return openTable(asTable(source, warn), warn);
}

export function openTable(source: Text, warn: Warn): SignalFile {
  const table = findTable(source, warn);
  const device = parseOpenSignals(source.name, table.above, table.columns.length);
  const metadata = device ?? parseMetadata(table.metadata);
  const counters = device ? [] : table.columns.filter((column) => isCounter(column, table));
  const columns = table.columns.filter((column) => !counters.includes(column) && isSignal(column));
  const signals = device?.signals ?? signalsOf(columns, metadata);
  if (signals.length === 0)
    throw new InputError(source.name, "it has times or row numbers, but no column of samples");
  const all = signals.map(({ index }) => table.columns[index]);
  const timing = findTiming(table, { counters, signals: all }, metadata.rateHz, warn);
  const { rateHz, placed, order } = timing;
  return {
    name: source.name,
    channels: signals.map(({ channel }) => ({ ...channel, rateHz })),
    startTime: timing.startTime ?? metadata.startTime,
    select(indexes) {
      const chosen = indexes.map((index) => signals[index]);
      // Sorted rows hold their stamp and then every signal.
      const places = indexes.map((index, at) => (order ? index + 1 : at));
      const open = (): RowSource =>
        order?.rows() ??
        new Rows(
          table,
          indexes.map((index) => all[index]),
          warn,
        );
      return {
        frameCount: placed?.gaps.reduce((sum, gap) => sum + gap.frames, placed.rows),
        blocks: () => blocksOf(open(), places, chosen, timing),
      };
    },
  };
}
