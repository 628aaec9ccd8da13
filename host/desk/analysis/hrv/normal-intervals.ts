// Chooses the normal-to-normal intervals.

import { absent, median } from "../../../base/statistics.js";
import type { BeatSeries } from "../rhythm/rhythm.js";

/**
 * The sinus node does not stray by this factor from the intervals round about. A missed beat, a
 * false one or an ectopic beat that is labelled normal does.
 */
const MAX_STRAY = 1.4;
const NEIGHBOURS = 5;

/** In ms, one for each beat, and `NaN` unless it and the beat before came from the sinus node. */
export function normalIntervals({
  beats,
  tachogram,
  fibrillation,
  flutter,
}: BeatSeries): Float32Array {
  const isSinus = (at: number): boolean =>
    beats[at].label === "N" &&
    beats[at].pacing === "intrinsic" &&
    !fibrillation.touches(beats[at].seconds) &&
    !flutter?.touches(beats[at].seconds);
  const sinusMs = absent(beats.length);
  for (let at = 1; at < beats.length; at++)
    if (isSinus(at) && isSinus(at - 1)) sinusMs[at] = 1000 * tachogram.rrSeconds[at];
  return sinusMs.map((ms, at) => {
    if (Number.isNaN(ms)) return ms;
    const usual = median(
      sinusMs,
      Math.max(at - NEIGHBOURS, 0),
      Math.min(at + NEIGHBOURS + 1, sinusMs.length),
    );
    return ms < usual * MAX_STRAY && ms > usual / MAX_STRAY ? ms : Number.NaN;
  });
}
