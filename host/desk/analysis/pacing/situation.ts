// The running state that the rules consult. Where the record does not show a setting, each
// variable takes the value that is kindest to the pacemaker.

import { absent, median } from "../../../base/statistics.js";
import type { Beat } from "../../../card/beats.js";
import type { BeatMarks } from "../network/peaks.js";
import type { Features } from "./features/features.js";
import { type Programming, paces, senses, tracks } from "./programming.js";
import type { Situation } from "./rules/conditions.js";
import type { State, Trait } from "./rules/language.js";
import type { Timers } from "./timers/fit.js";
import { SAME_SHARE } from "./timers/lower-rate.js";
import { heldShortMs, sensedEarlyMs } from "./timers/sensing.js";
import { LONGEST_CYCLE_SECONDS } from "./timing.js";

/** The mean RR interval follows about this many beats. */
const MEAN_BEATS = 16;
/** And the median this many, so that two loops of nine do not move it. */
const MEDIAN_BEATS = 48;
/** How many beats ago the recent ones are. The last few may belong to what is being judged. */
const RECENT_BEATS = { first: 16, last: 3 };
/** No pacemaker is programmed above 180 a minute. */
const FASTEST_MS = 333;
/** Makers ship with tracking up to 120 or 130 a minute, which stands unless the record is faster. */
const NOMINAL_TRACKING_MS = 460;
/** Hysteresis that has not been seen may still be there, down to 40 a minute from 60. */
const UNSEEN_HYSTERESIS = 1.4;
/** With the lower rate unseen, this puts a failure to pace at the bedside's 1.75 mean RR. */
const UNSEEN_LOWER = { rrFactor: 1.4, leastMs: 960 };
/** The longest delays that are common. */
const UNSEEN_MS = { av: 300, conduction: 300, evoked: 200 };
/**
 * A cycle may outlast an exact clock by this much: after a tracked P wave, some devices time the next
 * from the atrium. Where the clock is not known as well, or a feature may stretch it, by the second.
 */
const OVERDUE = { exactMs: 110, share: 0.2, ms: 60 };
/** The sleep rate may be in force unless cycles this near the lower rate lie this near on both sides. */
const AWAKE = { share: 1.02, seconds: 10 };

export interface Evidence {
  readonly beats: readonly Beat[];
  readonly inferred: Timers;
  readonly given: Programming | undefined;
  readonly arePulsesDependable: boolean;
  readonly features: Features;
  readonly marks: BeatMarks;

  noiseMvAt(seconds: number): number;
}

function millisOf(bpm: number | undefined): number {
  return 60_000 / (bpm ?? Number.NaN);
}

/** The shortest interval between two paced beats in the `RECENT_BEATS` before the one at `last`. */
function recentPacedSeconds(beats: readonly Beat[], last: number): number {
  let shortest = LONGEST_CYCLE_SECONDS;
  for (let at = Math.max(last - RECENT_BEATS.first, 1); at <= last - RECENT_BEATS.last; at++)
    if (beats[at].label === "/" && beats[at - 1].label === "/")
      shortest = Math.min(shortest, beats[at].seconds - beats[at - 1].seconds);
  return shortest;
}

function traitsOf({ given, inferred, arePulsesDependable }: Evidence): Set<Trait> {
  const mode = given?.mode ?? inferred.mode;
  if (!mode) return new Set();
  const holds: Record<Trait, boolean> = {
    "paces-atrium": paces(mode, "atrial"),
    "paces-ventricle": paces(mode, "ventricular"),
    "senses-atrium": senses(mode, "atrial"),
    "senses-ventricle": senses(mode, "ventricular"),
    tracks: tracks(mode),
    "pulses-dependable": arePulsesDependable,
  };
  return new Set((Object.keys(holds) as Trait[]).filter((trait) => holds[trait]));
}

