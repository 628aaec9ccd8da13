import { absent } from "../../base/statistics.js";
import type { Beat } from "../../card/beats.js";
import type { SpanSet } from "./spans.js";

/** The beats' times and intervals. Interval `n` is the one that ends at beat `n`. */
export interface Tachogram {
  readonly seconds: Float64Array;
  /** `NaN` for the first beat, and where an interval touches unusable time. */
  readonly rrSeconds: Float32Array;
}

/** `shiftSeconds` moves each beat from the recorder's 4 ms grid to where the record puts it. */
export function tachogramOf(
  beats: readonly Pick<Beat, "seconds">[],
  unusable: SpanSet,
  shiftSeconds?: Float32Array,
): Tachogram {
  const seconds = new Float64Array(beats.length);
  const rrSeconds = absent(beats.length);
  for (let at = 0; at < beats.length; at++) {
    seconds[at] = beats[at].seconds + (shiftSeconds?.[at] || 0);
    const isWhole = at > 0 && !unusable.touches(beats[at - 1].seconds, beats[at].seconds);
    if (isWhole && seconds[at] > seconds[at - 1]) rrSeconds[at] = seconds[at] - seconds[at - 1];
  }
  return { seconds, rrSeconds };
}
