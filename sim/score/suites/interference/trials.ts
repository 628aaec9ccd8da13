// Measures the interference filters on real ECG with modelled interference and pulses.

import { kaiserSinc } from "../../../../host/base/dsp/low-pass.js";
import { extentOf } from "../../../../host/base/numbers.js";
import type { Recording } from "../../../../host/base/recording.js";
import { notch } from "../../../../host/desk/filters/notch.js";
import { preservePulses } from "../../../../host/desk/filters/pulse-preserving.js";
import { removeLines } from "../../../../host/desk/filters/spectral.js";

/** Sydykov's test is 30 s at 1 kHz. */
const TEST_RATE_HZ = 1000;
const TEST_SECONDS = 30;

const sine = (hz: number, seconds: number, phase = 1): number =>
  Math.sin(2 * Math.PI * hz * seconds + phase);

/** Each in units of the ECG's range, with the frequency that the notch is told. */
export const INTERFERENCES = {
  none: { hz: 50, at: () => 0 },
  "16.7 Hz": { hz: 16.7, at: (t) => sine(16.7, t) },
  "50 Hz with harmonics": {
    hz: 50,
    at: (t) => 0.5 * sine(50, t) + 0.1 * sine(100, t) + 0.1 * sine(150, t),
  },
  "60 Hz": { hz: 60, at: (t) => 0.5 * sine(60, t) },
  "50 ± 0.5 Hz, wandering": { hz: 50, at: (t) => 0.5 * sine(50, t, 5 * sine(0.1, t)) },
  "40 to 55 Hz, sweeping": { hz: 50, at: (t) => 0.5 * sine(40 + t / 4, t) },
  "43 Hz, off its nominal 50": { hz: 50, at: (t) => 0.5 * sine(43, t) },
} satisfies Record<string, { hz: number; at: (seconds: number) => number }>;

export const FILTERS = {
  spectral: (samples) => removeLines(samples, TEST_RATE_HZ),
  "pulse-preserving": (samples) => preservePulses(samples, TEST_RATE_HZ),
  notch: (samples, hz) => notch(samples, TEST_RATE_HZ, hz),
} satisfies Record<string, (samples: Float32Array, hz: number) => Float32Array>;

type TestFilter = (typeof FILTERS)["notch"];

/** The first 30 s of the first lead, interpolated to 1 kHz. */
export async function testSignal(recording: Recording): Promise<Float32Array> {
  const { rateHz } = recording;
  let samples: number[] = [];
  for await (const { leads } of recording.chunks()) {
    samples = samples.concat(Array.from(leads[0]));
    if (samples.length > TEST_SECONDS * rateHz) break;
  }
  const bandHz = Math.min(rateHz, TEST_RATE_HZ) / 2;
  const reach = Math.ceil((4 * rateHz) / bandHz);
  const response = kaiserSinc(bandHz, reach / rateHz, 8);
  const length = Math.min(TEST_SECONDS, samples.length / rateHz) * TEST_RATE_HZ;
  return Float32Array.from({ length }, (_, at) => {
    const place = (at * rateHz) / TEST_RATE_HZ;
    let sum = 0;
    let weights = 0;
    for (
      let from = Math.max(Math.ceil(place - reach), 0);
      from < Math.min(place + reach, samples.length);
      from++
    ) {
      const weight = response((from - place) / rateHz);
      sum += weight * samples[from];
      weights += weight;
    }
    return sum / weights;
  });
}

/** The RMS difference from the ECG after filtering it with interference, in percent of its range. */
export function errorPercent(
  ecg: Float32Array,
  filter: TestFilter,
  { hz, at }: { hz: number; at: (seconds: number) => number },
): number {
  const [least, most] = extentOf(ecg);
  const range = most - least;
  const filtered = filter(
    ecg.map((mv, index) => mv + range * at(index / TEST_RATE_HZ)),
    hz,
  );
  const squares = filtered.reduce((sum, mv, index) => sum + (mv - ecg[index]) ** 2, 0);
  return (100 * Math.sqrt(squares / ecg.length)) / range;
}

const PULSE_MV = 50;
const PULSE_SPACING = 1913;
const HUM_MV = 0.2;
const RINGING_SAMPLES = 300;

/**
 * Adds 1 ms pulses to an ECG with mains, and compares the outputs with and without them. Returns
 * how far the pulses' height is off, and the largest ringing within 300 ms, both in µV.
 */
export function pulseDamage(
  ecg: Float32Array,
  filter: TestFilter,
): { heightErrorUv: number; ringingUv: number } {
  const hummed = ecg.map((mv, at) => mv + HUM_MV * sine(50, at / TEST_RATE_HZ));
  const distance = (at: number): number => Math.abs((at % PULSE_SPACING) - (PULSE_SPACING >> 1));
  const without = filter(hummed, 50);
  const withPulses = filter(
    hummed.map((mv, at) => mv + (distance(at) === 0 ? PULSE_MV : 0)),
    50,
  );
  let heightErrorUv = 0;
  let ringingUv = 0;
  for (const [at, mv] of withPulses.entries()) {
    const change = mv - without[at];
    if (distance(at) === 0)
      heightErrorUv = Math.max(heightErrorUv, 1000 * Math.abs(change - PULSE_MV));
    else if (distance(at) <= RINGING_SAMPLES)
      ringingUv = Math.max(ringingUv, 1000 * Math.abs(change));
  }
  return { heightErrorUv, ringingUv };
}
