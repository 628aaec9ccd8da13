// Two lower rates in one record: a sleep rate, which comes and goes or is reached little by little,
// or a change for good.

import { greatest } from "../../../../base/lists.js";
import { indexFrom } from "../../../../base/search.js";
import type { Span } from "../../../../card/events.js";
import { SpanSet } from "../../spans.js";
import { hasVentricular } from "../paced-cycles.js";
import {
  CLOCK_SECONDS,
  type Feature,
  isAtRate,
  lowerSecondsOf,
  type Plateau,
  type Timing,
} from "./feature.js";

/** A rate is one of the device's own if this many cycles keep it. */
const LEVEL_INTERVALS = 15;
/** Two rates differ by this share at least; a battery takes 8% to 11% off. */
const DIFFERENT_SHARE = 0.04;
/** Rates are programmed in fives. A sleep rate lies this far below a waking one of at most this. */
const SLEEP = {
  stepBpm: 5,
  mostDropBpm: 30,
  mostWakingBpm: 80,
  abruptIntervals: 25,
  share: 0.03,
  wakingShare: 0.15,
};
/** A change is gradual if this many of so many cycles before the new rate lie between the two. */
const RAMP = { cycles: 3, reach: 80 };

interface Level {
  readonly interval: number;
  readonly plateaus: Plateau[];
  intervals: number;
}

export interface SlowerPacing {
  readonly features: readonly Feature[];
  readonly sleepSeconds: number;
}

/** With two chambers, conducted and paced cycles may differ in length, so only one kind is used. */
function clockPlateaus({ plateaus, cycles }: Timing, others: SpanSet): Plateau[] {
  const free = plateaus.filter((one) => !others.touches((one.startSeconds + one.endSeconds) / 2));
  const kinds = [
    free.filter((one) => one.isAtrial && hasVentricular(cycles[one.first + 1])),
    free.filter((one) => one.isAtrial && !hasVentricular(cycles[one.first + 1])),
    free.filter((one) => !one.isAtrial && one.isExact),
  ];
  return greatest(kinds, (kind) => kind.reduce((sum, one) => sum + one.last - one.first, 0)) ?? [];
}

function levelsOf(plateaus: readonly Plateau[]): Level[] {
  const levels: Level[] = [];
  for (const plateau of plateaus.toSorted((a, b) => b.last - b.first - (a.last - a.first))) {
    const { interval, first, last } = plateau;
    const known = levels.find((one) => Math.abs(one.interval - interval) <= CLOCK_SECONDS.exact);
    const level = known ?? { interval, plateaus: [], intervals: 0 };
    if (!known) levels.push(level);
    level.plateaus.push(plateau);
    level.intervals += last - first;
  }
  for (const level of levels) level.plateaus.sort((a, b) => a.first - b.first);
  return levels.filter(({ intervals }) => intervals >= LEVEL_INTERVALS);
}

function isRound({ interval }: Level): boolean {
  return isAtRate(interval, SLEEP.stepBpm * Math.round(60 / interval / SLEEP.stepBpm));
}

/** Whether the cycles on either side of a level's plateaus creep to it from the other's rate. */
function isRamped({ cycles }: Timing, level: Level, other: Level): boolean {
  const [short, long] = [level.interval, other.interval].sort((a, b) => a - b);
  const [{ first }, { last }] = [level.plateaus[0], level.plateaus[level.plateaus.length - 1]];
  return [
    cycles.slice(Math.max(first - RAMP.reach, 0), first),
    cycles.slice(last, last + RAMP.reach),
  ].some(
    (near) =>
      near.filter(({ interval, ownBeats }, at) => {
        const bend = interval - 2 * near[at - 1]?.interval + near[at - 2]?.interval;
        return (
          ownBeats === 0 &&
          interval > short + 0.004 &&
          interval < long - 0.004 &&
          Math.abs(bend) < 0.006
        );
      }).length >= RAMP.cycles,
  );
}

