// Two pulses close together may be for both ventricles, or for both chambers after a short AV delay,
// or a ventricular pulse and its backup. The recorder goes by their gap alone; the desk can do better.

import { commonest, spread } from "../../../../base/lists.js";
import { clamp } from "../../../../base/numbers.js";
import { median } from "../../../../base/statistics.js";
import type { Beat } from "../../../../card/beats.js";
import type { ChamberName, Pulse } from "../../../../card/pulses.js";
import {
  AV_SECONDS,
  BACKUP_SECONDS,
  CONDUCTED_SECONDS,
  EVOKED_SECONDS,
  isClear,
  PAIR_SECONDS,
} from "../timing.js";

/** Nearer than this, two pulses can only be for the two ventricles; and no backup comes sooner. */
const LEAST_SECONDS = { av: 0.02, backup: 0.05 };
/** A timer repeats its interval to within this. */
const TIMER_SECONDS = 0.005;
/** Pairs with one gap are the device's way of pacing if they make this share of its cycles. */
const HABIT = { share: 0.3, pairs: 5 };
/** One output's pulses differ by about this much, as the patient breathes. */
const SPREAD = { logHeight: 0.2, widthMs: 0.06 };
/** A backup pulse is higher or wider than the usual one by this factor. */
const STRONGER = 1.35;
const EVOKED_SPREAD_SECONDS = 0.025;
const MODEL = { least: 3, most: 200 };
/** How much each sign counts for the first pulse being atrial. */
const WEIGHTS = {
  looks: 3,
  blocked: 3,
  atrialClock: 2,
  ventricularClock: -3,
  strong: -2,
  evokes: -1.5,
};

type Look = Pick<Pulse, "amplitudeMv" | "widthMs" | "lead">;

export function withChamber(pulse: Pulse, chamber: ChamberName, isSecondOfPair = false): Pulse {
  const isSame = pulse.chamber === chamber && Boolean(pulse.isSecondOfPair) === isSecondOfPair;
  return isSame ? pulse : { ...pulse, chamber, isSecondOfPair };
}

function lookOf(all: readonly Pulse[]): Look | undefined {
  const pulses = spread(all, MODEL.most);
  if (pulses.length < MODEL.least) return undefined;
  return {
    amplitudeMv: median(pulses.map((pulse) => pulse.amplitudeMv)),
    widthMs: median(pulses.map((pulse) => pulse.widthMs)),
    lead: commonest(pulses.map((pulse) => pulse.lead)) ?? 0,
  };
}

/** In spreads. A threshold test lowers the ventricular pulse, which is what `mayBeLower` allows for. */
function distance(pulse: Look, look: Look, mayBeLower: boolean): number {
  const ratio = pulse.amplitudeMv / look.amplitudeMv;
  const height = Math.log(Math.abs(ratio)) / SPREAD.logHeight;
  const turned = ratio < 0 ? WEIGHTS.looks : Number(pulse.lead !== look.lead);
  const width = Math.abs(pulse.widthMs - look.widthMs) / SPREAD.widthMs;
  return (mayBeLower && height < 0 ? Math.min(-height / 2, 1) : Math.abs(height)) + width + turned;
}

class Review {
  readonly backups = new Set<Pulse>();
  private readonly atrial: Look | undefined;
  private readonly ventricular: Look | undefined;
  private readonly evokedSeconds: number;
  /** The gap of biventricular pairs, if the device gives them. */
  private readonly pairSeconds: number = Number.NaN;

  constructor(
    private readonly pulses: Pulse[],
    private readonly beats: readonly Beat[],
    private readonly latencies: Float32Array,
  ) {
    const places = [...pulses.keys()];
    const opening = places.filter(
      (at) => this.gapAfter(at - 1) > BACKUP_SECONDS && pulses[at].chamber !== "unknown",
    );
    const isAtrial = (at: number): boolean =>
      pulses[at].chamber === "atrial" && this.gapAfter(at) > BACKUP_SECONDS;
    const gaps = places
      .filter((at) => pulses[at + 1]?.isSecondOfPair && !this.followsBlock(at))
      .map((at) => this.gapAfter(at));
    const usual = median(gaps);
    const alike = gaps.filter((gap) => Math.abs(gap - usual) <= TIMER_SECONDS).length;
    const cycles = opening.filter((at) => !isAtrial(at)).length;
    if (alike >= Math.max(HABIT.pairs, HABIT.share * cycles)) this.pairSeconds = usual;
    const plain = opening.filter(
      (at) =>
        pulses[at].chamber === "ventricular" &&
        (this.gapAfter(at) > BACKUP_SECONDS || this.isBiventricular(at)),
    );
    const answered = opening.filter(
      (at) => isAtrial(at) && Math.min(latencies[at], this.gapAfter(at)) <= CONDUCTED_SECONDS,
    );
    this.atrial = lookOf(answered.map((at) => pulses[at]));
    this.ventricular = lookOf(plain.map((at) => pulses[at]));
    this.evokedSeconds = median(plain.map((at) => latencies[at]));
  }

