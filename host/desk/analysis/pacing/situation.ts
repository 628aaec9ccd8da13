// The running state that the rules consult. Where the record does not show a setting, each
// variable takes the value that is kindest to the pacemaker.

import type { Beat } from "../../../card/beats.js";
import type { Features } from "./features/features.js";
import type { Inference } from "./inference.js";
import { type Programming, paces, senses, tracks } from "./programming.js";
import type { Situation } from "./rules/conditions.js";
import type { State, Trait } from "./rules/language.js";
import { heldShortMs, sensedEarlyMs } from "./sensing.js";
import { LONGEST_CYCLE_SECONDS } from "./timing.js";

/** The mean RR interval follows about this many beats. */
const MEAN_BEATS = 16;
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
/** A sensor's rate holds for about this long. */
const SENSOR_SECONDS = 5;
/** The sleep rate may be in force unless cycles this near the lower rate lie this near on both sides. */
const AWAKE = { share: 1.02, seconds: 10 };

export interface Evidence {
  readonly beats: readonly Beat[];
  readonly inferred: Inference;
  readonly given: Programming | undefined;
  readonly arePulsesDependable: boolean;
  readonly features: Features;
  readonly upstrokesMs: ReadonlyMap<number, number>;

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
  const { paced, pacedEnds } = inferred.cycles;
  const seenLowerMs = 1000 * inferred.lowerSeconds;
  const lowerMs = millisOf(given?.lowerRateBpm) || seenLowerMs;
  const isFixedRate = given && !given.hasRateResponse && !tracks(given.mode);
  const upperMs =
    millisOf(given?.upperRateBpm) || (isFixedRate && millisOf(given.lowerRateBpm)) || FASTEST_MS;
  const sensorMs = 1000 * inferred.sensorSeconds || (given?.hasRateResponse ? upperMs : Number.NaN);
  const restingMs = Math.min(lowerMs, seenLowerMs || Infinity);
  const afterSenseMs = millisOf(given?.hysteresisBpm) || 1000 * inferred.afterSenseSeconds;
  const avMs = given?.avDelayMs ?? (1000 * inferred.avSeconds || UNSEEN_MS.av);
  const waitsForConduction = features.has("managed-ventricular-pacing", "av-search");
  const sleepMs = 1000 * features.sleepSeconds;
  const awake = pacedEnds.filter((_, at) => sleepMs && 1000 * paced[at] <= AWAKE.share * lowerMs);
  const featureSecondsAt = features.escapes();
  const trackingMs =
    millisOf(given?.upperRateBpm) || Math.min(1000 * inferred.trackedSeconds, NOMINAL_TRACKING_MS);
  const shownEarlyMs = [lowerMs - afterSenseMs, heldShortMs(inferred.loneWaitsSeconds, trackingMs)];
  const state: State = {
    meanRrMs: Number.NaN,
    recentPacedMs: 1000 * LONGEST_CYCLE_SECONDS,
    noiseMv: 0,
    lowerMs,
    upperMs,
    trackingMs,
    escapeMs: restingMs,
    afterSenseMs,
    avMs: waitsForConduction ? Math.max(avMs, UNSEEN_MS.av) : avMs,
    conductionMs: 1000 * inferred.conductionSeconds || UNSEEN_MS.conduction,
    evokedMs: 1000 * inferred.evokedSeconds || UNSEEN_MS.evoked,
    sensedEarlyMs: Number.NaN,
  };
  let beat = 1;
  let cycle = 0;
  let woken = 0;

  const mayBeAsleep = (seconds: number): boolean => {
    while (awake[woken] <= seconds) woken++;
    return (
      sleepMs > 0 &&
      !(Math.max(seconds - awake[woken - 1], awake[woken] - seconds) <= AWAKE.seconds)
    );
  };

  /** The shorter of the paced cycles to either side, or the shortest of all if neither is near. */
  const sensorMsAt = (seconds: number): number => {
    while (pacedEnds[cycle] < seconds) cycle++;
    const near = (at: number): number =>
      Math.abs(pacedEnds[at] - seconds) <= SENSOR_SECONDS ? 1000 * paced[at] : Infinity;
    const nearestMs = Math.min(near(cycle - 1), near(cycle));
    return nearestMs === Infinity ? sensorMs : nearestMs;
  };

  return {
    mode: given?.mode ?? inferred.mode,
    traits: traitsOf(evidence),
    stateAt(seconds) {
      for (; beat < beats.length && beats[beat].seconds <= seconds; beat++) {
        state.recentPacedMs = 1000 * recentPacedSeconds(beats, beat);
        const upstrokeMs = evidence.upstrokesMs.get(beats[beat].seconds);
        state.sensedEarlyMs = sensedEarlyMs(beats[beat], upstrokeMs, shownEarlyMs);
        const rrSeconds = beats[beat].seconds - beats[beat - 1].seconds;
        if (rrSeconds > LONGEST_CYCLE_SECONDS) continue;
        const mean = state.meanRrMs || 1000 * rrSeconds;
        state.meanRrMs = mean + (1000 * rrSeconds - mean) / Math.min(beat, MEAN_BEATS);
      }
      state.noiseMv = evidence.noiseMvAt(seconds);
      state.lowerMs =
        lowerMs || Math.max(UNSEEN_LOWER.rrFactor * state.meanRrMs, UNSEEN_LOWER.leastMs);
      state.afterSenseMs = afterSenseMs || UNSEEN_HYSTERESIS * lowerMs || state.lowerMs;
      state.escapeMs = sensorMs
        ? Math.min(sensorMsAt(seconds), restingMs || Infinity)
        : restingMs || state.meanRrMs;
      state.escapeMs = Math.min(state.escapeMs, 1000 * featureSecondsAt(seconds));
      if (mayBeAsleep(seconds)) {
        state.lowerMs = sleepMs;
        state.afterSenseMs = Math.max(state.afterSenseMs, sleepMs);
      }
      return state;
    },
  };
}
