// One model of the pacemaker's timers, fitted to all that it did.

import { indexFrom } from "../../../../base/search.js";
import { median, quantileOf } from "../../../../base/statistics.js";
import type { Beat } from "../../../../card/beats.js";
import type { SpanSet } from "../../spans.js";
import { hasVentricular, latencyOf, type PacedCycle } from "../paced-cycles.js";
import type { Mode, PacedChamber } from "../programming.js";
import { LONGEST_CYCLE_SECONDS } from "../timing.js";
import { type AvDelay, fitAvDelay } from "./av-delay.js";
import { type Escape, fitEscape } from "./escape.js";
import { type Expiry, expiriesOf, intervalsOf } from "./expiries.js";
import { lowerIntervalOf, SAME_SHARE } from "./lower-rate.js";
import { isTracking, LONE_CYCLES, modeOf } from "./mode.js";

/** A peak needs this many cycles: more where the sinus node may give a few alike by chance. */
const PEAK_CYCLES = { fixed: 3, tracking: 6 };
/** Hysteresis lengthens the wait by a factor in this range: from 60 a minute, to 56 or to 37. */
const HYSTERESIS = { least: 1.07, most: 1.6, spreadSeconds: 0.05 };
/** A clock holds its interval to within this. So many cycles must show that it does. */
const HELD_SECONDS = 0.003;
const EXACT_CYCLES = 12;
/** From a sensed P wave to its R peak is about this much less than from an atrial pulse. */
const ATRIAL_LATENCY_SECONDS = 0.06;

/** Times are in seconds, and `NaN` where the record does not show them. */
export interface Timers extends Escape {
  readonly mode: Mode | undefined;
  readonly lowerSeconds: number;
  /** Whether enough cycles keep that interval as only a clock can. */
  readonly isExact: boolean;
  readonly avDelay: AvDelay;
  /** The wait after a sensed beat. */
  readonly afterSenseSeconds: number;
  readonly hasHysteresis: boolean;
  /** The shortest cycle that ended with a lone ventricular pulse, or `Infinity`. */
  readonly trackedSeconds: number;
  /** From each beat of the heart's own to a lone ventricular pulse that came next. */
  readonly loneWaitsSeconds: readonly number[];
  /** From a lone pulse in each chamber to its R peak. */
  readonly conductionSeconds: number;
  readonly evokedSeconds: number;
  readonly expiries: readonly Expiry[];
}

export interface Doings {
  readonly cycles: readonly PacedCycle[];
  readonly paced: Readonly<Record<PacedChamber, boolean>>;
  readonly beats: readonly Beat[];
  readonly pWaves: ArrayLike<number>;
  /** Breaks in the signal, and the spans of features that leave the programmed timing. */
  readonly unusable: SpanSet;
  /** By how much a pulse's time may be out. */
  readonly jitterSeconds: number;
  readonly isOverdriven: boolean;
}

/** The longest cycle that the clock keeps to. One that it shows exactly stands before the others. */
function lowerOf(expiries: readonly Expiry[], followsAtria: boolean): number {
  const paced = intervalsOf(expiries, "paced");
  if (followsAtria) {
    const ceiling = lowerIntervalOf(paced, PEAK_CYCLES.tracking, false);
    // A ceiling that the sinus rhythm often passes is the sinus rhythm's own.
    return quantileOf(paced, 0.9) > (1 + SAME_SHARE) * ceiling ? Number.NaN : ceiling;
  }
  const [exact, conducted, tracked] = (["paced", "conducted", "tracked"] as const).map((after) =>
    lowerIntervalOf(intervalsOf(expiries, after), PEAK_CYCLES.fixed, true),
  );
  // A patient may conduct at rest, and need the ventricular pulse only in exercise.
  // And hysteresis only lengthens the wait after a beat, so a longer cycle has a missed beat in it.
  const wait = quantileOf(intervalsOf(expiries, "beat"), 0.9) || Infinity;
  const others = Math.max(conducted || 0, tracked < HYSTERESIS.least * wait ? tracked : 0);
  if (others > (1 + 2 * SAME_SHARE) * exact) return others;
  // A device that senses poorly shows its clock across the beats that it ignores.
  const across = expiries.map((one) => one.across).filter((it) => it <= LONGEST_CYCLE_SECONDS);
  return (
    exact ||
    others ||
    median(intervalsOf(expiries, "paced", "conducted", "tracked")) ||
    lowerIntervalOf(across, PEAK_CYCLES.tracking, true)
  );
}

