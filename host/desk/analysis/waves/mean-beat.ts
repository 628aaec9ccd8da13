// Averages beats.

import { clamp } from "../../../base/numbers.js";
import { median } from "../../../base/statistics.js";
import type { Leads } from "./samples.js";

/** Adds the samples from `start` on to `sum`, holding the one at `last`. */
function accumulate(
  sum: Float32Array,
  x: Float32Array,
  start: number,
  last: number,
  weight: number,
): void {
  const whole = clamp(last - start, 0, sum.length);
  for (let at = 0; at < whole; at++) sum[at] += weight * x[start + at];
  for (let at = whole; at < sum.length; at++) sum[at] += weight * x[last];
}

/** The variance of those samples about `mean`, from every sixth. */
function strayOf(mean: Float32Array, x: Float32Array, start: number, last: number): number {
  let sum = 0;
  let squares = 0;
  let count = 0;
  for (let at = 0; at < mean.length; at += 6, count++) {
    const error = x[Math.min(start + at, last)] - mean[at];
    sum += error;
    squares += error * error;
  }
  return Math.max(squares / count - (sum / count) ** 2, 1e-9);
}

/** The same for four whole beats at once, which is twice as quick. */
function accumulateFour(
  sum: Float32Array,
  x: Float32Array,
  starts: readonly number[],
  weight: number,
): void {
  const a = starts[0];
  const b = starts[1];
  const c = starts[2];
  const d = starts[3];
  for (let at = 0; at < sum.length; at++)
    sum[at] += weight * (x[a + at] + x[b + at] + x[c + at] + x[d + at]);
}

/** The mean of `length` samples from `before` each place. Past its limit a beat's last sample is held. */
export function plainMean(
  x: Float32Array,
  places: readonly number[],
  before: number,
  length: number,
  limits?: readonly number[],
): Float32Array {
  const mean = new Float32Array(length);
  const share = 1 / places.length;
  const starts = [0, 0, 0, 0];
  let waiting = 0;
  for (let beat = 0; beat < places.length; beat++) {
    const start = places[beat] - before;
    if (limits && limits[beat] < start + length) accumulate(mean, x, start, limits[beat], share);
    else starts[waiting++] = start;
    if (waiting < starts.length) continue;
    accumulateFour(mean, x, starts, share);
    waiting = 0;
  }
  for (let at = 0; at < waiting; at++) accumulate(mean, x, starts[at], x.length - 1, share);
  return mean;
}

/**
 * The mean of the samples from `before` each place to `after` it. A beat that strays far from the
 * plain mean counts for less, so that an artefact leaves little trace. `limits` are where the next
 * beats begin.
 */
export function meanBeat(
  leads: Leads,
  places: readonly number[],
  before: number,
  after: number,
  limits?: readonly number[],
): Leads {
  return leads.map((x) => {
    const mean = plainMean(x, places, before, before + after + 1, limits);
    // Of two beats, each strays as far as the other.
    if (places.length < 3) return mean;
    const lastOf = (beat: number): number => (limits ? limits[beat] : x.length - 1);
    const strays = places.map((place, beat) => strayOf(mean, x, place - before, lastOf(beat)));
    const most = 2 * median(strays);
    let total = 1;
    for (let beat = 0; beat < places.length; beat++) {
      if (strays[beat] <= most) continue;
      const excess = (1 - most / strays[beat]) / places.length;
      accumulate(mean, x, places[beat] - before, lastOf(beat), -excess);
      total -= excess;
    }
    if (total < 1) for (let at = 0; at < mean.length; at++) mean[at] /= total;
    return mean;
  });
}