  /** Gives the pulse at `at` and those close behind it their chambers, and returns the next one. */
  cluster(at: number, pacesAtrium: boolean | undefined): number {
    const { pulses } = this;
    let end = at + 1;
    while (this.gapAfter(end - 1) <= BACKUP_SECONDS) end++;
    const hasAtrial = pulses[at - 1]?.chamber === "atrial" && this.gapAfter(at - 1) <= AV_SECONDS;
    if (end === at + 1 && !hasAtrial && this.isBlockedAtrial(at))
      pulses[at] = withChamber(pulses[at], "atrial");
    if (end === at + 1 || end > at + 4) return end;
    let first = at;
    if (!hasAtrial && !this.isBiventricular(at) && pacesAtrium !== false) {
      const score = end > at + 2 ? 1 : this.atrialScore(at);
      if (score > 0) pulses[first] = withChamber(pulses[first++], "atrial");
    }
    const [ventricular, last] = [pulses[first], pulses[end - 1]];
    const isBackup =
      end - 1 > first &&
      !this.isBiventricular(end - 2) &&
      last.seconds - ventricular.seconds >= LEAST_SECONDS.backup &&
      last.amplitudeMv / ventricular.amplitudeMv > 1 / STRONGER &&
      last.widthMs > ventricular.widthMs / STRONGER;
    if (first === at && !isBackup) return end;
    for (let place = first; place < end; place++) {
      const isSecond = place > first && this.gapAfter(place - 1) <= PAIR_SECONDS;
      pulses[place] = withChamber(pulses[place], "ventricular", isSecond);
    }
    if (!isBackup) return end;
    pulses[end - 1] = withChamber(last, "ventricular");
    this.backups.add(pulses[end - 1]);
    return end;
  }

  /** With no beat to go by, the recorder may take a lone atrial pulse for a lost ventricular one. */
  private isBlockedAtrial(at: number): boolean {
    const { atrial, ventricular } = this;
    const pulse = this.pulses[at];
    if (!atrial || !ventricular || this.latencies[at] <= EVOKED_SECONDS) return false;
    return distance(pulse, atrial, false) + WEIGHTS.looks <= distance(pulse, ventricular, false);
  }

  private gapAfter(at: number): number {
    return this.pulses[at + 1]?.seconds - this.pulses[at]?.seconds || Infinity;
  }

  private isBiventricular(at: number): boolean {
    const gap = this.gapAfter(at);
    return gap < LEAST_SECONDS.av || Math.abs(gap - this.pairSeconds) <= TIMER_SECONDS;
  }

  /** Whether the pulse before was a whole cycle ago, was atrial, and led to nothing. */
  private followsBlock(at: number): boolean {
    const before = this.pulses[at - 1];
    return (
      before?.chamber === "atrial" &&
      this.gapAfter(at - 1) > CONDUCTED_SECONDS &&
      isClear(this.beats, before.seconds, this.pulses[at].seconds)
    );
  }

  /** Whether the pulse at `at` comes when the last two cycles' pulses in `chamber` foretell one. */
  private isOnClock(at: number, chamber: ChamberName): boolean {
    const recent = this.pulses.slice(Math.max(at - 8, 0), at);
    const [before, last] = recent
      .filter((one) => one.chamber === chamber && !one.isSecondOfPair && !this.backups.has(one))
      .slice(-2)
      .map((pulse) => pulse.seconds);
    return Math.abs(this.pulses[at].seconds - 2 * last + before) <= TIMER_SECONDS;
  }

  private atrialScore(at: number): number {
    const { atrial, ventricular } = this;
    const [first, second] = [this.pulses[at], this.pulses[at + 1]];
    // A lean to the recorder's view settles what nothing else does.
    const lean = first.chamber === "atrial" ? 0.5 : -0.5;
    const fromVentricular = ventricular ? distance(first, ventricular, true) : undefined;
    const fromAtrial = atrial ? distance(first, atrial, false) : undefined;
    if (fromVentricular === undefined && fromAtrial === undefined) return lean;
    const looks = (fromVentricular ?? 2) - (fromAtrial ?? 2);
    const isStrong =
      ventricular &&
      (second.amplitudeMv / ventricular.amplitudeMv > STRONGER ||
        second.widthMs / ventricular.widthMs > STRONGER);
    const evokes = Math.abs(this.latencies[at] - this.evokedSeconds) <= EVOKED_SPREAD_SECONDS;
    return (
      lean +
      clamp(looks, atrial ? -WEIGHTS.looks : 0, WEIGHTS.looks) +
      WEIGHTS.blocked * Number(this.followsBlock(at)) +
      WEIGHTS.atrialClock * Number(this.isOnClock(at, "atrial")) +
      WEIGHTS.ventricularClock * Number(this.isOnClock(at, "ventricular")) +
      WEIGHTS.strong * Number(Boolean(isStrong)) +
      WEIGHTS.evokes * Number(evokes)
    );
  }
}

/** Puts the chambers right in place, and returns the backup pulses. `pacesAtrium` is what is given. */
export function reviewClosePairs(
  pulses: Pulse[],
  beats: readonly Beat[],
  latencies: Float32Array,
  pacesAtrium?: boolean,
): Set<Pulse> {
  const review = new Review(pulses, beats, latencies);
  for (let at = 0; at < pulses.length; ) at = review.cluster(at, pacesAtrium);
  return review.backups;
}