/** Overdrive seldom lets the rate come all the way down, so its slowest step must stand for the lower rate. */
function slowestHeld(expiries: readonly Expiry[]): number {
  const paced = intervalsOf(expiries, "paced");
  const isHeld = (at: number): boolean => Math.abs(paced[at] - paced[at - 1]) < HELD_SECONDS;
  return quantileOf(
    paced.filter((_, at) => isHeld(at) && isHeld(at - 1)),
    1,
  );
}

export function fitTimers(doings: Doings): Timers {
  const { cycles, paced, beats, unusable } = doings;
  const usual = cycles.filter(({ seconds }) => !unusable.touches(seconds));
  const avDelay = fitAvDelay(usual, beats);
  const conductionSeconds = median(
    usual.flatMap((cycle) =>
      hasVentricular(cycle) ? [] : Number(cycle.beat?.seconds) - cycle.atrial,
    ),
  );
  const beforeAt = (seconds: number): number =>
    seconds - beats[indexFrom(beats, seconds) - 1]?.seconds;
  const isDual = paced.atrial && paced.ventricular;
  const lone = expiriesOf(cycles, "ventricular", unusable, beforeAt);
  const expiries = paced.atrial
    ? expiriesOf(cycles, "atrial", unusable, beforeAt, isDual ? avDelay : undefined)
    : lone;
  const loneIntervals = intervalsOf(lone, "paced");
  const followsAtria = !paced.atrial && isTracking(lone, doings.pWaves, doings.jitterSeconds);

  let lowerSeconds = doings.isOverdriven ? slowestHeld(expiries) : lowerOf(expiries, followsAtria);
  const isMostlyLone =
    loneIntervals.length >= Math.max(LONE_CYCLES, intervalsOf(expiries, "paced").length);
  const waitsLonger = median(loneIntervals) > (1 + SAME_SHARE) * lowerSeconds;
  if (isDual && isMostlyLone && waitsLonger) lowerSeconds = Number.NaN;
  const earlySeconds = paced.atrial && !isDual ? conductionSeconds - ATRIAL_LATENCY_SECONDS : 0;
  const waits = intervalsOf(expiries, "beat").map((seconds) => seconds + earlySeconds);
  // A patient who is never paced twice running shows only the wait after a beat.
  if (waits.length === expiries.length && !followsAtria) lowerSeconds ||= median(waits);
  const fullWaits = waits.filter(
    (wait) => wait > 0.85 * lowerSeconds && wait < HYSTERESIS.most * lowerSeconds,
  );
  // A timer's waits agree, and those that a fault has stretched do not.
  const usualWait = quantileOf(fullWaits, 0.7);
  const agreeing = fullWaits.filter(
    (wait) => Math.abs(wait - usualWait) <= HYSTERESIS.spreadSeconds,
  );
  const isLonger = usualWait > HYSTERESIS.least * lowerSeconds;
  const isSetting = !isLonger || agreeing.length >= Math.max(2, fullWaits.length / 3);
  const afterSenseSeconds = isSetting ? usualWait : Number.NaN;
  const [onClock, nearIt] = [HELD_SECONDS + doings.jitterSeconds, SAME_SHARE * lowerSeconds].map(
    (reach) =>
      intervalsOf(expiries, "paced").filter((it) => Math.abs(it - lowerSeconds) <= reach).length,
  );
  const mode = modeOf({ paced, expiries, lone, lowerSeconds, followsAtria });
  return {
    ...fitEscape(expiries, followsAtria ? Number.NaN : lowerSeconds),
    mode,
    lowerSeconds,
    isExact: !followsAtria && onClock >= Math.max(EXACT_CYCLES, nearIt / 2),
    avDelay,
    afterSenseSeconds,
    conductionSeconds,
    evokedSeconds: median(usual.map(latencyOf)),
    expiries,
    trackedSeconds: loneIntervals.reduce((a, b) => Math.min(a, b), Infinity),
    loneWaitsSeconds: intervalsOf(lone, "beat"),
    hasHysteresis: mode?.[1] !== "O" && isLonger && isSetting,
  };
}
