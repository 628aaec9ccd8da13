// Beats that come faster than any human heart's, as a mouse's do. The recorder would count only
// some of them, and give a rate that looks sound.

import { median, quantileOf } from "../base/statistics.js";

export const MAX_HEART_BPM = 300;
/** Slopes are taken between means of about this length, which quiets noise and keeps a mouse's QRS. */
const STEP_SECONDS = 0.003;
/** Deflections closer than this are one complex. Mains hum is all one. */
const COMPLEX_SECONDS = 0.03;
/** A complex is at least this part as steep as the steepest hundredth of the window. */
const STEEP_SHARE = 0.5;
/** Between complexes the slope is under this part of theirs. In flutter and fibrillation it is not. */
const QUIET_SHARE = 0.2;
/** So many of the intervals are this near their median. */
const REGULAR = { share: 0.75, within: 0.2 };

function slopesOf(samples: Float32Array, step: number): Float32Array {
  const slopes = new Float32Array(Math.max(0, Math.floor(samples.length / step) - 1));
  for (let at = 0; at < slopes.length; at++) {
    let rise = 0;
    for (let from = at * step; from < (at + 1) * step; from++)
      rise += samples[from + step] - samples[from];
    slopes[at] = Math.abs(rise) || 0;
  }
  return slopes;
}

/** The rate of sharp, regular complexes that fill the window, if it is over the limit; else 0. */
export function racingBpm(samples: Float32Array, rateHz: number): number {
  const step = Math.max(1, Math.round(STEP_SECONDS * rateHz));
  const slopes = slopesOf(samples, step);
  const steepest = quantileOf(slopes, 0.99);
  const starts: number[] = [];
  let lastSeconds = -Infinity;
  for (let at = 0; at < slopes.length; at++) {
    if (slopes[at] <= STEEP_SHARE * steepest) continue;
    const seconds = (at * step) / rateHz;
    if (seconds - lastSeconds > COMPLEX_SECONDS) starts.push(seconds);
    lastSeconds = seconds;
  }
  const intervals = starts.slice(1).map((seconds, at) => seconds - starts[at]);
  const usual = median(intervals);
  const regular = intervals.filter((seconds) => Math.abs(seconds / usual - 1) < REGULAR.within);
  const regularSeconds = regular.reduce((sum, seconds) => sum + seconds, 0);
  const bpm = (60 * regular.length) / regularSeconds;
  const isRacing =
    bpm > MAX_HEART_BPM && regularSeconds > (REGULAR.share * samples.length) / rateHz;
  return isRacing && median(slopes) < QUIET_SHARE * steepest ? bpm : 0;
}
