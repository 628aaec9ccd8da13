// Welch's spectrum of the normal-to-normal intervals.

import { fftSizeFor, hannWindow, RealFft } from "../../../base/dsp/fft.js";
import { momentsOf } from "../../../base/statistics.js";
import { bridge } from "../waves/samples.js";

export interface Spectrum {
  readonly stepHz: number;
  /** One-sided, in ms² per Hz, from 0 to 0.5 Hz. */
  readonly density: Float64Array;
  readonly segments: number;
  readonly segmentSeconds: number;
}

const RATE_HZ = 4;
const TOP_HZ = 0.5;
/** The Task Force's short-term recording, and the shorter ones that still hold LF and HF. */
const SEGMENT_SECONDS = { longest: 300, shortest: 55 };
/** The intervals round an ectopic beat or a couplet are bridged; a longer hole ends a stretch. */
const MAX_BRIDGED_INTERVALS = 4;
/** Bridges carry no HF power, so a segment that needs many reads too low. */
const MIN_NORMAL_SHARE = 0.8;

/** Beats from `first` to `last`, each end with a normal interval. */
interface Stretch {
  readonly first: number;
  readonly last: number;
}

function stretchesOf(nnMs: Float32Array, rrSeconds: Float32Array): Stretch[] {
  const stretches: { first: number; last: number }[] = [];
  let open: (typeof stretches)[number] | undefined;
  for (let at = 0; at < nnMs.length; at++) {
    if (Number.isNaN(rrSeconds[at])) open = undefined;
    if (Number.isNaN(nnMs[at])) continue;
    if (open && at - open.last <= MAX_BRIDGED_INTERVALS + 1) open.last = at;
    else {
      open = { first: at, last: at };
      stretches.push(open);
    }
  }
  return stretches;
}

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

/** The natural cubic spline through the points. Straight lines would lose a third of HF. */
function resample(x: Float64Array, y: Float32Array, start: number, length: number): Float64Array {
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
  const samples = new Float64Array(length);
  for (let sample = 0, at = 0; sample < length; sample++) {
    const time = start + sample / RATE_HZ;
    while (at < x.length - 2 && x[at + 1] < time) at++;
    const step = x[at + 1] - x[at];
    const b = (time - x[at]) / step;
    const a = 1 - b;
    const bow = (a * a * a - a) * curvature[at] + (b * b * b - b) * curvature[at + 1];
    samples[sample] = a * y[at] + b * y[at + 1] + (bow * step * step) / 6;
  }
  return samples;
}

/** Each usable segment's samples. They overlap by half or more, so as to cover their stretch. */
function* segmentsOf(
  seconds: Float64Array,
  nnMs: Float32Array,
  { first, last }: Stretch,
  segmentSeconds: number,
): Generator<Float64Array> {
  const slack = seconds[last] - seconds[first] - segmentSeconds;
  if (slack < 0) return;
  const steps = Math.ceil(slack / (segmentSeconds / 2));
  const filled = bridged(nnMs.subarray(first, last + 1));
  for (let step = 0, from = first; step <= steps; step++) {
    const start = seconds[first] + (slack * step) / Math.max(steps, 1);
    while (seconds[from + 1] <= start) from++;
    let to = from;
    while (to < last && seconds[to] < start + segmentSeconds) to++;
    if (momentsOf(nnMs.subarray(from, to + 1)).count < MIN_NORMAL_SHARE * (to + 1 - from)) continue;
    const values = filled.subarray(from - first, to + 1 - first);
    yield resample(seconds.subarray(from, to + 1), values, start, segmentSeconds * RATE_HZ);
  }
}

/** `null` if no stretch is long and clean enough. No segment crosses unusable time. */
export function spectrumOf(
  seconds: Float64Array,
  rrSeconds: Float32Array,
  nnMs: Float32Array,
): Spectrum | null {
  const stretches = stretchesOf(nnMs, rrSeconds);
  const longest = stretches.reduce((a, b) => Math.max(a, seconds[b.last] - seconds[b.first]), 0);
  const segmentSeconds = Math.min(Math.floor(longest), SEGMENT_SECONDS.longest);
  if (segmentSeconds < SEGMENT_SECONDS.shortest) return null;
  const window = hannWindow(segmentSeconds * RATE_HZ);
  const fft = new RealFft(fftSizeFor(SEGMENT_SECONDS.longest * RATE_HZ));
  const stepHz = RATE_HZ / fft.size;
  const sums = new Float64Array(TOP_HZ / stepHz + 1);
  let segments = 0;
  for (const stretch of stretches) {
    for (const samples of segmentsOf(seconds, nnMs, stretch, segmentSeconds)) {
      const { mean } = momentsOf(samples);
      const bins = fft.forward(samples.map((ms, at) => (ms - mean) * window[at]));
      for (let bin = 0; bin < sums.length; bin++)
        sums[bin] += bins[2 * bin] ** 2 + bins[2 * bin + 1] ** 2;
      segments++;
    }
  }
  if (segments === 0) return null;
  const scale = 2 / (segments * RATE_HZ * window.reduce((sum, weight) => sum + weight ** 2, 0));
  return { stepHz, density: sums.map((sum) => sum * scale), segments, segmentSeconds };
}

/** In ms². */
export function bandPower({ stepHz, density }: Spectrum, fromHz: number, toHz: number): number {
  const band = density.subarray(Math.ceil(fromHz / stepHz), Math.ceil(toHz / stepHz));
  return band.reduce((sum, value) => sum + value * stepHz, 0);
}