/** Wherever the pacing between two plateaus at the waking rate was slower, ramps included. */
function sleepsOf(
  { cycles }: Timing,
  plateaus: readonly Plateau[],
  waking: number,
  sleeping: number,
): Span[] {
  const spans: Span[] = [];
  let [awakeSeconds, isAsleep] = [0, false];
  for (const { interval, startSeconds, endSeconds } of plateaus) {
    if (interval > (1 + DIFFERENT_SHARE / 2) * waking)
      isAsleep ||= interval < sleeping + CLOCK_SECONDS.steady;
    else if (interval <= waking + CLOCK_SECONDS.steady) {
      if (isAsleep) spans.push({ startSeconds: awakeSeconds, endSeconds: startSeconds });
      [awakeSeconds, isAsleep] = [endSeconds, false];
    }
  }
  if (isAsleep)
    spans.push({
      startSeconds: awakeSeconds,
      endSeconds: cycles[cycles.length - 1].seconds + sleeping,
    });
  return spans.flatMap(({ startSeconds, endSeconds }) => {
    const slow = cycles
      .slice(indexFrom(cycles, startSeconds), indexFrom(cycles, endSeconds))
      .filter(
        ({ interval, ownBeats }) =>
          ownBeats === 0 &&
          interval > waking + CLOCK_SECONDS.exact &&
          interval < sleeping + CLOCK_SECONDS.steady,
      );
    if (slow.length === 0) return [];
    return {
      startSeconds: slow[0].seconds - sleeping,
      endSeconds: slow[slow.length - 1].seconds + sleeping,
    };
  });
}

function sleepingLevel(timing: Timing, levels: readonly Level[]): [Level, Level] | undefined {
  const all = levels.reduce((sum, level) => sum + level.intervals, 0);
  const [slow, ...faster] = levels
    .filter((level) => level.intervals >= SLEEP.share * all && isRound(level))
    .sort((a, b) => b.interval - a.interval);
  const fast = greatest(faster, (level) => level.intervals);
  // A sensor too may hold a round rate, through a long effort.
  if (!fast || fast.intervals < SLEEP.wakingShare * all) return undefined;
  const bpm = 60 / fast.interval;
  if (bpm > SLEEP.mostWakingBpm + 1 || bpm - 60 / slow.interval > SLEEP.mostDropBpm + 1)
    return undefined;
  const sleeps = sleepsOf(
    timing,
    [...slow.plateaus, ...fast.plateaus].sort((a, b) => a.first - b.first),
    fast.interval,
    slow.interval,
  );
  const recurs =
    sleeps.length > 1 ||
    (fast.plateaus[0].first < slow.plateaus[0].first &&
      fast.plateaus.some((one) => one.first > slow.plateaus[0].first));
  const isLong = slow.intervals >= SLEEP.abruptIntervals * sleeps.length;
  return isRamped(timing, slow, fast) || (recurs && isLong) ? [slow, fast] : undefined;
}

/** The first pulse at a rate that came at a stroke and stayed, where the rate before never returned. */
function changeOf(
  timing: Timing,
  plateaus: readonly Plateau[],
  levels: readonly Level[],
): number | undefined {
  const ends = (level: Level): number => level.plateaus[level.plateaus.length - 1].last;
  for (const late of levels.toSorted((a, b) => b.intervals - a.intervals)) {
    const start = late.plateaus[0];
    const early = greatest(
      levels.filter((level) => level.plateaus[0].first < start.first),
      (level) => level.intervals,
    );
    if (!early || Math.abs(late.interval / early.interval - 1) < DIFFERENT_SHARE) continue;
    const after = plateaus.filter((one) => one.first >= start.first);
    const stays = after.every((one) => one.interval < late.interval + CLOCK_SECONDS.steady);
    const share = late.intervals / after.reduce((sum, one) => sum + one.last - one.first, 0);
    if (
      ends(early) <= start.first &&
      stays &&
      share > 0.5 &&
      !isRamped(timing, { ...late, plateaus: [start] }, early)
    )
      return start.startSeconds;
  }
  return undefined;
}

export function slowerPacing(timing: Timing, others: SpanSet): SlowerPacing {
  const { given } = timing;
  const plateaus = clockPlateaus(timing, others);
  const levels = levelsOf(plateaus);
  const [slow, fast] = (given?.lowerRateBpm ? undefined : sleepingLevel(timing, levels)) ?? [];
  const sleepSeconds = given?.sleepRateBpm
    ? 60 / given.sleepRateBpm
    : (slow?.interval ?? Number.NaN);
  const waking = lowerSecondsOf(given) || (fast?.interval ?? Number.NaN);
  const sleeps = sleepSeconds > waking ? sleepsOf(timing, plateaus, waking, sleepSeconds) : [];
  const features = sleeps.map((span): Feature => ({ type: "sleep-rate", ...span, explains: [] }));
  const asleep = new SpanSet(sleeps);
  const awake = plateaus.filter((one) => !asleep.touches((one.startSeconds + one.endSeconds) / 2));
  const seconds = changeOf(timing, awake, levelsOf(awake));
  if (seconds !== undefined)
    features.push({
      type: "pacing-mode-change",
      startSeconds: seconds,
      endSeconds: seconds,
      explains: [],
    });
  return { features, sleepSeconds };
}
