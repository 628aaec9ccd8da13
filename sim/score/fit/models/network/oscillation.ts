// A wave that repeats, more or less: flutter and fibrillation of either chamber, tremor, a shaken wire.

import { SLOW_RATE_HZ } from "../../../../../assembly/contract/signal.js";
import type { Random } from "../../../../../host/base/random.js";

export interface Oscillation {
  readonly hz: number;
  /** How far its rate and its size wander, as shares. */
  readonly unrest: number;
  /** Each harmonic is about this share of the one before. */
  readonly sharpness: number;
}

const HARMONICS = 4;
const TABLE = 64;

/** Between random values of unit variance, which lie `samples` apart. */
export function wander(length: number, samples: number, random: Random): Float32Array {
  const values = new Float32Array(length);
  for (let from = 0, last = random.normal(); from < length; from += samples) {
    const next = random.normal();
    for (let at = 0; at < samples && from + at < length; at++) {
      const part = at / samples;
      values[from + at] = last + (next - last) * part * part * (3 - 2 * part);
    }
    last = next;
  }
  return values;
}

/** About 1 from its middle to its crest. Each call gives another shape, and with no unrest the same phase. */
export function oscillation(
  length: number,
  { hz, unrest, sharpness }: Oscillation,
  random: Random,
): Float32Array {
  const shape = new Float32Array(TABLE + 1);
  const start = random.uniform(0, 2 * Math.PI);
  // With the harmonics in step it is a sawtooth, or a row of bumps.
  const skew = random.pick([0, Math.PI, Math.PI / 2, random.uniform(0, 2 * Math.PI)]);
  for (let harmonic = 1; harmonic <= HARMONICS; harmonic++) {
    const size = harmonic > 1 ? sharpness ** (harmonic - 1) * random.uniform(0.6, 1.3) : 1;
    for (let at = 0; at <= TABLE; at++)
      shape[at] +=
        size * Math.sin(harmonic * ((2 * Math.PI * at) / TABLE + start) + (harmonic - 1) * skew);
  }
  const cycle = Math.round(SLOW_RATE_HZ / hz);
  const [rate, size] = [wander(length, cycle, random), wander(length, 3 * cycle, random)];
  const wave = new Float32Array(length);
  for (let at = 0, phase = 0; at < length; at++) {
    phase = (phase + (TABLE * hz * Math.max(1 + unrest * rate[at], 0.2)) / SLOW_RATE_HZ) % TABLE;
    const low = Math.floor(phase);
    const value = shape[low] + (phase - low) * (shape[low + 1] - shape[low]);
    wave[at] = value * Math.max(1 + 2 * unrest * size[at], 0.15);
  }
  return wave;
}
