// AV block: P waves that come on time, and that no QRS follows.

import { extentOf } from "../../../base/numbers.js";
import { median, quantileOf } from "../../../base/statistics.js";
import type { Beat } from "../../../card/beats.js";
import type { CardEvent } from "../../../card/events.js";
import type { SpanSet } from "../spans.js";
import type { Waves } from "../waves/waves.js";
import { blockedIn, ownP, stepsOf } from "./cycles.js";

export const BLOCK_KINDS = ["complete", "two-to-one", "second-degree"] as const;
export type BlockKind = (typeof BLOCK_KINDS)[number];

/** Faster atria are in a tachycardia, which a sound node does not pass either. */
const SINUS_SECONDS = { least: 0.42, most: 1.7 };
/** A blocked P wave that is earlier than this share of the cycle is an ectopic one. */
const ON_TIME = 0.8;
/** The beats on each side by which a cycle is judged. */
const NEAR = 8;
/** Intervals within this share are alike. */
const ALIKE = 0.15;
/** Of the cycles as long as one with a dropped beat, this share must show the blocked P wave too. */
const AGREEING = 0.6;
/** This many cycles of 2:1 in a row are that kind, and are evidence enough without a normal one. */
const TWO_TO_ONE_CYCLES = 3;
/** This many P waves in a row without a beat are a paroxysm of complete block. */
const STANDSTILL_WAVES = 3;
/** An escape rhythm over this many cycles is slow and steady, and the P waves drift through it. */
const ESCAPE = { cycles: 5, leastSeconds: 0.95, steadiness: 0.12, driftSeconds: 0.06 };
/** P waves keep their own time to this share of a cycle, and this share of them is seen. */
const GRID = { error: 0.14, seen: 0.5, faster: 0.92 };
/** Block that returns within this long is one episode. */
const JOIN_SECONDS = 10;

/** Cycle `at` ends with beat `at`. */
class Cycles {
  constructor(
    private readonly beats: readonly Beat[],
    private readonly waves: Waves,
    private readonly unjudged: SpanSet,
  ) {}

  rr(at: number): number {
    return this.beats[at]?.seconds - this.beats[at - 1]?.seconds;
  }

  /** The P waves that it drops, if they and its neighbours' keep one steady time. */
  dropped(at: number): number {
    const { beats, waves } = this;
    if (
      !(this.rr(at) > 2 * SINUS_SECONDS.least * ON_TIME) ||
      waves.pCount[at] === 0 ||
      !this.isJudged(at, at)
    )
      return 0;
    const blocked = this.blocked(at);
    const [before, after] = [ownP(beats, waves, at - 1), ownP(beats, waves, at)];
    if (blocked.length === 0 || !this.isConducted(at - 1) || waves.hasUnrest[at]) return 0;
    // After one blocked wave, only a conducted beat shows that the sinus node set its time.
    if (blocked.length === 1 && (Number.isNaN(after) || !this.isConducted(at))) return 0;
    const steps = stepsOf([before, ...blocked, after].filter((seconds) => seconds >= 0));
    const [least, most] = extentOf(steps);
    const pp = median(steps);
    const isSteady =
      least >= ON_TIME * most && pp >= SINUS_SECONDS.least && pp <= SINUS_SECONDS.most;
    // The pause after a premature P wave is the sinus node's own.
    const wasPremature = before - ownP(beats, waves, at - 2) < ON_TIME * pp;
    if (!isSteady || wasPremature) return 0;
    const usual = this.sinusSeconds(at);
    const isOnTime = !(least < ON_TIME * usual) && !(ON_TIME * most > usual);
    return isOnTime && (before >= 0 || usual > 0) ? blocked.length : 0;
  }

  /** The P waves' interval in the shorter cycles nearby that conduct each of them, or `NaN`. */
  sinusSeconds(at: number): number {
    const { beats, waves } = this;
    const steps = this.near(at)
      .filter((other) => this.rr(other) < (1 - 2 * ALIKE) * this.rr(at))
      .filter((other) => this.isConducted(other) && this.isConducted(other - 1))
      .map((other) => ownP(beats, waves, other) - ownP(beats, waves, other - 1));
    return median(steps);
  }

  /** A U wave or noise shows now and then in cycles that are all alike. */
  isBorneOut(at: number): boolean {
    const alike = this.near(at).filter(
      (other) => Math.abs(this.rr(other) / this.rr(at) - 1) < ALIKE,
    );
    return (
      alike.filter((other) => this.blocked(other).length > 0).length >= AGREEING * alike.length
    );
  }

