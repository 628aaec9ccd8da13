// Which mode the cycles show: what is paced, whether the heart's own beats are sensed, and whether
// P waves are tracked.

import { median, quantileOf } from "../../../../base/statistics.js";
import type { Mode, PacedChamber } from "../programming.js";
import { type Expiry, intervalsOf } from "./expiries.js";
import { PEAK, SAME_SHARE } from "./lower-rate.js";

/** The sinus node wavers by more than this from beat to beat; a clock or a sensor does not. */
const WAVER_SECONDS = 0.008;
/** A slow recording may be a tape's, whose flutter wavers too. But it makes few cycles this short. */
const FLUTTER = { quantile: 0.05, share: 0.88 };
/** No sinus node is as steady as this, whatever may pass for a P wave before each pulse. */
const CLOCK_SECONDS = 0.0003;
/** A tracked P wave peaks this long before the pulse, steadily, in this share of the cycles. */
const TRACKED = { leastSeconds: 0.065, mostSeconds: 0.3, spreadSeconds: 0.03, share: 0.6 };
/** Undersensing comes and goes. Ignoring this many beats, all record long, is a mode. */
const ASYNCHRONOUS = { beats: 15, share: 0.9, spread: 0.6 };
/** A heart may have few beats of its own. Then so many will do, if none is sensed for so long. */
const NEVER_SENSES = { beats: 5, seconds: 480 };
/** So many ventricular pulses with no atrial one show how the atria are followed. */
export const LONE_CYCLES = 20;

/**
 * Whether ventricular pulses follow the atria, by their P waves or by the sinus node's waver. `jitterSeconds`
 * is above 0 for a slow recording.
 */
export function isTracking(
  lone: readonly Expiry[],
  pWaves: ArrayLike<number>,
  jitterSeconds: number,
): boolean {
  const paced = lone.filter(({ after }) => after !== "beat");
  if (paced.length < 5) return false;
  const bend = median(
    paced
      .slice(2)
      .map(({ interval }, at) =>
        Math.abs(interval - 2 * paced[at + 1].interval + paced[at].interval),
      ),
  );
  const intervals = paced.map(({ interval }) => interval);
  const isBeyondFlutter =
    quantileOf(intervals, FLUTTER.quantile) < FLUTTER.share * median(intervals);
  if (bend > WAVER_SECONDS && (jitterSeconds === 0 || isBeyondFlutter)) return true;
  if (bend < CLOCK_SECONDS) return false;
  let next = 0;
  const delays = paced.map(({ seconds }) => {
    while (pWaves[next] < seconds - TRACKED.mostSeconds) next++;
    return seconds - pWaves[next];
  });
  const usual = median(delays.filter((delay) => delay >= TRACKED.leastSeconds));
  const steady = delays.filter((delay) => Math.abs(delay - usual) <= TRACKED.spreadSeconds);
  return steady.length >= TRACKED.share * delays.length;
}

function isAsynchronous(expiries: readonly Expiry[], lowerSeconds: number): boolean {
  // A lost output leaves the clock running, so any whole number of cycles will do.
  const offBeat = (seconds: number): number =>
    Math.abs(seconds / lowerSeconds - Math.round(seconds / lowerSeconds));
  const spanOf = (some: readonly Expiry[]): number =>
    Number(some.at(-1)?.seconds) - some[0]?.seconds || 0;
  const chances = expiries.filter(({ across }) => across > 0);
  const ignored = chances.filter(({ across }) => offBeat(across) <= SAME_SHARE);
  const neverSenses = ignored.length === chances.length && spanOf(ignored) >= NEVER_SENSES.seconds;
  const least = neverSenses ? NEVER_SENSES.beats : ASYNCHRONOUS.beats;
  return (
    ignored.length >= Math.max(least, ASYNCHRONOUS.share * chances.length) &&
    spanOf(ignored) >= ASYNCHRONOUS.spread * spanOf(expiries)
  );
}

interface Evidence {
  readonly paced: Readonly<Record<PacedChamber, boolean>>;
  /** Those of the chamber that keeps the clock, and those of ventricular pulses with no atrial one. */
  readonly expiries: readonly Expiry[];
  readonly lone: readonly Expiry[];
  readonly lowerSeconds: number;
  readonly followsAtria: boolean;
}

export function modeOf(evidence: Evidence): Mode | undefined {
  const { paced, expiries, lone, lowerSeconds, followsAtria } = evidence;
  const loneIntervals = intervalsOf(lone, "paced");
  const isDual = paced.atrial && paced.ventricular;
  // Ventricular pulses with no atrial one before them answer a sensed P wave.
  const sensesAtria = isDual ? loneIntervals.length > PEAK.share * expiries.length : followsAtria;
  const isDeaf = !sensesAtria && isAsynchronous(expiries, lowerSeconds);
  const neverTracks =
    loneIntervals.length >= LONE_CYCLES &&
    loneIntervals.every((seconds) => seconds > (1 - SAME_SHARE) * lowerSeconds);
  if (isDual) return isDeaf ? "DOO" : neverTracks ? "DDI" : "DDD";
  if (paced.atrial) return isDeaf ? "AOO" : "AAI";
  if (paced.ventricular) return followsAtria ? "VDD" : isDeaf ? "VOO" : "VVI";
  return undefined;
}
