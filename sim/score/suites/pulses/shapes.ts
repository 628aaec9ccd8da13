// Pulses of many makes, to try the firmware on more than the virtual patient's own.

import type { Random } from "../../../../host/base/random.js";
import { decayingJump, pulseTransients } from "../../../patient/pulse.js";
import type { Transient } from "../../../patient/stimulus.js";

export const AMPLITUDES_MV = [2, 5, 20, 100, 700] as const;
export const WIDTHS_MS = [0.1, 0.2, 0.4, 1, 2] as const;

/** An exponential by its time constant or cut short at its length; a level or a ramp of a length. */
export const TAILS = ["none", "exponential", "cut exponential", "level", "ramp"] as const;
export type TailKind = (typeof TAILS)[number];

export interface Make {
  /** Signed, in the strongest lead. */
  readonly millivolts: number;
  readonly widthMs: number;
  readonly riseMicros: number;
  readonly droop: number;
  /** The leading edge's overshoot, as a share of the pulse. */
  readonly overshoot: number;
  readonly tail: TailKind;
  readonly tailMs: number;
  /** The share of the pulse's charge that the tail returns. */
  readonly recharge: number;
  readonly gapMs: number;
  readonly gains: readonly number[];
}

const TAIL_MS = [4, 100] as const;
const CONSTANTS_IN_A_CUT_TAIL = 4;
const OVERSHOOT_SECONDS = 50e-6;
/** A ramp is the start of an exponential this many times as long, which bends it by under 0.1%. */
const RAMP_STRETCH = 200;

/** One lead has all of the pulse. The others have none of it, or a part of either sign. */
function randomGains(random: Random, leads: number): number[] {
  const strongest = Math.floor(random.uniform(0, leads));
  const isAlone = random.uniform() < 0.25;
  return Array.from({ length: leads }, (_, lead) =>
    lead === strongest ? 1 : isAlone ? 0 : random.uniform(-0.8, 0.8),
  );
}

export function randomMake(random: Random, leads: number): Make {
  const sometimes = (value: number): number => (random.uniform() < 0.3 ? value : 0);
  const widthMs = random.pick(WIDTHS_MS);
  return {
    millivolts: random.pick(AMPLITUDES_MV) * random.pick([1, -1]),
    widthMs,
    riseMicros: random.logUniform(10, Math.min(200, widthMs * 500)),
    droop: random.uniform(0, Math.min(0.6, widthMs)),
    overshoot: sometimes(random.uniform(0, 0.25)),
    tail: random.pick(TAILS),
    tailMs: random.logUniform(...TAIL_MS),
    recharge: random.uniform() < 0.5 ? 1 : random.uniform(0.1, 1),
    gapMs: sometimes(random.uniform(0, 2)),
    gains: randomGains(random, leads),
  };
}

function tailOf(startSeconds: number, make: Make): Transient[] {
  const { gains, tail } = make;
  const lengthSeconds = make.tailMs / 1000;
  const meanMv =
    (-make.recharge * make.millivolts * (1 - make.droop / 2) * make.widthMs) / make.tailMs;
  const piece = (millivolts: number, decaySeconds: number): Transient => ({
    startSeconds,
    lengthSeconds,
    decaySeconds,
    millivolts: gains.map((gain) => gain * millivolts),
  });
  if (tail === "exponential") return [decayingJump(startSeconds, meanMv, lengthSeconds, gains)];
  if (tail === "cut exponential")
    return [piece(CONSTANTS_IN_A_CUT_TAIL * meanMv, lengthSeconds / CONSTANTS_IN_A_CUT_TAIL)];
  if (tail === "level") return [piece(meanMv, Infinity)];
  if (tail === "none") return [];
  const wholeMv = (2 * meanMv) / -Math.expm1(-1 / RAMP_STRETCH);
  return [piece(wholeMv, RAMP_STRETCH * lengthSeconds), piece(2 * meanMv - wholeMv, Infinity)];
}

export function transientsOf(seconds: number, make: Make): Transient[] {
  return [
    ...pulseTransients(seconds, { ...make, polarity: "bipolar", recharge: 0 }, make.gains),
    decayingJump(seconds, make.overshoot * make.millivolts, OVERSHOOT_SECONDS, make.gains),
    ...tailOf(seconds + (make.widthMs + make.gapMs) / 1000, make),
  ];
}

/** A train of ventilation pulses, about 20 a second, of one phase or two. */
export function ventilationOf(random: Random, leads: number, seconds: number): Transient[] {
  const lengthSeconds = random.uniform(15e-6, 50e-6);
  const millivolts = random.uniform(0.5, 4);
  const intervalSeconds = random.uniform(0.045, 0.055);
  const signs = random.pick([[1], [1, -1]]);
  const gains = randomGains(random, leads);
  return Array.from({ length: Math.floor(seconds / intervalSeconds) }, (_, at) =>
    signs.map((sign, phase) => ({
      startSeconds: (at + 0.5) * intervalSeconds + phase * lengthSeconds,
      lengthSeconds,
      decaySeconds: Infinity,
      millivolts: gains.map((gain) => sign * gain * millivolts),
    })),
  ).flat();
}
