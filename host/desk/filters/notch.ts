// The usual remedy for mains, to compare with: a third-order Butterworth band-stop, 4 Hz wide.

import { fftSizeFor, RealFft } from "../../base/dsp/fft.js";
import { bridgeGaps, restoreGaps } from "./gaps.js";

const ORDER = 3;
const WIDTH_HZ = 4;
/** Its ringing has died away after this long. */
const SETTLE_SECONDS = 2;

/** Filters one lead's window, as if forwards and then backwards, so that it adds no delay. */
export function notch(samples: Float32Array, rateHz: number, centreHz: number): Float32Array {
  const raw = bridgeGaps(samples);
  const fft = new RealFft(fftSizeFor(raw.length + SETTLE_SECONDS * rateHz));
  // The transform wraps round, so the padding leads from the last sample back to the first.
  const padded = new Float64Array(fft.size).fill(Number.NaN);
  padded.set(raw);
  padded[fft.size - 1] = raw[0];
  const spectrum = fft.forward(bridgeGaps(padded)).map((value, at) => {
    const hz = ((at >> 1) * rateHz) / fft.size;
    return value / (1 + ((WIDTH_HZ * hz) / (centreHz ** 2 - hz ** 2)) ** (2 * ORDER));
  });
  return restoreGaps(fft.inverse(spectrum), samples);
}
