// What is measured of each beat, a typed array a measure, so that ten days stay small.

import { absent } from "../statistics.js";

export const MARKS = ["pOnset", "pPeak", "pEnd", "qrsOnset", "qrsEnd", "tPeak", "tEnd"] as const;
export type Mark = (typeof MARKS)[number];

/** Each array has an entry for each beat, and `NaN` where a wave is absent or was not measured. */
export interface Waves {
  /** In seconds from the beat's own time. The P wave is the last one before the QRS. */
  readonly marks: Readonly<Record<Mark, Float32Array>>;
  /** The P waves since the beat before. */
  readonly pCount: Uint8Array;
  /** The peaks, in order, of the P waves that are not in `marks`: those that conduct no beat. */
  extraPSeconds: number[];
  /** An array a lead. */
  readonly isoelectricMv: readonly Float32Array[];
  /** Above the isoelectric level, 60 ms after the QRS ends. An array a lead. */
  readonly stMv: readonly Float32Array[];
  /** From the beat's time to where its QRS best matches others of its shape, in seconds. */
  readonly shiftSeconds: Float32Array;
  /** The number of the beat's shape group, or 0 if it was not measured. */
  readonly shape: Uint8Array;
  /** From −1 to 1: how like its neighbours' the signal is where a P wave would be. */
  readonly atrialLikeness: Float32Array;
}

export function emptyWaves(beats: number, leads: number): Waves {
  const byLead = (): Float32Array[] => Array.from({ length: leads }, () => absent(beats));
  return {
    marks: Object.fromEntries(MARKS.map((mark) => [mark, absent(beats)])) as Waves["marks"],
    pCount: new Uint8Array(beats),
    extraPSeconds: [],
    isoelectricMv: byLead(),
    stMv: byLead(),
    shiftSeconds: new Float32Array(beats),
    shape: new Uint8Array(beats),
    atrialLikeness: absent(beats),
  };
}
