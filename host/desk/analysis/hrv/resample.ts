// The intervals as an evenly sampled signal, with no loss of power up to half the heart rate.

import { momentsOf } from "../../../base/statistics.js";
import { bridge } from "../waves/samples.js";

export const RATE_HZ = 4;
/** Half of a windowed sinc that gives the value between two beats. It holds to 0.48 cycles a beat. */
const MIDWAY = Float64Array.from({ length: 64 }, (_, at) => {
  const distance = at + 0.5;
  return ((-1) ** at / (Math.PI * distance)) * Math.cos((Math.PI * distance) / 128) ** 2;
});

/** Fills each hole with a straight line. Both ends must have values. */
function bridged(values: Float32Array): Float32Array {
  const filled = values.slice();
  for (let at = 1, known = 0; at < values.length; at++) {
    if (Number.isNaN(values[at])) continue;
    bridge(filled, known, at);
    known = at;
  }
  return filled;
}

/** A point more between each two. A spline through the beats alone loses 40% at 0.42 cycles a beat. */
function doubled(
  seconds: Float64Array,
  values: Float32Array,
): { x: Float64Array; y: Float64Array } {
  const reach = MIDWAY.length;
  const { mean } = momentsOf(values);
  const padded = new Float64Array(values.length + 2 * reach);
  for (let at = 0; at < values.length; at++) padded[reach + at] = values[at] - mean;
  // Mirrored at each end, so that a slow wave has no step there to ring at.
  for (let at = 1; at <= reach; at++) {
    const inside = Math.min(at, values.length - 1);
    padded[reach - at] = padded[reach + inside];
    padded[reach + values.length - 1 + at] = padded[reach + values.length - 1 - inside];
  }
  const x = new Float64Array(2 * values.length - 1);
  const y = new Float64Array(x.length);
  for (let at = 0; at < values.length; at++) {
    x[2 * at] = seconds[at];
    y[2 * at] = values[at];
    if (at === values.length - 1) break;
    let sum = mean;
    for (let tap = 0; tap < reach; tap++)
      sum += MIDWAY[tap] * (padded[reach + at - tap] + padded[reach + at + 1 + tap]);
    x[2 * at + 1] = (seconds[at] + seconds[at + 1]) / 2;
    y[2 * at + 1] = sum;
  }
  return { x, y };
}

/** The natural cubic spline through the points. */
function spline(x: Float64Array, y: Float64Array): Float64Array {
  const curvature = new Float64Array(x.length);
  const factor = new Float64Array(x.length);
  for (let at = 1; at < x.length - 1; at++) {
    const before = x[at] - x[at - 1];
    const after = x[at + 1] - x[at];
    const pivot = 2 * (before + after) - before * factor[at - 1];
    const bend = (y[at + 1] - y[at]) / after - (y[at] - y[at - 1]) / before;
    factor[at] = after / pivot;
    curvature[at] = (6 * bend - before * curvature[at - 1]) / pivot;
  }
  for (let at = x.length - 2; at > 0; at--) curvature[at] -= factor[at] * curvature[at + 1];
  const samples = new Float64Array(Math.floor((x[x.length - 1] - x[0]) * RATE_HZ));
  for (let sample = 0, at = 0; sample < samples.length; sample++) {
    const time = x[0] + sample / RATE_HZ;
    while (at < x.length - 2 && x[at + 1] < time) at++;
    const step = x[at + 1] - x[at];
    const b = (time - x[at]) / step;
    const a = 1 - b;
    const bow = (a * a * a - a) * curvature[at] + (b * b * b - b) * curvature[at + 1];
    samples[sample] = a * y[at] + b * y[at + 1] + (bow * step * step) / 6;
  }
  return samples;
}

/** From the first beat to the last. Both must have an interval. */
export function resample(seconds: Float64Array, nnMs: Float32Array): Float64Array {
  const { x, y } = doubled(seconds, bridged(nnMs));
  return spline(x, y);
}
