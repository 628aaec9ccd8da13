// Features that pace faster than the lower rate for a while: a magnet, and a rate-drop response.

import { median, quantileOf } from "../../../../base/statistics.js";
import { avOf, hasAtrial, type PacedCycle } from "../paced-cycles.js";
import {
  CLOCK_SECONDS,
  type Feature,
  intervalsNear,
  isAtRate,
  lowerSecondsOf,
  type Plateau,
  type Timing,
  TOO_FAST,
} from "./feature.js";

/** Medtronic, Biotronik, MicroPort, Abbott and Boston Scientific; then the rates of spent batteries. */
const MAGNET_BPM = { fresh: [85, 90, 96, 98.6, 100], spent: [65, 80, 86.3] };
/** Medtronic's first three cycles under a magnet are at 100 a minute. */
const OPENING = { bpm: 100, cycles: 4 };
/** With no beats ignored, only a plateau shorter than this is put down to a magnet. */
const MAGNET = { intervals: 5, longestSeconds: 600, ignored: 2, apartSeconds: 8 };
/** A sensor moves the rate by less than this from one cycle to the next. */
const GRADUAL_SHARE = 0.06;
/** An intervention is this much faster than the beats before it, and lasts 15 minutes at most. */
const INTERVENTION = {
  intervals: 6,
  factor: 1.15,
  leastBpm: 68,
  longestSeconds: 1800,
  gapSeconds: 4,
  apartSeconds: 90,
};
/** The rate has dropped if recent beats are this much slower than the sensed ones before them. */
const DROP = { factor: 1.12, recent: 6, beats: 26, earlier: 12 };

/** Beats that a pacemaker which sensed would have restarted its clock for. */
function ignoredBeats({ cycles }: Timing, { first, last }: Plateau): number {
  return cycles.slice(first + 1, last + 1).filter((cycle) => cycle.ownBeats > 0).length;
}

function isGradual({ cycles }: Timing, { first, last, interval, isAtrial }: Plateau): boolean {
  const isNear = (cycle: PacedCycle | undefined): boolean =>
    hasAtrial(cycle) === isAtrial &&
    cycle?.ownBeats === 0 &&
    Math.abs(cycle.interval / interval - 1) < GRADUAL_SHARE;
  const creeps = (a: number, b: number, c: number): boolean =>
    [a, b, c].every((at) => isNear(cycles[at])) &&
    Math.abs(cycles[a].interval - 2 * cycles[b].interval + cycles[c].interval) < 0.006;
  return creeps(first, first - 1, first - 2) || creeps(last + 1, last + 2, last + 3);
}

function magnetOf(timing: Timing, at: number, lower: number, isDual: boolean): Feature | undefined {
  const { cycles, plateaus, beats, given } = timing;
  const plateau = plateaus[at];
  const { interval, last, startSeconds, endSeconds } = plateau;
  if (!plateau.isExact || last - plateau.first < MAGNET.intervals) return undefined;
  const isAt = (bpm: number): boolean => isAtRate(interval, bpm);
  const isFresh = MAGNET_BPM.fresh.some(isAt);
  if (!isFresh && !MAGNET_BPM.spent.some(isAt)) return undefined;
  const ignores = ignoredBeats(timing, plateau) >= MAGNET.ignored;
  const isBrief = endSeconds - startSeconds <= MAGNET.longestSeconds;
  const isAway = (other?: Plateau): boolean =>
    !other ||
    Math.abs(other.interval - interval) > 0.006 ||
    Math.max(other.startSeconds - endSeconds, startSeconds - other.endSeconds) >
      MAGNET.apartSeconds;
  if (
    !(
      ignores ||
      (isBrief && (isFresh || plateau.isAtrial) && (isFresh || last + 1 < cycles.length))
    )
  )
    return undefined;
  if ((isDual && !plateau.isAtrial) || isAt(given?.lowerRateBpm ?? 0) || isGradual(timing, plateau))
    return undefined;
  if (!isAway(plateaus[at - 1]) || !isAway(plateaus[at + 1])) return undefined;
  let { first } = plateau;
  const opens = (place: number): boolean =>
    place > 0 && (isAtRate(cycles[place].interval, OPENING.bpm) || avOf(cycles[place - 1]) < 0.105);
  while (plateau.first - first < OPENING.cycles && opens(first)) first--;
  // Elsewhere the device must be seen to wait longer, or to leave the heart alone.
  const around = [
    ...intervalsNear(beats, startSeconds, 12),
    ...intervalsNear(beats, endSeconds + 0.3, -12),
  ];
  const isAlone =
    ignores && isFresh && around.length >= 10 && !(cycles[first].interval < MAGNET.apartSeconds);
  if (!(Math.max(lower, quantileOf(around, 0.75) || 0) > 1.04 * interval || isAlone))
    return undefined;
  // Its first pulse may come at any time in a cycle, or a cycle before the clock shows.
  const from = Math.max(cycles[first - 1]?.seconds ?? 0, cycles[first].seconds - 1.1 * interval);
  return {
    type: "magnet-mode",
    startSeconds: from,
    endSeconds: endSeconds + 1.1 * interval,
    explains: ["failure-to-sense", ...TOO_FAST],
  };
}

