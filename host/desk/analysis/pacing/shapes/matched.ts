// A matched filter for coloured noise. Electrode motion is slow and often lies along one axis, so a wave
// is best measured by those of its parts that the noise lacks.

import { median } from "../../../../base/statistics.js";
import { dot } from "./windows.js";

/** The noise's covariance is drawn towards white noise by this share of its mean power. */
const SHRINKAGE = 0.1;
const ITERATIONS = 12;

export interface Measured {
  /** Of the wave's height. */
  readonly share: number;
  /** Its standard error, going by the rest of this window. */
  readonly spread: number;
}

function minus(a: Float64Array, factor: number, b: Float64Array): Float64Array {
  return a.map((value, at) => value - factor * b[at]);
}

/** Solves covariance × weights = wave, by Hestenes and Stiefel's conjugate gradients. */
function weightsFor(wave: Float64Array, noises: readonly Float64Array[]): Float64Array {
  const white = (SHRINKAGE * noises.length) / wave.length;
  let weights: Float64Array = new Float64Array(wave.length);
  let [rest, step] = [wave, wave];
  for (let round = 0; round < ITERATIONS; round++) {
    const image = step.map((value) => white * value);
    for (const noise of noises) {
      // Each window counts alike, so that a few loud ones do not decide.
      const along = dot(noise, step) / dot(noise, noise) || 0;
      for (let at = 0; at < image.length; at++) image[at] += along * noise[at];
    }
    const length = dot(rest, rest) / dot(step, image);
    if (!(length > 0)) break;
    const next = minus(rest, length, image);
    weights = minus(weights, -length, step);
    [rest, step] = [next, minus(next, -dot(next, next) / dot(rest, rest), step)];
  }
  return weights;
}

/** Most of `windows` hold `wave`. */
export function measure(wave: Float64Array, windows: readonly Float64Array[]): Measured[] {
  const noises = windows.map((window) => minus(window, 1, wave));
  const weights = weightsFor(wave, noises);
  const shares = windows.map((window) => dot(window, weights) / dot(wave, weights));
  const rests = windows.map((window, at) => {
    const rest = minus(window, shares[at], wave);
    return Math.sqrt(dot(rest, rest));
  });
  // A lost wave only lowers its share, so the spread is read from those that came out high.
  const errors = shares.flatMap((share, at) => (share > 1 ? (share - 1) / rests[at] : []));
  const perRest = 1.5 * median(errors);
  const usual = median(rests);
  return shares.map((share, at) => ({ share, spread: perRest * Math.max(rests[at], 0.7 * usual) }));
}
