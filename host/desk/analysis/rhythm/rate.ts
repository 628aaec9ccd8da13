// The heart rate: its mean, its extremes and its trend.

import { clamp } from "../../../base/numbers.js";
import { figure, momentsOf } from "../../../base/statistics.js";
import type { Tachogram } from "../tachogram.js";
import { type Trend, trendOf } from "../trend.js";

export interface HeartRate {
  readonly meanBpm: number | null;
  readonly minBpm: number | null;
  /** The middle of the slowest stretch. */
  readonly minAtSeconds: number | null;
  readonly maxBpm: number | null;
  readonly maxAtSeconds: number | null;
}

/** An extreme is the rate over this many intervals in a row, so that no one beat sets it. */
const EXTREME_INTERVALS = 8;

export function bpmOf(rrSeconds: number): number | null {
  return figure(60 / rrSeconds);
}

/** The rate over the intervals that end at the beats from `from` up to `to`. */
export function heartRateOf(
  { seconds, rrSeconds }: Tachogram,
  from = 0,
  to = seconds.length,
): HeartRate {
  let slowest = { rr: -Infinity, seconds: Number.NaN };
  let fastest = { rr: Infinity, seconds: Number.NaN };
  let longestRow = 0;
  for (let at = from, row = 0; at < to; at++) {
    row = Number.isNaN(rrSeconds[at]) ? 0 : row + 1;
    longestRow = Math.max(longestRow, row);
  }
  const count = clamp(longestRow, 1, EXTREME_INTERVALS);
  for (let at = from, row = 0; at < to; at++) {
    row = Number.isNaN(rrSeconds[at]) ? 0 : row + 1;
    if (row < count) continue;
    const rr = (seconds[at] - seconds[at - count]) / count;
    const middle = (seconds[at] + seconds[at - count]) / 2;
    if (rr > slowest.rr) slowest = { rr, seconds: middle };
    if (rr < fastest.rr) fastest = { rr, seconds: middle };
  }
  return {
    meanBpm: bpmOf(momentsOf(rrSeconds.subarray(from, to)).mean),
    minBpm: longestRow > 0 ? bpmOf(slowest.rr) : null,
    minAtSeconds: figure(slowest.seconds, 3),
    maxBpm: longestRow > 0 ? bpmOf(fastest.rr) : null,
    maxAtSeconds: figure(fastest.seconds, 3),
  };
}

/** In beats a minute. */
export function rateTrendOf({ seconds, rrSeconds }: Tachogram, durationSeconds: number): Trend {
  const { stepSeconds, values } = trendOf(seconds, (beat) => rrSeconds[beat], durationSeconds);
  return { stepSeconds, values: values.map((rr) => 60 / rr) };
}
