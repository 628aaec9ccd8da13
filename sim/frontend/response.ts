// The converters' impulse responses in continuous time, centred on zero so that they add no delay.

import { FAST_RATE_HZ } from "../../assembly/contract/signal.js";
import { kaiserSinc } from "../../host/base/dsp/low-pass.js";

export interface Response {
  /** It is zero further than this from its centre. */
  readonly halfSeconds: number;
  /** Its shape; the scale is arbitrary. */
  at(seconds: number): number;
}

function lowPass(cutoffHz: number, halfSeconds: number, beta: number): Response {
  return { halfSeconds, at: kaiserSinc(cutoffHz, halfSeconds, beta) };
}

/** The 250 Hz converter: flat to 90 Hz, half at 112 Hz, and 60 dB down from 135 Hz. */
export const SLOW_RESPONSE = lowPass(112, 0.048, 6);

/** The 8 kHz converter's sinc³: three boxes of one frame convolved, a quadratic B-spline. */
export const FAST_RESPONSE: Response = {
  halfSeconds: 1.5 / FAST_RATE_HZ,
  at(seconds) {
    const frames = Math.abs(seconds * FAST_RATE_HZ);
    const rest = Math.max(1.5 - frames, 0);
    return frames < 0.5 ? 0.75 - frames * frames : (rest * rest) / 2;
  },
};

/** Band-limited interpolation reaches this many input samples to either side. */
const INTERPOLATION_SAMPLES = 7.5;

function interpolation(rateHz: number): Response {
  return lowPass(rateHz / 2, INTERPOLATION_SAMPLES / rateHz, 8);
}

/** `wide` seen through `narrow`, by the midpoint rule. */
function convolve(wide: Response, narrow: Response, points: number): Response {
  const offsets = Array.from(
    { length: points },
    (_, at) => ((2 * at + 1) / points - 1) * narrow.halfSeconds,
  );
  return {
    halfSeconds: wide.halfSeconds + narrow.halfSeconds,
    at: (seconds) =>
      offsets.reduce((sum, offset) => sum + narrow.at(offset) * wide.at(seconds - offset), 0),
  };
}

/** What is left after so many time constants is under the noise, even of the tallest pulse. */
const RC_CONSTANTS = 12;

/** `response` behind a resistor and a capacitor. Unlike the converters, these delay what they pass. */
export function throughRc(response: Response, cornerHz: number): Response {
  const constant = 1 / (2 * Math.PI * cornerHz);
  const step = Math.min(response.halfSeconds / 16, constant / 2);
  const count = Math.ceil((RC_CONSTANTS * constant) / step);
  const delays = Array.from({ length: count }, (_, index) => (index + 0.5) * step);
  const at = (seconds: number): number =>
    delays.reduce(
      (sum, delay) => sum + Math.exp(-delay / constant) * response.at(seconds - delay),
      0,
    );
  return { halfSeconds: response.halfSeconds + count * step, at };
}

/** What one sample of a recording at `rateHz` gives in the slow converter. */
export function slowResponseTo(rateHz: number): Response {
  // Below 250 Hz the recording's own band is the narrower, and its images are what must go.
  return rateHz < 250 ? lowPass(rateHz * 0.45, 12 / rateHz, 6) : SLOW_RESPONSE;
}

/** What one sample of a recording at `rateHz` gives in the fast converter. */
export function fastResponseTo(rateHz: number): Response {
  if (rateHz < FAST_RATE_HZ)
    return convolve(interpolation(rateHz), FAST_RESPONSE, rateHz < 1000 ? 3 : 9);
  // A recording this fast holds a pulse's edges as steps, round which a sinc would ring. Each
  // sample is taken as the mean over its own interval instead.
  return convolve(FAST_RESPONSE, { halfSeconds: 0.5 / rateHz, at: () => 1 }, 8);
}
