// Infers how the pacemaker is programmed from what it did.

import type { Timed } from "../../../base/search.js";
import { median, quantile, quantileOf } from "../../../base/statistics.js";
import type { Beat } from "../../../card/beats.js";
import type { Pulse } from "../../../card/pulses.js";
import type { SpanSet } from "../spans.js";
import { type Chambers, opensAvPair } from "./chambers.js";
import { type Cycles, cyclesOf } from "./cycles.js";
import { lowerIntervalOf, PEAK, SAME_SHARE } from "./lower-rate.js";
import type { Mode } from "./programming.js";
import { CONDUCTED_SECONDS, latenciesOf } from "./timing.js";

/** A peak needs this many cycles: more where the sinus node may give a few alike by chance. */
const PEAK_CYCLES = { fixed: 3, tracking: 6 };
/** The sinus node wavers by more than this from beat to beat; a clock or a sensor does not. */
const WAVER_SECONDS = 0.008;
/** No sinus node is as steady as this, whatever may pass for a P wave before each pulse. */
const CLOCK_SECONDS = 0.0003;
/** A tracked P wave peaks this long before the pulse, steadily, in this share of the cycles. */
const TRACKED = { leastSeconds: 0.065, mostSeconds: 0.3, spreadSeconds: 0.03, share: 0.6 };
/** Hysteresis lengthens the wait by a factor in this range: from 60 a minute, to 56 or to 37. */
const HYSTERESIS = { least: 1.07, most: 1.6 };
/** Pacing this much faster than the lower rate, this often, is a sensor's doing. */
const SENSOR = { factor: 0.92, cycles: 4, share: 0.01 };
/** Undersensing comes and goes. Ignoring this many beats, all record long, is a mode. */
const ASYNCHRONOUS = { beats: 15, share: 0.9, spread: 0.6 };
/** A heart may have few beats of its own. Then so many will do, if none is sensed for so long. */
const NEVER_SENSES = { beats: 5, seconds: 480 };
/** So many ventricular pulses with no atrial one show how the atria are followed. */
const LONE_CYCLES = 20;
/** From a sensed P wave to its R peak is about this much less than from an atrial pulse. */
const ATRIAL_LATENCY_SECONDS = 0.06;

/** Times are in seconds, and `NaN` where the record does not show them. */
export interface Inference {
  readonly mode: Mode | undefined;
  readonly lowerSeconds: number;
  readonly avSeconds: number;
  /** The wait after a sensed beat. */
  readonly afterSenseSeconds: number;
  readonly hasHysteresis: boolean;
  /** The shortest cycle that a sensor has asked for. */
  readonly sensorSeconds: number;
  /** The shortest cycle that ended with a lone ventricular pulse, or `Infinity`. */
  readonly trackedSeconds: number;
  /** From each beat of the heart's own to a lone ventricular pulse that came next. */
  readonly loneWaitsSeconds: readonly number[];
  /** From a lone pulse in each chamber to its R peak. */
  readonly conductionSeconds: number;
  readonly evokedSeconds: number;
  readonly cycles: Cycles;
}

/** Whether ventricular pulses follow the atria, by their P waves or by the sinus node's waver. */
function isTracking({ paced, pacedEnds }: Cycles, pWaves: ArrayLike<number>): boolean {
  if (paced.length < 5) return false;
  const bends = paced.slice(2).map((third, at) => Math.abs(third - 2 * paced[at + 1] + paced[at]));
  if (median(bends) > WAVER_SECONDS) return true;
  if (median(bends) < CLOCK_SECONDS) return false;
  let next = 0;
  const delays = pacedEnds.map((seconds) => {
    while (pWaves[next] < seconds - TRACKED.mostSeconds) next++;
    return seconds - pWaves[next];
  });
  const usual = median(delays.filter((delay) => delay >= TRACKED.leastSeconds));
  const steady = delays.filter((delay) => Math.abs(delay - usual) <= TRACKED.spreadSeconds);
  return steady.length >= TRACKED.share * delays.length;
}

function isAsynchronous(cycles: Cycles, lowerSeconds: number, pulses: readonly Timed[]): boolean {
  // A lost output leaves the clock running, so any whole number of cycles will do.
  const offBeat = (seconds: number): number =>
    Math.abs(seconds / lowerSeconds - Math.round(seconds / lowerSeconds));
  const ignored = cycles.acrossEnds.filter((_, at) => offBeat(cycles.across[at]) <= SAME_SHARE);
  const span = (first = 0, last = 0): number => last - first;
  const seconds = span(ignored[0], ignored.at(-1));
  const neverSenses = ignored.length === cycles.across.length && seconds >= NEVER_SENSES.seconds;
  const least = neverSenses ? NEVER_SENSES.beats : ASYNCHRONOUS.beats;
  return (
    ignored.length >= Math.max(least, ASYNCHRONOUS.share * cycles.across.length) &&
    seconds >= ASYNCHRONOUS.spread * span(pulses[0].seconds, pulses.at(-1)?.seconds)
  );
}

