// What spoils an ECG: real noise from the Noise Stress Test Database, and modelled kinds beside it.

import { join } from "node:path";
import { SLOW_RATE_HZ } from "../../../../../../assembly/contract/signal.js";
import { clamp } from "../../../../../../host/base/numbers.js";
import type { Random } from "../../../../../../host/base/random.js";
import { openInput } from "../../../../../player/input.js";
import { record } from "../../../../../player/record.js";
import { drawn } from "../composed/rhythm.js";
import { oscillation, wander } from "../oscillation.js";
import { resampled, WINDOW_PERIODS } from "../window.js";

/** The channels of that database's records of electrode motion, muscle and baseline wander. */
export type NoiseRecords = Readonly<
  Record<"motion" | "muscle" | "baseline", readonly Int16Array[]>
>;

const SHARES = {
  motion: 30,
  muscle: 20,
  baseline: 10,
  hiss: 8,
  hum: 7,
  pops: 12,
  shaking: 9,
  lurching: 6,
  square: 1,
};
export type NoiseKind = keyof typeof SHARES;

export async function readNoiseRecords(data: string): Promise<NoiseRecords> {
  const read = async (name: string): Promise<Int16Array[]> => {
    const card = await record(await openInput(join(data, "nstdb", name), {}), { fastPath: false });
    return card.readRecord(0, card.periods);
  };
  return { motion: await read("em"), muscle: await read("ma"), baseline: await read("bw") };
}

export function noiseKind(random: Random): NoiseKind {
  return drawn(SHARES, random);
}

function recorded(channels: readonly Int16Array[], random: Random): Float32Array {
  const counts = random.pick(channels);
  const speed = random.pick([1, -1]) * random.logUniform(0.6, 1.8);
  const margin = 2 * WINDOW_PERIODS;
  const mv = resampled(counts, random.uniform(margin, counts.length - margin), speed);
  let [sum, squares] = [0, 0];
  for (let at = 0; at < mv.length; at++) {
    sum += mv[at] || 0;
    squares += mv[at] * mv[at] || 0;
  }
  const mean = sum / mv.length;
  const gain = random.pick([0.5, -0.5]) / Math.sqrt(squares / mv.length - mean * mean + 1e-6);
  for (let at = 0; at < mv.length; at++) mv[at] = gain * (mv[at] - mean) || 0;
  return mv;
}

/** An electrode's potential jumps, and settles again. */
function pops(random: Random): Float32Array {
  const wave = new Float32Array(WINDOW_PERIODS);
  for (let left = random.logUniform(1, 14); left > 0; left--) {
    const first = Math.floor(random.uniform(0, wave.length));
    const size = random.pick([1, -1]) * random.logUniform(0.4, 3);
    const [rising, falling] = [random.logUniform(0.5, 8), random.logUniform(2, 200)].map(
      (samples) => Math.exp(-1 / samples),
    );
    for (let at = first, up = 1, down = 1; at < wave.length && down > 0.003; at++) {
      wave[at] += size * (1 - up) * down;
      up *= rising;
      down *= falling;
    }
  }
  return wave;
}

/** Its swings are about 1. */
export function noiseOf(kind: NoiseKind, records: NoiseRecords, random: Random): Float32Array {
  const wave = (valueAt: (at: number) => number): Float32Array => {
    const values = new Float32Array(WINDOW_PERIODS);
    for (let at = 0; at < values.length; at++) values[at] = valueAt(at);
    return values;
  };
  switch (kind) {
    case "hiss": {
      const bursts = wander(WINDOW_PERIODS, Math.round(random.logUniform(20, 600)), random);
      const depth = random.pick([0, 1]);
      return wave(
        (at) =>
          0.4 * (random.uniform(-1, 1) + random.uniform(-1, 1)) * Math.abs(1 + depth * bursts[at]),
      );
    }
    case "hum": {
      const hz = random.pick([50, 50, 60, 60, 16.7]) * random.uniform(0.995, 1.005);
      return oscillation(
        WINDOW_PERIODS,
        { hz, unrest: 0.001, sharpness: random.pick([0, 0.2]) },
        random,
      );
    }
    case "pops":
      return pops(random);
    case "shaking": {
      const shape = { unrest: random.uniform(0.05, 0.25), sharpness: random.uniform(0.1, 0.6) };
      return oscillation(WINDOW_PERIODS, { hz: random.logUniform(1.2, 10), ...shape }, random);
    }
    case "lurching":
      return wander(WINDOW_PERIODS, Math.round(random.logUniform(8, 120)), random);
    case "square": {
      const [period, start] = [SLOW_RATE_HZ * random.pick([0.5, 1, 1, 2]), random.uniform(0, 500)];
      const high = random.pick([0.2, 0.5]);
      return wave((at) => Number(((at + start) / period) % 1 < high));
    }
    default:
      return recorded(records[kind], random);
  }
}

/** From 0 to 1: on throughout, or for a burst. */
export function gateOf(random: Random): (at: number) => number {
  const middle = random.uniform(0, WINDOW_PERIODS);
  const half = random.uniform() < 0.4 ? Infinity : SLOW_RATE_HZ * random.logUniform(0.3, 6);
  const edge = random.logUniform(10, 100);
  return (at) => clamp((half - Math.abs(at - middle)) / edge, 0, 1);
}
