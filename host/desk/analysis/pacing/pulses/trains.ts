// Tells a pacemaker's pulses from chance: they keep step with the beats, or with one another.

import { indexFrom, type Timed } from "../../../../base/search.js";
import type { Beat } from "../../../../card/beats.js";
import {
  CONDUCTED_SECONDS,
  firstWithin,
  LONGEST_CYCLE_SECONDS,
  ON_PEAK_SECONDS,
  SHORTEST_CYCLE_SECONDS,
} from "../timing.js";

/** Of the beats to either side, this many must have a pulse as far ahead of them. */
const STEP = { beats: 5, needed: 3, toleranceSeconds: 0.018 };
/** A pacemaker's clock is exact; the pace channel gives each end of an interval to a period. */
const CLOCK_TOLERANCE_SECONDS = 0.009;
/** The pulse a cycle away is among the nearest three: atrial, right and left ventricular. */
const PULSES_PER_CYCLE = 3;

/** Whether a beat follows `seconds` as the beats round it follow others of `pulses`. */
export function leadsBeats(
  seconds: number,
  pulses: readonly Timed[],
  beats: readonly Beat[],
): boolean {
  const own = indexFrom(beats, seconds - ON_PEAK_SECONDS);
  const latency = (beats[own]?.seconds ?? Infinity) - seconds;
  if (latency < ON_PEAK_SECONDS || latency > CONDUCTED_SECONDS) return false;
  const round = beats.slice(Math.max(own - STEP.beats, 0), own + STEP.beats + 1);
  const led = round.filter(
    (beat) =>
      beat !== beats[own] && firstWithin(pulses, beat.seconds - latency, STEP.toleranceSeconds),
  );
  return led.length >= STEP.needed;
}

/** Whether `seconds` and three of `pulses` make four in a row at one interval. */
export function keepsTime(seconds: number, pulses: readonly Timed[]): boolean {
  const before = indexFrom(pulses, seconds - SHORTEST_CYCLE_SECONDS);
  const after = indexFrom(pulses, seconds + SHORTEST_CYCLE_SECONDS);
  return [
    ...pulses.slice(Math.max(before - PULSES_PER_CYCLE, 0), before),
    ...pulses.slice(after, after + PULSES_PER_CYCLE),
  ].some((neighbour) => {
    const interval = neighbour.seconds - seconds;
    if (Math.abs(interval) > LONGEST_CYCLE_SECONDS) return false;
    // Each step is taken from the pulse last found, so that the errors do not add up.
    const follow = (from: number, step: number, wanted: number): number => {
      const found = firstWithin(pulses, from + step, CLOCK_TOLERANCE_SECONDS);
      return found && wanted > 0 ? 1 + follow(found.seconds, step, wanted - 1) : 0;
    };
    return follow(neighbour.seconds, interval, 2) + follow(seconds, -interval, 2) >= 2;
  });
}