/** Whether the ventricular pulses that have no atrial one before them all wait for the lower rate. */
function neverTracks({ paced }: Cycles, lowerSeconds: number): boolean {
  return (
    paced.length >= LONE_CYCLES &&
    paced.every((seconds) => seconds > (1 - SAME_SHARE) * lowerSeconds)
  );
}

function usualLatency(pulses: readonly Pulse[], beats: readonly Beat[]): number {
  return median(latenciesOf(pulses, beats).filter((latency) => latency <= CONDUCTED_SECONDS));
}

export function inferProgramming(
  { pulses, paced }: Chambers,
  beats: readonly Beat[],
  pWaves: ArrayLike<number>,
  unusable: SpanSet,
): Inference {
  const avSeconds = median(
    pulses.flatMap((pulse, at) =>
      opensAvPair(pulses, at) ? pulses[at + 1].seconds - pulse.seconds : [],
    ),
  );
  const conductionSeconds = usualLatency(
    pulses.filter((pulse, at) => pulse.chamber === "atrial" && !opensAvPair(pulses, at)),
    beats,
  );
  const evokedSeconds = usualLatency(
    pulses.filter((pulse) => pulse.chamber === "ventricular" && !pulse.isSecondOfPair),
    beats,
  );
  const isDual = paced.atrial && paced.ventricular;
  const cyclesIn = (chamber: "atrial" | "ventricular", av: number): Cycles =>
    cyclesOf(pulses, beats, chamber, av, unusable);
  const lone = cyclesIn("ventricular", 0);
  let cycles = paced.atrial ? cyclesIn("atrial", isDual ? avSeconds : 0) : lone;
  // Where nearly every atrial pulse conducts, the cycles from one to the next are all there is.
  if (isDual && cycles.paced.length < 3) {
    const conducted = cyclesIn("atrial", Number.NaN);
    if (conducted.paced.length > cycles.paced.length) cycles = conducted;
  }

  const followsAtria = !paced.atrial && isTracking(cycles, pWaves);
  const sorted = Float64Array.from(cycles.paced).sort();
  let lowerSeconds = lowerIntervalOf(
    cycles.paced,
    followsAtria ? PEAK_CYCLES.tracking : PEAK_CYCLES.fixed,
    !followsAtria,
  );
  if (Number.isNaN(lowerSeconds) && !followsAtria) lowerSeconds = quantile(sorted, 0.5);
  // A ceiling that the sinus rhythm often passes is the sinus rhythm's own.
  if (followsAtria && quantile(sorted, 0.9) > (1 + SAME_SHARE) * lowerSeconds)
    lowerSeconds = Number.NaN;
  if (
    isDual &&
    lone.paced.length >= LONE_CYCLES &&
    median(lone.paced) > (1 + SAME_SHARE) * lowerSeconds
  )
    lowerSeconds = Number.NaN;

  const earlySeconds = isDual
    ? avSeconds || 0
    : paced.atrial
      ? conductionSeconds - ATRIAL_LATENCY_SECONDS
      : 0;
  const waits = cycles.sensed.map((seconds) => seconds + earlySeconds);
  // A patient who is never paced twice running shows only the wait after a beat.
  if (cycles.paced.length === 0 && !followsAtria) lowerSeconds = median(waits);
  const fullWaits = waits.filter(
    (wait) => wait > 0.85 * lowerSeconds && wait < HYSTERESIS.most * lowerSeconds,
  );
  const afterSenseSeconds = quantileOf(fullWaits, 0.7);
  const quick = sorted.filter((seconds) => seconds < SENSOR.factor * lowerSeconds);
  const hasSensor =
    !followsAtria && quick.length >= Math.max(SENSOR.cycles, SENSOR.share * sorted.length);

  let mode: Mode | undefined;
  // Ventricular pulses with no atrial one before them answer a sensed P wave.
  const sensesAtria = isDual ? lone.paced.length > PEAK.share * cycles.paced.length : followsAtria;
  const isDeaf = !sensesAtria && isAsynchronous(cycles, lowerSeconds, pulses);
  if (isDual && isDeaf) mode = "DOO";
  else if (isDual) mode = neverTracks(lone, lowerSeconds) ? "DDI" : "DDD";
  else if (paced.atrial) mode = isDeaf ? "AOO" : "AAI";
  else if (paced.ventricular) mode = followsAtria ? "VDD" : isDeaf ? "VOO" : "VVI";
  return {
    mode,
    lowerSeconds,
    avSeconds,
    afterSenseSeconds,
    conductionSeconds,
    evokedSeconds,
    cycles,
    trackedSeconds: lone.paced.reduce((a, b) => Math.min(a, b), Infinity),
    loneWaitsSeconds: lone.sensed,
    hasHysteresis:
      !isDeaf && fullWaits.length >= 2 && afterSenseSeconds > HYSTERESIS.least * lowerSeconds,
    sensorSeconds: hasSensor ? quick[0] : Number.NaN,
  };
}
