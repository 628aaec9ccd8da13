// Where a two-chamber device paces the ventricle alone by its own clock: for a while in a mode switch,
// or for good when its battery is spent.

import { median } from "../../../../base/statistics.js";
import type { SpanSet } from "../../spans.js";
import { hasAtrial, type PacedCycle } from "../paced-cycles.js";
import { tracks } from "../programming.js";
import {
  type Feature,
  isAtRate,
  lowerSecondsOf,
  type Plateau,
  REPLACEMENT_BPM,
  type Timing,
} from "./feature.js";

/** An untracked rhythm is no faster than this, and shows in this many cycles at least. */
const UNTRACKED = { shortestSeconds: 0.62, intervals: 8, lastingCycles: 15 };
/** Before it switches, the device tracks the arrhythmia: so many cycles this fast, within so many. */
const PRELUDE = { cycles: 3, longestSeconds: 0.6, reach: 100 };
/** So many cycles running, each unlike the last by more than this, follow the sinus node. */
const TRACKING = { cycles: 8, waverSeconds: 0.002 };

interface Stretch {
  readonly first: number;
  last: number;
  intervals: number;
  readonly interval: number;
}

/** The place of the first cycle in this range that shows the atria paced or tracked, or else `to`. */
function firstDual(cycles: readonly PacedCycle[], from: number, to: number): number {
  let [wavering, atrial] = [0, 0];
  for (let at = from; at < to; at++) {
    const { interval, ownBeats, beat } = cycles[at];
    // A sensor changes the rate too, but smoothly.
    const bend = interval - 2 * cycles[at - 1]?.interval + cycles[at - 2]?.interval;
    wavering =
      ownBeats > 0 || beat?.label !== "/"
        ? 0
        : Math.max(wavering + (Math.abs(bend) > TRACKING.waverSeconds ? 1 : -2), 0);
    if (wavering >= TRACKING.cycles) return at;
    // A wave of fibrillation may go unsensed, and let one atrial pulse out.
    atrial = hasAtrial(cycles[at]) ? atrial + 1 : 0;
    if (atrial >= 3) return at;
  }
  return to;
}

function stretchesOf(cycles: readonly PacedCycle[], plateaus: readonly Plateau[]): Stretch[] {
  const stretches: Stretch[] = [];
  for (const { first, last, interval, isAtrial, isExact } of plateaus) {
    if (isAtrial || !isExact || interval < UNTRACKED.shortestSeconds) continue;
    const open = stretches.at(-1);
    if (open && firstDual(cycles, open.last, first) === first) {
      open.last = last;
      open.intervals += last - first;
    } else stretches.push({ first, last, interval, intervals: last - first });
  }
  return stretches.filter(({ intervals }) => intervals >= UNTRACKED.intervals);
}

/** Where the fast tracking that led up to a stretch began, if there was any. */
function preludeOf(
  cycles: readonly PacedCycle[],
  { first, interval }: Stretch,
): number | undefined {
  const fastest = Math.min(PRELUDE.longestSeconds, 0.8 * interval);
  const fast: number[] = [];
  for (let at = first; at > Math.max(first - PRELUDE.reach, 0) && !hasAtrial(cycles[at]); at--) {
    if (cycles[at].interval < fastest) fast.push(at);
    else if (fast[fast.length - 1] - at > TRACKING.cycles) break;
  }
  return fast.length >= PRELUDE.cycles ? fast[fast.length - 1] - 1 : undefined;
}

/** A mode change is a moment: the first pulse of the new mode. */
export function untrackedPacing(timing: Timing, others: SpanSet): Feature[] {
  const { cycles, given, fibrillation } = timing;
  const plateaus = timing.plateaus.filter(
    (one) => !others.touches((one.startSeconds + one.endSeconds) / 2),
  );
  if (given && !tracks(given.mode) && given.mode[0] === "V") return [];
  if (firstDual(cycles, 0, cycles.length) === cycles.length) return [];
  const atrialSeconds = median(plateaus.filter((one) => one.isAtrial).map((one) => one.interval));
  const lower = lowerSecondsOf(given) || atrialSeconds;
  const stretches = stretchesOf(cycles, plateaus);
  return stretches.flatMap((stretch): Feature[] => {
    const { first, last, interval } = stretch;
    const [startSeconds, endSeconds] = [cycles[first].seconds, cycles[last].seconds];
    const prelude = preludeOf(cycles, stretch);
    const isReplacement = isAtRate(interval, REPLACEMENT_BPM);
    const isFibrillating = fibrillation.touches(startSeconds, endSeconds);
    const isOffRate = Math.abs(interval / lower - 1) > 0.03;
    const wasDual = firstDual(cycles, 0, first) < first;
    const isForGood =
      wasDual &&
      last - first >= UNTRACKED.lastingCycles &&
      firstDual(cycles, last, cycles.length) === cycles.length;
    const isNew = stretches.every(
      (other) => other === stretch || Math.abs(other.interval / interval - 1) > 0.01,
    );
    const isChange =
      isReplacement ||
      (prelude === undefined && !isFibrillating && (isOffRate || atrialSeconds > 0));
    if (isForGood && isNew && isChange)
      return [{ type: "pacing-mode-change", startSeconds, endSeconds: startSeconds, explains: [] }];
    const shouldTrack =
      atrialSeconds > 0 && (isOffRate || (given !== undefined && tracks(given.mode)));
    if (prelude === undefined && !isFibrillating && !shouldTrack) return [];
    return [
      {
        type: "mode-switch",
        startSeconds: cycles[prelude ?? first].seconds,
        endSeconds: endSeconds + 0.3,
        explains: ["pacemaker-mediated-tachycardia"],
        escapeSeconds: interval,
      },
    ];
  });
}
