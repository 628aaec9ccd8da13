// What is measured of each beat, a typed array a measure, so that ten days stay small.

import { absent } from "../../../base/statistics.js";
import type { Beat } from "../../../card/beats.js";
import type { SpanSet } from "../spans.js";

export const MARKS = ["pOnset", "pPeak", "pEnd", "qrsOnset", "qrsEnd", "tPeak", "tEnd"] as const;
export type Mark = (typeof MARKS)[number];

/** Each array has an entry for each beat, and `NaN` where a wave is absent or was not measured. */
export interface Waves {
  /** In seconds from the beat's own time. The P wave is the last one before the QRS. */
  readonly marks: Readonly<Record<Mark, Float32Array>>;
  /** The P waves since the beat before. */
  readonly pCount: Uint8Array;
  /** 1 if something as large as a QRS follows one of those that is not its own: noise, or a missed beat. */
  readonly hasUnrest: Uint8Array;
  /** The peaks, in order, of the P waves that are not in `marks`: those that conduct no beat. */
  extraPSeconds: number[];
  /** An array a lead. */
  readonly isoelectricMv: readonly Float32Array[];
  /** Above the isoelectric level, 60 ms after the QRS ends. An array a lead. */
  readonly stMv: readonly Float32Array[];
  /** From the QRS's lowest point to its highest. An array a lead. */
  readonly qrsMv: readonly Float32Array[];
  /** From the beat's time to where its QRS best matches others of its shape, in seconds. */
  readonly shiftSeconds: Float32Array;
  /** The number of the beat's shape group, or 0 if it was not measured. */
  readonly shape: Uint8Array;
}

/** A mean beat. */
export interface Waveform {
  readonly rateHz: number;
  /** The first sample's time from the R peak, which is negative. */
  readonly startSeconds: number;
  /** An array a lead, in mV above the isoelectric level. */
  readonly leads: readonly Float32Array[];
}

export function emptyWaves(beats: number, leads: number): Waves {
  const byLead = (): Float32Array[] => Array.from({ length: leads }, () => absent(beats));
  return {
    marks: Object.fromEntries(MARKS.map((mark) => [mark, absent(beats)])) as Waves["marks"],
    pCount: new Uint8Array(beats),
    hasUnrest: new Uint8Array(beats),
    extraPSeconds: [],
    isoelectricMv: byLead(),
    stMv: byLead(),
    qrsMv: byLead(),
    shiftSeconds: new Float32Array(beats),
    shape: new Uint8Array(beats),
  };
}

/** Every array that has an entry for each beat, always in one order. */
export function columnsOf(waves: Waves): (Float32Array | Uint8Array)[] {
  const { marks, isoelectricMv, stMv, qrsMv, extraPSeconds: _, ...rest } = waves;
  return [...Object.values(marks), ...isoelectricMv, ...stMv, ...qrsMv, ...Object.values(rest)];
}

/** Takes back the P waves that were found in `fibrillation`: they were its own waves. */
export function dropPWaves(waves: Waves, beats: readonly Beat[], fibrillation: SpanSet): void {
  const { pOnset, pPeak, pEnd } = waves.marks;
  for (let at = 0; at < beats.length; at++) {
    if (!fibrillation.touches(beats[at].seconds + (pPeak[at] || 0))) continue;
    pOnset[at] = pPeak[at] = pEnd[at] = Number.NaN;
    waves.pCount[at] = 0;
  }
  waves.extraPSeconds = waves.extraPSeconds.filter((seconds) => !fibrillation.touches(seconds));
}

/** The times of the P and the T waves' peaks, each in order. */
export function peaksOf(
  { marks, extraPSeconds }: Waves,
  beats: readonly Beat[],
): Record<"P" | "T", Float64Array> {
  const timesOf = (offsets: Float32Array, more: ArrayLike<number> = []): Float64Array => {
    const times = new Float64Array(beats.length + more.length);
    for (let at = 0; at < beats.length; at++) times[at] = beats[at].seconds + offsets[at];
    times.set(more, beats.length);
    return times.filter(Number.isFinite).sort();
  };
  return { P: timesOf(marks.pPeak, extraPSeconds), T: timesOf(marks.tPeak) };
}
