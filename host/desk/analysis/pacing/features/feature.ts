// What every recogniser of a sound pacemaker's features takes and gives.

import { indexFrom } from "../../../../base/search.js";
import { median } from "../../../../base/statistics.js";
import type { Beat } from "../../../../card/beats.js";
import type { CardEvent, Span } from "../../../../card/events.js";
import type { SpanSet } from "../../spans.js";
import type { Observation } from "../observations.js";
import { hasAtrial, type PacedCycle } from "../paced-cycles.js";
import type { Programming } from "../programming.js";

/** A pacemaker's clock repeats an interval to within this; a conducted beat adds a little. */
export const CLOCK_SECONDS = { exact: 0.003, steady: 0.008 };
const LEAST_INTERVALS = 3;
/** Medtronic's devices go over to VVI at this rate when they are due for replacement. */
export const REPLACEMENT_BPM = 65;

/** Cycles at one interval. `first` and `last` are the places of its first and last pulses. */
export interface Plateau extends Span {
  readonly first: number;
  readonly last: number;
  readonly interval: number;
  readonly isAtrial: boolean;
  /** Whether it keeps time better than a sinus node can. */
  readonly isExact: boolean;
}

export interface Timing {
  readonly cycles: readonly PacedCycle[];
  readonly plateaus: readonly Plateau[];
  readonly beats: readonly Beat[];
  readonly given: Programming | undefined;
  /** Atrial fibrillation and flutter. */
  readonly fibrillation: SpanSet;
}

/** A span in which a feature was at work. */
export interface Feature extends Span {
  readonly type: Observation;
  /** The findings that it accounts for, where they lie within it. */
  readonly explains: readonly string[];
  /** Whether the programmed timing goes on in it, so that its cycles still show the settings. */
  readonly keepsTiming?: boolean;
  /** The shortest escape interval in it, if that is not the programmed one. */
  readonly escapeSeconds?: number;
}

export const TOO_FAST = ["pacing-above-upper-rate", "pacemaker-mediated-tachycardia"];

export function explains(feature: Feature, { type, startSeconds, endSeconds }: CardEvent): boolean {
  const reach = type === "failure-to-pace" ? endSeconds : startSeconds;
  return (
    feature.explains.includes(type) &&
    startSeconds >= feature.startSeconds &&
    reach <= feature.endSeconds
  );
}

export function lowerSecondsOf(given: Programming | undefined): number {
  return 60 / (given?.lowerRateBpm ?? Number.NaN);
}

export function isAtRate(interval: number, bpm: number): boolean {
  return Math.abs(interval - 60 / bpm) <= CLOCK_SECONDS.exact;
}

/** The intervals between the `count` beats before `seconds`, or after it if `count` is negative. */
export function intervalsNear(beats: readonly Beat[], seconds: number, count: number): number[] {
  const next = indexFrom(beats, seconds);
  const near =
    count > 0 ? beats.slice(Math.max(next - count, 0), next) : beats.slice(next, next - count);
  return near.slice(1).map((beat, at) => beat.seconds - near[at].seconds);
}

export function plateausOf(cycles: readonly PacedCycle[]): Plateau[] {
  const plateaus: Plateau[] = [];
  for (let first = 0, last = 0; first + 1 < cycles.length; first = Math.max(last, first + 1)) {
    const isAtrial = hasAtrial(cycles[first]);
    let [least, most] = [Infinity, 0];
    for (last = first; last + 1 < cycles.length; last++) {
      const { interval } = cycles[last + 1];
      const [low, high] = [Math.min(least, interval), Math.max(most, interval)];
      // A clock that has been exact does not begin to waver.
      const isExact = last - first > LEAST_INTERVALS && most - least <= CLOCK_SECONDS.exact / 3;
      const allowed = CLOCK_SECONDS[isExact ? "exact" : "steady"];
      if (!(high - low <= allowed) || hasAtrial(cycles[last + 1]) !== isAtrial) break;
      [least, most] = [low, high];
    }
    if (last - first < LEAST_INTERVALS) continue;
    const intervals = cycles.slice(first + 1, last + 1).map((cycle) => cycle.interval);
    const interval = median(intervals);
    const isExact =
      median(intervals.map((one) => Math.abs(one - interval))) <= CLOCK_SECONDS.exact / 10;
    const [startSeconds, endSeconds] = [cycles[first].seconds, cycles[last].seconds];
    plateaus.push({ first, last, interval, isAtrial, isExact, startSeconds, endSeconds });
  }
  return plateaus;
}
