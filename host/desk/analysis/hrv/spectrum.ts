// The spectrum of the normal-to-normal intervals, and the power in each of its bands.

import { fftSizeFor, RealFft } from "../../../base/dsp/fft.js";
import { RATE_HZ, resample } from "./resample.js";
import { stretchesOf } from "./stretches.js";

export const BANDS = {
  ulf: { fromHz: 0, toHz: 0.003 },
  vlf: { fromHz: 0.003, toHz: 0.04 },
  lf: { fromHz: 0.04, toHz: 0.15 },
  hf: { fromHz: 0.15, toHz: 0.4 },
};
export type Band = keyof typeof BANDS;

export interface Spectrum {
  readonly stepHz: number;
  /** One-sided, in ms² per Hz, from 0 to 0.5 Hz. It is for drawing, and coarser than the bands. */
  readonly density: Float64Array;
  /** In ms². */
  readonly powers: Readonly<Record<Band, number>>;
  /** The longest stretch, and all that were used. */
  readonly longestSeconds: number;
  readonly totalSeconds: number;
}

const TOP_HZ = 0.5;
const STEP_HZ = 1 / 256;
/** A band's edge is only as sharp as a segment is long. This is over two hours. */
const SEGMENT_SAMPLES = 1 << 15;
/** A stretch under the Task Force's five minutes counts only if there is no longer one. */
const STRETCH_SECONDS = { enough: 300, least: 55 };
/** Of Tukey's window, at each end. Hann's would blur an edge half as much again, and slight the ends. */
const TAPER_SHARE = 0.2;

function weightAt(at: number, length: number): number {
  const fromEnd = Math.min(at + 0.5, length - at - 0.5) / length;
  return fromEnd < TAPER_SHARE ? Math.sin((Math.PI * fromEnd) / (2 * TAPER_SHARE)) ** 2 : 1;
}

interface Periodogram {
  readonly meanMs: number;
  /** The power about that mean below a frequency, in ms². */
  below(hz: number): number;
}

function periodogramOf(samples: Float64Array, fft: RealFft): Periodogram {
  const weights = samples.map((_, at) => weightAt(at, samples.length));
  const energy = weights.reduce((sum, weight) => sum + weight ** 2, 0);
  const meanMs = weights.reduce((sum, weight, at) => sum + weight ** 2 * samples[at], 0) / energy;
  const bins = fft.forward(samples.map((ms, at) => (ms - meanMs) * weights[at]));
  const binHz = RATE_HZ / fft.size;
  // Entry `n` is the power below bin `n`, which reaches half a step to each side.
  const sums = new Float64Array(Math.ceil((TOP_HZ + STEP_HZ) / binHz) + 3);
  for (let bin = 0; bin < sums.length - 1; bin++)
    sums[bin + 1] =
      sums[bin] + (2 * (bins[2 * bin] ** 2 + bins[2 * bin + 1] ** 2)) / (fft.size * energy);
  const below = (hz: number): number => {
    const place = Math.max(hz, 0) / binHz + 0.5;
    const bin = Math.floor(place);
    return sums[bin] + (place - bin) * (sums[bin + 1] - sums[bin]);
  };
  return { meanMs, below };
}

/** They overlap by half or more, so as to cover their stretch. */
function segmentsOf(samples: Float64Array): Float64Array[] {
  const slack = Math.max(0, samples.length - SEGMENT_SAMPLES);
  const steps = Math.ceil(slack / (SEGMENT_SAMPLES / 2));
  return Array.from({ length: steps + 1 }, (_, step) => {
    const start = Math.round((slack * step) / Math.max(steps, 1));
    return samples.subarray(start, start + SEGMENT_SAMPLES);
  });
}

/** `null` if no stretch is long and clean enough. Each counts by its length. */
export function spectrumOf(
  seconds: Float64Array,
  rrSeconds: Float32Array,
  nnMs: Float32Array,
): Spectrum | null {
  const all = stretchesOf(seconds, rrSeconds, nnMs).map((stretch) => ({
    ...stretch,
    length: seconds[stretch.last] - seconds[stretch.first],
  }));
  const longestSeconds = all.reduce((longest, { length }) => Math.max(longest, length), 0);
  if (longestSeconds < STRETCH_SECONDS.least) return null;
  const stretches = all.filter(
    ({ length }) => length >= Math.min(longestSeconds, STRETCH_SECONDS.enough),
  );
  const totalSeconds = stretches.reduce((sum, { length }) => sum + length, 0);
  const density = new Float64Array(TOP_HZ / STEP_HZ + 1);
  const powers = { ulf: 0, vlf: 0, lf: 0, hf: 0 };
  const ffts = new Map<number, RealFft>();
  const means: { ms: number; share: number }[] = [];
  for (const { first, last, length } of stretches) {
    const segments = segmentsOf(
      resample(seconds.subarray(first, last + 1), nnMs.subarray(first, last + 1)),
    );
    const share = length / totalSeconds / segments.length;
    // Twice the length puts bins between the resolved ones, for an edge to fall among.
    const size = fftSizeFor(2 * segments[0].length);
    const fft = ffts.get(size) ?? new RealFft(size);
    ffts.set(size, fft);
    for (const segment of segments) {
      const { meanMs, below } = periodogramOf(segment, fft);
      means.push({ ms: meanMs, share });
      for (const band of Object.keys(BANDS) as Band[])
        powers[band] += share * (below(BANDS[band].toHz) - below(BANDS[band].fromHz));
      for (let at = 0; at < density.length; at++)
        density[at] +=
          (share * (below((at + 0.5) * STEP_HZ) - below((at - 0.5) * STEP_HZ))) / STEP_HZ;
    }
  }
  // What is slower than a segment, such as the day's own rhythm, shows between their means.
  const meanMs = means.reduce((sum, { ms, share }) => sum + share * ms, 0);
  for (const { ms, share } of means) powers.ulf += share * (ms - meanMs) ** 2;
  return { stepHz: STEP_HZ, density, powers, longestSeconds, totalSeconds };
}
