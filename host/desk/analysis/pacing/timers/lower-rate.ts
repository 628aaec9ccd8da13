// Finds the lower rate's interval among the paced cycles.

import { median } from "../../../../base/statistics.js";
import { LONGEST_CYCLE_SECONDS } from "../timing.js";

/** A programmed interval is a peak this narrow, this far above its flanks, and this common. */
export const PEAK = { halfMs: 4, flankMs: 22, contrast: 3, share: 0.03 };
/** A sensor or the sinus node passes through the rates between two peaks in at least so many cycles. */
const PASSAGE = { cycles: 3, stepShare: 0.15 };
/** Two intervals within this share of each other are the same setting. */
export const SAME_SHARE = 0.03;
/** A sensor that slows the rate beyond a peak creeps there, in at least so many cycles. */
const CREEP = { cycles: 20, leastSeconds: 0.0005 };

/**
 * The longest interval that recurs to the millisecond, other than a commoner one's multiple, or a
 * rarer one that the pacemaker only ever jumps to, as it does when it oversenses each T wave.
 */
function longestPeak(intervals: readonly number[], least: number, isClock: boolean): number {
  const size = LONGEST_CYCLE_SECONDS * 1000 + 1;
  const counts = new Int32Array(size);
  for (const seconds of intervals) counts[Math.round(seconds * 1000)]++;
  const within = (ms: number, halfMs: number): number =>
    counts.subarray(Math.max(ms - halfMs, 0), ms + halfMs + 1).reduce((a, b) => a + b, 0);
  const peaks = counts.map((_, ms) => within(ms, PEAK.halfMs));
  const commonest = peaks.indexOf(Math.max(...peaks));
  const flanks = (PEAK.flankMs - PEAK.halfMs) / (PEAK.halfMs + 0.5);
  const passed = intervals
    .filter((seconds, at) => Math.abs(seconds / intervals[at - 1] - 1) < PASSAGE.stepShare)
    .map((seconds) => 1000 * seconds)
    .filter((ms) => ms > commonest + PEAK.flankMs)
    .sort((a, b) => a - b);
  const ms = peaks.findLastIndex((count, at) => {
    if (count < Math.max(least, PEAK.share * intervals.length)) return false;
    const times = Math.round(at / commonest);
    if (times > 1 && Math.abs(at / commonest / times - 1) < SAME_SHARE) return false;
    const isPassedTo = passed[PASSAGE.cycles - 1] < at - PEAK.flankMs;
    if (isClock && at > commonest + 2 * PEAK.flankMs && !isPassedTo) return false;
    return count >= (PEAK.contrast * (within(at, PEAK.flankMs) - count)) / flanks;
  });
  return median(intervals.filter((seconds) => Math.abs(seconds * 1000 - ms) <= 2 * PEAK.halfMs));
}

/**
 * `NaN` if none shows. Through a long effort a sensor holds a rate of its own, and the patient may
 * rest for only a few cycles. Those are then sought where the sensor's slowest ones end.
 */
export function lowerIntervalOf(
  intervals: readonly number[],
  least: number,
  isClock: boolean,
): number {
  const peak = longestPeak(intervals, least, isClock);
  const flank = PEAK.flankMs / 1000;
  const slower = intervals
    .filter((seconds, at) => {
      const step = Math.abs(seconds - intervals[at - 1]);
      return seconds > peak + flank && step > CREEP.leastSeconds && step < SAME_SHARE * seconds;
    })
    .sort((a, b) => a - b);
  if (!isClock || slower.length < CREEP.cycles || slower[0] > peak + 2 * flank) return peak;
  const slowest = slower[slower.length - PASSAGE.cycles];
  const resting = intervals.filter(
    (seconds) => seconds >= slowest && seconds < (1 + PASSAGE.stepShare) * slowest,
  );
  return longestPeak(resting, least, false) || slowest;
}