  /** Whether the atria and the ventricles each keep their own time, in the cycles from `first` on. */
  isDissociated(first: number): boolean {
    const { beats, waves } = this;
    if (!(this.rr(first) >= ESCAPE.leastSeconds)) return false;
    const cycles = Array.from({ length: ESCAPE.cycles }, (_, at) => first + at);
    const [least, most] = extentOf(cycles.map((at) => this.rr(at) || 0));
    if (most - least > ESCAPE.steadiness * most || !this.isJudged(first, first + ESCAPE.cycles - 1))
      return false;
    const peaks = cycles
      .flatMap((at) => [...this.blocked(at), ownP(beats, waves, at)])
      .filter((seconds) => seconds >= 0);
    const steps = stepsOf(peaks);
    const shortest = quantileOf(steps, 0.2);
    const counts = steps.map((step) => Math.max(Math.round(step / shortest), 1));
    const whole = counts.reduce((a, b) => a + b, 0);
    const pp = (peaks[peaks.length - 1] - peaks[0]) / whole;
    if (!(pp >= SINUS_SECONDS.least && pp <= GRID.faster * least)) return false;
    if (
      steps.some(
        (step, at) => Math.abs(step / pp - counts[at]) > GRID.error * Math.sqrt(counts[at]),
      )
    )
      return false;
    if (peaks.length < Math.max((GRID.seen * ESCAPE.cycles * least) / pp, ESCAPE.cycles))
      return false;
    // Each beat's time after the last P wave, whether that was seen or hidden.
    const phases = cycles.map(
      (at) => beats[at].seconds - (peaks.findLast((peak) => peak < beats[at].seconds) ?? peaks[0]),
    );
    const drifts = stepsOf(phases).map((step) => Math.abs(step - pp * Math.round(step / pp)));
    return median(drifts) > ESCAPE.driftSeconds;
  }

  private blocked(at: number): number[] {
    const { beats } = this;
    return blockedIn(this.waves, {
      startSeconds: beats[at - 1].seconds,
      endSeconds: beats[at].seconds,
    });
  }

  private near(at: number): number[] {
    return Array.from({ length: 2 * NEAR + 1 }, (_, step) => at - NEAR + step).filter(
      (other) => this.rr(other) > 0,
    );
  }

  /** The beats of Wenckebach's cycles are early by their intervals, and may be labelled `S`. */
  private isConducted(at: number): boolean {
    return "NS".includes(this.beats[at].label);
  }

  private isJudged(first: number, last: number): boolean {
    const { beats } = this;
    for (let at = first - 1; at <= last; at++) if ("/f".includes(beats[at].label)) return false;
    return !this.unjudged.touches(beats[first - 1].seconds, beats[last].seconds);
  }
}

/** For each cycle, its kind of block if it has one. */
function kindsOf(cycles: Cycles, count: number): Map<number, BlockKind> {
  const kinds = new Map<number, BlockKind>();
  const dropped = Uint8Array.from({ length: count }, (_, at) => cycles.dropped(at));
  for (let at = 1; at < count; at++) {
    if (dropped[at] === 0 || !cycles.isBorneOut(at)) continue;
    let [first, last] = [at, at];
    while (dropped[first - 1] > 0 && at - first < TWO_TO_ONE_CYCLES) first--;
    while (dropped[last + 1] > 0 && last - at < TWO_TO_ONE_CYCLES) last++;
    const isInRow = last - first + 1 >= TWO_TO_ONE_CYCLES;
    if (dropped[at] >= STANDSTILL_WAVES) kinds.set(at, "complete");
    else if (isInRow && dropped[at] === 1) kinds.set(at, "two-to-one");
    else if (isInRow || cycles.sinusSeconds(at) > 0) kinds.set(at, "second-degree");
  }
  for (let first = 1; first + ESCAPE.cycles <= count; first++) {
    if (!cycles.isDissociated(first)) continue;
    for (let at = first; at < first + ESCAPE.cycles; at++) kinds.set(at, "complete");
  }
  return kinds;
}

/** Nothing is judged in `unjudged`: unreadable time, and atrial fibrillation and flutter. */
export function blockEpisodes(
  beats: readonly Beat[],
  waves: Waves,
  unjudged: SpanSet,
): CardEvent[] {
  const episodes: CardEvent[] = [];
  const kinds = kindsOf(new Cycles(beats, waves, unjudged), beats.length);
  for (const [at, kind] of [...kinds].sort((a, b) => a[0] - b[0])) {
    const last = episodes.at(-1);
    const goesOn = last?.kind === kind && beats[at - 1].seconds - last.endSeconds <= JOIN_SECONDS;
    if (goesOn) episodes.pop();
    const startSeconds = goesOn ? last.startSeconds : beats[at - 1].seconds;
    episodes.push({ type: "av-block", kind, startSeconds, endSeconds: beats[at].seconds });
  }
  return episodes;
}
