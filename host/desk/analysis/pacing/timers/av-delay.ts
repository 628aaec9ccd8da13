// The paced AV delay, which many devices shorten as the rate rises.

import { commonest } from "../../../../base/lists.js";
import { clamp } from "../../../../base/numbers.js";
import { indexFrom } from "../../../../base/search.js";
import { median } from "../../../../base/statistics.js";
import type { Beat } from "../../../../card/beats.js";
import { avOf, type PacedCycle } from "../paced-cycles.js";

/** Medtronic's safety and backup pulses have these delays, which are seldom the programmed one. */
export const SAFETY_SECONDS = 0.11;
export const BACKUP_AV_SECONDS = 0.08;
const STEP_SECONDS = 0.005;
/** Cycles are gathered by their rate, and a class needs so many that agree. */
const RATES = { stepBpm: 5, cycles: 3, beats: 4 };
/** A delay adapts if so many classes lie this near a line that falls by so much. */
const LINE = { classes: 3, nearSeconds: 0.012, fallSeconds: 0.015 };
const LONGEST_SECONDS = 0.35;

/** In seconds, and `NaN` if the record never shows it. */
export interface AvDelay {
  /** At the slowest rate that shows it. */
  readonly resting: number;
  readonly adapts: boolean;
  atTime(seconds: number): number;
}

/** The mean rate of the last few beats, which the device goes by as well. */
function bpmAt(beats: readonly Beat[], seconds: number): number {
  const last = Math.min(Math.max(indexFrom(beats, seconds) - 1, RATES.beats), beats.length - 1);
  return (60 * RATES.beats) / (beats[last]?.seconds - beats[last - RATES.beats]?.seconds);
}

function usualOf(delays: readonly number[]): number {
  const steps = delays.map((delay) => Math.round(delay / STEP_SECONDS));
  const without = (...odd: number[]): number[] =>
    steps.filter((step) => odd.every((delay) => step !== Math.round(delay / STEP_SECONDS)));
  const step = Number(
    commonest(without(SAFETY_SECONDS, BACKUP_AV_SECONDS)) ?? commonest(without(BACKUP_AV_SECONDS)),
  );
  return median(delays.filter((delay) => Math.abs(delay / STEP_SECONDS - step) <= 1.5));
}

export function steadyAvDelay(seconds: number): AvDelay {
  return { resting: seconds, adapts: false, atTime: () => seconds };
}

/** The line is Theil and Sen's, through the usual delay of each class of rate. */
export function fitAvDelay(cycles: readonly PacedCycle[], beats: readonly Beat[]): AvDelay {
  const pairs = cycles.filter((cycle) => avOf(cycle) > 0);
  const classes = new Map<number, number[]>();
  for (const cycle of pairs) {
    const bpm = RATES.stepBpm * Math.round(bpmAt(beats, cycle.atrial) / RATES.stepBpm);
    if (bpm > 0 && !classes.get(bpm)?.push(avOf(cycle))) classes.set(bpm, [avOf(cycle)]);
  }
  const points = [...classes]
    .filter(([, delays]) => delays.length >= RATES.cycles)
    .map(([bpm, delays]) => ({ bpm, av: usualOf(delays) }))
    .filter(({ av }) => av > 0)
    .sort((a, b) => a.bpm - b.bpm);
  const slope = median(
    points.flatMap((a, at) => points.slice(at + 1).map((b) => (b.av - a.av) / (b.bpm - a.bpm))),
  );
  const level = median(points.map(({ bpm, av }) => av - slope * bpm));
  const near = points.filter(
    ({ bpm, av }) => Math.abs(level + slope * bpm - av) <= LINE.nearSeconds,
  );
  const [slowest, fastest] = [near[0], near[near.length - 1]];
  if (near.length < LINE.classes || !(slowest.av - fastest.av >= LINE.fallSeconds))
    return steadyAvDelay(usualOf(pairs.map(avOf)));
  // Beyond the rates that show it, the line goes on, unless slower cycles show it to level off.
  const longest = points[0] === slowest ? LONGEST_SECONDS : Math.max(points[0].av, slowest.av);
  const atRate = (bpm: number): number =>
    clamp(level + slope * bpm, BACKUP_AV_SECONDS, longest) || slowest.av;
  return {
    resting: points[0].av,
    adapts: true,
    atTime: (seconds) => atRate(bpmAt(beats, seconds)),
  };
}
