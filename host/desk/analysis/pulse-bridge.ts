// Takes a pacing pulse out of a copy of the record.

import { SLOW_RATE_HZ } from "../../../assembly/contract/signal.js";
import { periodsOf } from "../../card/notes.js";
import type { Pulse } from "../../card/pulses.js";

/** A pulse rings in the converter and trails a tail. Each falls by 1/e in about this long. */
const PULSE_DECAY_MS = { before: 4, after: 7 };
/** What may be left of them: a fraction of the smallest P wave. */
const PULSE_RESIDUE_MV = 0.02;

export type PulseSize = Pick<Pulse, "amplitudeMv" | "widthMs">;

/** A pulse with this charge is erased for as long as a QRS lasts, and its tail may look like one. */
const LARGE_MV_MS = 8;

export function hidesQrs({ amplitudeMv, widthMs }: PulseSize): boolean {
  return Math.abs(amplitudeMv) * widthMs > LARGE_MV_MS;
}

/** The last place before the pulse at `place` that it leaves alone, and the first after. */
export function reachOfPulse(place: number, { amplitudeMv, widthMs }: PulseSize): [number, number] {
  const recordedMv = (Math.abs(amplitudeMv) * widthMs * SLOW_RATE_HZ) / 1000;
  const decays = 1 + Math.log(1 + recordedMv / PULSE_RESIDUE_MV);
  return [
    place - 1 - periodsOf(decays * PULSE_DECAY_MS.before),
    place + 1 + periodsOf(decays * PULSE_DECAY_MS.after),
  ];
}

/** Puts a straight line in place of the pulse at `place`. */
export function bridgePulse(
  samples: Float32Array | Int16Array,
  place: number,
  pulse: PulseSize,
): void {
  const [from, to] = reachOfPulse(place, pulse);
  const slope = (samples[to] - samples[from]) / (to - from);
  for (let at = from + 1; at < to; at++) samples[at] = samples[from] + slope * (at - from);
}
