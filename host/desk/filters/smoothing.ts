// Smoothers over whole arrays.

import { quantileOf } from "../../base/statistics.js";

/** The mean of the `2 × half + 1` samples round each one, or of those that exist. */
export function movingMean(samples: Float64Array, half: number): Float64Array {
  const { length } = samples;
  const sums = new Float64Array(length + 1);
  for (let at = 0; at < length; at++) sums[at + 1] = sums[at] + samples[at];
  const means = new Float64Array(length);
  for (let at = 0; at < length; at++) {
    const from = Math.max(at - half, 0);
    const to = Math.min(at + half + 1, length);
    means[at] = (sums[to] - sums[from]) / (to - from);
  }
  return means;
}

/** The median of some thousand samples spread over the array. */
export function typicalValue(samples: Float64Array): number {
  const step = Math.max(samples.length / 2003, 1);
  const spread = Float64Array.from(
    { length: samples.length / step },
    (_, at) => samples[Math.floor(at * step)],
  );
  return quantileOf(spread, 0.5);
}

const THIRD_DIFFERENCE = [-1, 3, -3, 1];
const BAND = THIRD_DIFFERENCE.length;
/** Keeps the equations solvable where almost nothing has weight. */
const RIDGE = 1e-9;

/**
 * Whittaker's smoother: the curve nearest to the weighted values whose third differences are small.
 * With even weights it is a flat low-pass that halves `cutoff`, in cycles a sample. It has no
 * trouble at the ends, and bridges values of no weight.
 */
export function whittaker(
  values: Float64Array,
  weights: Float64Array,
  cutoff: number,
): Float64Array {
  const { length } = values;
  const stiffness = (2 * Math.sin(Math.PI * cutoff)) ** -6;
  // Row `i` of the symmetric matrix holds its entries from the diagonal rightwards.
  const rows = new Float64Array(length * BAND);
  const curve = values.map((value, at) => value * weights[at]);
  for (let at = 0; at < length; at++) {
    rows[at * BAND] += weights[at] + RIDGE;
    for (let i = 0; i < BAND && at + BAND <= length; i++) {
      for (let j = i; j < BAND; j++)
        rows[(at + i) * BAND + j - i] += stiffness * THIRD_DIFFERENCE[i] * THIRD_DIFFERENCE[j];
    }
  }
  for (let at = 0; at < length; at++) {
    for (let i = 1; i < BAND && at + i < length; i++) {
      const factor = rows[at * BAND + i] / rows[at * BAND];
      for (let j = i; j < BAND; j++) rows[(at + i) * BAND + j - i] -= factor * rows[at * BAND + j];
      curve[at + i] -= factor * curve[at];
    }
  }
  for (let at = length - 1; at >= 0; at--) {
    for (let i = 1; i < BAND && at + i < length; i++)
      curve[at] -= rows[at * BAND + i] * curve[at + i];
    curve[at] /= rows[at * BAND];
  }
  return curve;
}
