// Tells a pacemaker's pulses from chance: they keep step with the beats, or with one another.

import type { Beat } from "../../card/beats.js";
import { CONDUCTED_SECONDS, indexFrom, LONGEST_CYCLE_SECONDS, type Timed } from "./timing.js";

/** A spike nearer than this to an R peak may be the QRS's own sharpest part. */
const MIN_LATENCY_SECONDS = 0.014;
/** Of the beats to either side, this many must have a pulse as far ahead of them. */
const STEP = { beats: 5, needed: 3, toleranceSeconds: 0.018 };
/** A pacemaker's clock is exact; the pace channel gives each end of an interval to a period. */
const CLOCK_TOLERANCE_SECONDS = 0.009;
const SHORTEST_CYCLE_SECONDS = 0.3;
/** The pulse a cycle away is among the nearest three: atrial, right and left ventricular. */
const PULSES_PER_CYCLE = 3;

function hasNear(pulses: readonly Timed[], seconds: number, toleranceSeconds: number): boolean {
  const nearest = pulses[indexFrom(pulses, seconds - toleranceSeconds)];
  return nearest !== undefined && nearest.seconds <= seconds + toleranceSeconds;
}

/** Whether a beat follows `seconds` as the beats round it follow others of `pulses`. */
export function leadsBeats(
  seconds: number,
  pulses: readonly Timed[],
  beats: readonly Beat[],
): boolean {
  const own = indexFrom(beats, seconds - MIN_LATENCY_SECONDS);
  const latency = (beats[own]?.seconds ?? Infinity) - seconds;
  if (latency < MIN_LATENCY_SECONDS || latency > CONDUCTED_SECONDS) return false;
  const near = beats.slice(Math.max(own - STEP.beats, 0), own + STEP.beats + 1);
  const led = near.filter(
    (beat) => beat !== beats[own] && hasNear(pulses, beat.seconds - latency, STEP.toleranceSeconds),
  );
  return led.length >= STEP.needed;
}

/** Whether `seconds` and two of `pulses` make three in a row at one interval. */
export function keepsTime(seconds: number, pulses: readonly Timed[]): boolean {
  const before = indexFrom(pulses, seconds - SHORTEST_CYCLE_SECONDS);
  const after = indexFrom(pulses, seconds + SHORTEST_CYCLE_SECONDS);
  return [
    ...pulses.slice(Math.max(before - PULSES_PER_CYCLE, 0), before),
    ...pulses.slice(after, after + PULSES_PER_CYCLE),
  ].some((neighbour) => {
    const interval = neighbour.seconds - seconds;
    return (
      Math.abs(interval) <= LONGEST_CYCLE_SECONDS &&
      (hasNear(pulses, seconds + 2 * interval, CLOCK_TOLERANCE_SECONDS) ||
        hasNear(pulses, seconds - interval, CLOCK_TOLERANCE_SECONDS))
    );
  });
}