function hasDropped({ beats, cycles }: Timing, { first, startSeconds }: Plateau): boolean {
  const intervals = intervalsNear(beats, startSeconds, DROP.beats);
  const slow = quantileOf(intervals.slice(-DROP.recent), 0.8);
  const paced = cycles.slice(Math.max(first - DROP.earlier, 0), first).filter(hasAtrial);
  const isSensed =
    paced.length < DROP.earlier || startSeconds - paced[0].seconds > 2 * DROP.earlier;
  return isSensed && slow > DROP.factor * median(intervals.slice(0, DROP.earlier));
}

function rateDropOf(timing: Timing, at: number, lower: number): Feature | undefined {
  const plateau = timing.plateaus[at];
  const { cycles, beats } = timing;
  const { interval, first, startSeconds } = plateau;
  if (!plateau.isAtrial || plateau.last - first < INTERVENTION.intervals) return undefined;
  // Cycles that a search for conduction stretched were no drop in the rate.
  const stretch = Math.max(avOf(cycles[Math.max(first - 1, 0)]) - avOf(cycles[first + 1]), 0) || 0;
  const before = quantileOf(intervalsNear(beats, startSeconds + interval / 2, 4), 0.5) - stretch;
  if (interval > 60 / INTERVENTION.leastBpm || !(before >= INTERVENTION.factor * interval))
    return undefined;
  if (ignoredBeats(timing, plateau) >= MAGNET.ignored || !cycles[first + 1].beat) return undefined;
  // After a pause in pacing, the same rate going on is no intervention.
  const isSame = (other: Plateau): boolean =>
    Math.abs(other.interval - interval) <= CLOCK_SECONDS.steady &&
    startSeconds - other.endSeconds < INTERVENTION.apartSeconds;
  if (
    timing.plateaus.slice(Math.max(at - 3, 0), at).some(isSame) ||
    isAtRate(interval, timing.given?.lowerRateBpm ?? 0)
  )
    return undefined;
  const restSeconds = 0.97 * Math.max(lower, before);
  let [last, steps] = [plateau.last, 0];
  for (
    let next = last + 1;
    cycles[next]?.seconds - cycles[last].seconds < INTERVENTION.gapSeconds;
    next++
  ) {
    const cycle = cycles[next];
    if (!hasAtrial(cycle)) continue;
    const isClocked = cycle.ownBeats === 0 && next === last + 1;
    if (isClocked && cycle.interval >= restSeconds) break;
    if (isClocked && cycle.interval > 1.03 * interval) steps++;
    last = next;
  }
  const endSeconds = cycles[last].seconds + 0.5;
  const isOver =
    last + INTERVENTION.intervals < cycles.length ||
    beats[beats.length - 1].seconds > endSeconds + 10;
  const isMagnetRate = Object.values(MAGNET_BPM).some((rates) =>
    rates.some((bpm) => isAtRate(interval, bpm)),
  );
  const isSo =
    steps >= 3 || hasDropped(timing, plateau) || (isOver && !isMagnetRate && last - first >= 20);
  if (!isSo || endSeconds - startSeconds > INTERVENTION.longestSeconds) return undefined;
  const from = cycles[Math.max(first - 1, 0)].seconds;
  return {
    type: "rate-drop-response",
    startSeconds: Math.max(from, startSeconds - 1.5),
    endSeconds,
    explains: ["pacemaker-mediated-tachycardia"],
    escapeSeconds: interval,
  };
}

export function fasterPacing(timing: Timing): Feature[] {
  const { plateaus, cycles, given } = timing;
  const lasting = plateaus.filter((one) => one.isExact || one.isAtrial).map((one) => one.interval);
  const lower = lowerSecondsOf(given) || quantileOf(lasting, 0.9) || 0;
  const isDual = 20 * cycles.filter(hasAtrial).length > cycles.length;
  const features: Feature[] = [];
  for (const [at, plateau] of plateaus.entries()) {
    if (plateau.startSeconds < Number(features.at(-1)?.endSeconds) - 1) continue;
    const feature = rateDropOf(timing, at, lower) ?? magnetOf(timing, at, lower, isDual);
    if (feature) features.push(feature);
  }
  return features;
}
