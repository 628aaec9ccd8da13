// Shchepetov's pulse-preserving filter: a smoothed signal, into which the raw one is blended wherever
// the high frequencies rise above their usual level. Noise goes, and a pulse passes untouched.
//
// His text swaps the names of its two branches: the weight has to be the high-pass one. It also
// scales the weight by its maximum over the record. A median streams, and one large pulse does not
// switch it off for the small ones.

import {
  FADE_MILLIS,
  FILTER_HALF_MILLIS,
  FLOOR_MICROVOLTS,
  NOISE_MEDIANS,
} from "../../../assembly/contract/filter.js";
import { fftSizeFor, RealFft } from "../../base/dsp/fft.js";
import { kaiserSinc } from "../../base/dsp/low-pass.js";
import { bridgeGaps, restoreGaps } from "./gaps.js";
import { typicalValue } from "./smoothing.js";

/** The smooth branch is 40 dB down from 49 Hz; the high branch begins above 62 Hz. Neither has mains. */
const SMOOTH_HZ = 35;
const HIGH_HZ = 78;
const KAISER_BETA = 3.5;
const HALF_SECONDS = FILTER_HALF_MILLIS / 1000;

/** A slower recording has no band in which a pulse could show. */
const MIN_PULSE_RATE_HZ = 200;

/** Returns the low-pass of `samples` at any cutoff, without delay. Past the ends, the ends' values hold. */
function lowPassOf(samples: Float64Array, rateHz: number): (cutoffHz: number) => Float64Array {
  const half = Math.ceil(HALF_SECONDS * rateHz);
  const padded = new Float64Array(samples.length + 2 * half).fill(samples[0], 0, half);
  padded.fill(samples[samples.length - 1], half).set(samples, half);
  const fft = new RealFft(fftSizeFor(padded.length));
  const spectrum = fft.forward(padded);
  return (cutoffHz) => {
    const response = kaiserSinc(cutoffHz, HALF_SECONDS, KAISER_BETA);
    const taps = new Float64Array(fft.size);
    for (let at = -half; at <= half; at++) taps[(at + fft.size) % fft.size] = response(at / rateHz);
    // The taps are even, so their spectrum is real.
    const gains = fft.forward(taps);
    const filtered = fft.inverse(spectrum.map((value, at) => (value * gains[at & ~1]) / gains[0]));
    return filtered.subarray(half, half + samples.length);
  };
}

/** The raw signal's weight. It covers all that the smooth branch would smear a pulse over. */
function rawWeights(high: Float64Array, rateHz: number): Float64Array {
  const threshold = NOISE_MEDIANS * typicalValue(high) + FLOOR_MICROVOLTS / 1000;
  const weights = new Float64Array(high.length);
  const reach = HALF_SECONDS * rateHz;
  const fade = (FADE_MILLIS / 1000) * rateHz;
  for (const direction of [1, -1]) {
    // Each sharp sample holds the weight up for `reach` samples; the one that holds it highest counts.
    let height = 0;
    let left = 0;
    for (
      let at = direction > 0 ? 0 : high.length - 1;
      at >= 0 && at < high.length;
      at += direction
    ) {
      const held = height * Math.min(Math.max(--left, 0) / fade, 1);
      const own = Math.min((2 * high[at]) / threshold - 2, 1);
      if (own > 0 && own >= held) [height, left] = [own, reach];
      weights[at] = Math.max(weights[at], held, own);
    }
  }
  return weights;
}

/** Filters one lead's window. */
export function preservePulses(samples: Float32Array, rateHz: number): Float32Array {
  const raw = bridgeGaps(samples);
  const lowPass = lowPassOf(raw, rateHz);
  const smooth = lowPass(SMOOTH_HZ);
  if (rateHz < MIN_PULSE_RATE_HZ) return restoreGaps(smooth, samples);
  const weights = rawWeights(
    lowPass(HIGH_HZ).map((low, at) => Math.abs(raw[at] - low)),
    rateHz,
  );
  return restoreGaps(
    smooth.map((value, at) => value + weights[at] * (raw[at] - value)),
    samples,
  );
}