export function situationOf(evidence: Evidence): Situation {
  const { beats, inferred, given, features } = evidence;
  const seenLowerMs = 1000 * inferred.lowerSeconds;
  const lowerMs = millisOf(given?.lowerRateBpm) || seenLowerMs;
  const isFixedRate = given && !given.hasRateResponse && !tracks(given.mode);
  const upperMs =
    millisOf(given?.upperRateBpm) || (isFixedRate && millisOf(given.lowerRateBpm)) || FASTEST_MS;
  const sensorMs = 1000 * inferred.sensorSeconds || (given?.hasRateResponse ? upperMs : Number.NaN);
  const restingMs = Math.min(lowerMs, seenLowerMs || Infinity);
  const afterSenseMs = millisOf(given?.hysteresisBpm) || 1000 * inferred.afterSenseSeconds;
  const waitsForConduction = features.has("managed-ventricular-pacing", "av-search");
  const sleepMs = 1000 * features.sleepSeconds;
  const isExact =
    Math.abs(lowerMs - seenLowerMs) < SAME_SHARE * lowerMs &&
    inferred.isExact &&
    !waitsForConduction &&
    !inferred.hasHysteresis;
  const awake = inferred.expiries.flatMap(({ seconds, interval, after }) =>
    sleepMs && after !== "beat" && 1000 * interval <= AWAKE.share * lowerMs ? seconds : [],
  );
  const featureSecondsAt = features.escapes();
  const trackingMs =
    millisOf(given?.upperRateBpm) || Math.min(1000 * inferred.trackedSeconds, NOMINAL_TRACKING_MS);
  const shownEarlyMs = [lowerMs - afterSenseMs, heldShortMs(inferred.loneWaitsSeconds, trackingMs)];
  const state: State = {
    meanRrMs: Number.NaN,
    medianRrMs: Number.NaN,
    recentPacedMs: 1000 * LONGEST_CYCLE_SECONDS,
    noiseMv: 0,
    lowerMs,
    longestMs: Number.NaN,
    upperMs,
    trackingMs,
    escapeMs: restingMs,
    afterSenseMs,
    avMs: Number.NaN,
    conductionMs: 1000 * inferred.conductionSeconds || UNSEEN_MS.conduction,
    evokedMs: 1000 * inferred.evokedSeconds || UNSEEN_MS.evoked,
    sensedEarlyMs: Number.NaN,
  };
  let beat = 1;
  let lastRrMs = Number.NaN;
  const lastRrs = absent(MEDIAN_BEATS);
  let woken = 0;

  const mayBeAsleep = (seconds: number): boolean => {
    while (awake[woken] <= seconds) woken++;
    return (
      sleepMs > 0 &&
      !(Math.max(seconds - awake[woken - 1], awake[woken] - seconds) <= AWAKE.seconds)
    );
  };

  return {
    mode: given?.mode ?? inferred.mode,
    traits: traitsOf(evidence),
    stateAt(seconds) {
      for (; beat < beats.length && beats[beat].seconds <= seconds; beat++) {
        state.recentPacedMs = 1000 * recentPacedSeconds(beats, beat);
        state.sensedEarlyMs = sensedEarlyMs(beats[beat], evidence.marks, shownEarlyMs);
        const rrSeconds = beats[beat].seconds - beats[beat - 1].seconds;
        lastRrMs = 1000 * rrSeconds;
        if (rrSeconds > LONGEST_CYCLE_SECONDS) continue;
        lastRrs[beat % lastRrs.length] = lastRrMs;
        state.medianRrMs = median(lastRrs);
        const mean = state.meanRrMs || 1000 * rrSeconds;
        state.meanRrMs = mean + (1000 * rrSeconds - mean) / Math.min(beat, MEAN_BEATS);
      }
      state.noiseMv = evidence.noiseMvAt(seconds);
      state.lowerMs =
        lowerMs || Math.max(UNSEEN_LOWER.rrFactor * state.meanRrMs, UNSEEN_LOWER.leastMs);
      state.afterSenseMs = afterSenseMs || UNSEEN_HYSTERESIS * lowerMs || state.lowerMs;
      state.escapeMs = sensorMs
        ? Math.min(1000 * inferred.nearSeconds(seconds) || sensorMs, restingMs || Infinity)
        : restingMs || state.meanRrMs;
      const smoothedMs = inferred.smoothing * lastRrMs || Infinity;
      state.escapeMs = Math.min(state.escapeMs, smoothedMs, 1000 * featureSecondsAt(seconds));
      const avMs = given?.avDelayMs ?? (1000 * inferred.avDelay.atTime(seconds) || UNSEEN_MS.av);
      state.avMs = waitsForConduction ? Math.max(avMs, UNSEEN_MS.av) : avMs;
      if (mayBeAsleep(seconds)) {
        state.lowerMs = sleepMs;
        state.afterSenseMs = Math.max(state.afterSenseMs, sleepMs);
      }
      const looseMs = OVERDUE.share * state.lowerMs + OVERDUE.ms;
      state.longestMs = state.lowerMs + (isExact ? OVERDUE.exactMs : looseMs);
      return state;
    },
  };
}
