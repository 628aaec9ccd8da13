// Shchepetov's test of the P wave search: none, one or several in a cycle, under white noise.

import { SLOW_COUNTS_PER_MV, SLOW_RATE_HZ } from "../../../../assembly/contract/signal.js";
import type { Random } from "../../../../host/base/random.js";
import { SpanSet } from "../../../../host/desk/analysis/spans.js";
import { delineate } from "../../../../host/desk/analysis/waves/delineate.js";
import type { WaveSource } from "../../../../host/desk/analysis/waves/strip.js";

interface Rhythm {
  /** The P waves in each cycle, with 2 for several. */
  readonly count: 0 | 1 | 2;
  /** The range of the atria's cycle, and how many of those there are to a beat. */
  readonly cycleSeconds: readonly [number, number];
  readonly cyclesPerBeat: number;
}

export const P_RHYTHMS = {
  "none: junctional rhythm": { count: 0, cycleSeconds: [0.6, 1.4], cyclesPerBeat: 1 },
  "one: sinus rhythm": { count: 1, cycleSeconds: [0.6, 1.2], cyclesPerBeat: 1 },
  "several: 4:1 flutter": { count: 2, cycleSeconds: [0.2, 0.26], cyclesPerBeat: 4 },
  "several: 2:1 block": { count: 2, cycleSeconds: [0.65, 0.9], cyclesPerBeat: 2 },
  "one, on the T wave's tail": { count: 1, cycleSeconds: [0.4, 0.5], cyclesPerBeat: 1 },
} as const satisfies Record<string, Rhythm>;

const P_MV = 0.15;

/** One lead of the paper's model: Gaussian P and T waves, a QRS, cubic drift and white noise. */
export function modelledRecord(
  { count, cycleSeconds, cyclesPerBeat }: Rhythm,
  signalToNoise: number,
  seconds: number,
  random: Random,
): WaveSource {
  const drift = Array.from({ length: 4 }, () => random.uniform(-0.5, 0.5));
  const mv = Float64Array.from({ length: seconds * SLOW_RATE_HZ }, (_, at) => {
    const t = (2 * at) / (seconds * SLOW_RATE_HZ) - 1;
    return drift.reduce((sum, term) => sum * t + term) + (P_MV / signalToNoise) * random.normal();
  });
  const addWave = (centre: number, sigma: number, height: number, bipolar = 0): void => {
    const first = Math.max(Math.ceil((centre - 5 * sigma) * SLOW_RATE_HZ), 0);
    for (let at = first; at < Math.min((centre + 5 * sigma) * SLOW_RATE_HZ, mv.length); at++) {
      const t = (at / SLOW_RATE_HZ - centre) / sigma;
      mv[at] += height * (1 - bipolar - bipolar * t) * Math.exp((-t * t) / 2);
    }
  };
  const cycle = random.uniform(...cycleSeconds);
  const root = Math.sqrt(cycle * cyclesPerBeat);
  const pSigma = random.uniform(0.018, 0.026);
  const pToR = random.uniform(0.13, 0.13 + 0.06 * Math.min(root, 1) ** 3);
  const tMv = random.uniform(0.2, 0.4);
  const bipolar = random.uniform(0, 0.4);
  const peaks: number[] = [];
  for (let time = 0.3, turn = 0; time < seconds - 0.3; turn++) {
    if (count > 0) addWave(time, pSigma, P_MV);
    if (turn % cyclesPerBeat === 0) {
      peaks.push(Math.round((time + pToR) * SLOW_RATE_HZ) / SLOW_RATE_HZ);
      addWave(time + pToR, 0.013, 1.5, bipolar);
      addWave(time + pToR + 0.3 * root - 0.04, 0.045 * root, tMv);
    }
    time += cycle * (1 + 0.02 * random.normal());
  }
  const counts = Int16Array.from(mv, (value) => Math.round(value * SLOW_COUNTS_PER_MV));
  return {
    leads: ["II"],
    durationSeconds: seconds,
    beats: peaks.map((peak) => ({ seconds: peak })),
    pulses: [],
    events: [],
    readRecord: (first, periods) => [counts.subarray(first, first + periods)],
  };
}

/** The share of whole cycles, in percent, that are put in the right class. The beats are given. */
export function scorePCount(rhythm: Rhythm, records: readonly WaveSource[]): number {
  const counts = records.flatMap((record) => [
    ...delineate(record, new SpanSet([])).waves.pCount.subarray(1),
  ]);
  const right = counts.filter((count) => Math.min(count, 2) === rhythm.count);
  return (100 * right.length) / counts.length;
}
