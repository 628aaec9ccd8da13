// Atrial loss of capture behind a paced ventricle. The P wave that a pulse evokes is too small to
// trust in one cycle beside the pulse's tail, so each cycle is only weighed against the average one,
// and a loss is a run of cycles that lack it.

import { spread } from "../../../../base/lists.js";
import { indexFrom } from "../../../../base/search.js";
import { median } from "../../../../base/statistics.js";
import type { CardEvent } from "../../../../card/events.js";
import { avOf, hasAtrial, hasVentricular, type PacedCycle } from "../paced-cycles.js";
import { FINE, type Trace } from "./trace.js";
import { Background, dot, meanWindow, medianWindow, offsetsOf } from "./windows.js";

const STEP_SECONDS = 0.008;
/** The baseline is read from this long before the pulse, and a paced P wave is over after this. */
const WINDOW_SECONDS = { before: 0.056, after: 0.168, leastAfter: 0.088 };
/** The last beat's T wave must be out of the way, and the next one's QRS not yet begun. */
const CLEAR_SECONDS = { afterBeat: 0.38, beforeBeat: 0.05 };
/** Recharge tails have time constants in this range. */
const TAIL_SECONDS = [0.003, 0.15] as const;
const LEAST_CYCLES = 4;
const LONGEST_GAP_SECONDS = 4;
/** The sinus node competes if, within so many cycles, it gave one this share of the paced one's length. */
const COMPETING = { cycles: 20, share: 0.88 };
/** The cycles that make an average, and those beside a run that must have had their P waves. */
const MODEL_CYCLES = { most: 60, first: 12, least: 8, beside: 5 };
/** The usual P wave is there in a cycle from this share of its height. */
const PRESENT_SHARE = 0.5;
/** A run has at most this share of the P wave's height and energy; more, with another sign of loss. */
const LOST = { share: 0.3, energy: 0.3, supportedShare: 0.45, supportedEnergy: 0.8 };
/** An average P wave must have this RMS, and a cycle's share of it vary by no more than this. */
const MEASURABLE = { mv: 0.005, spread: 0.3 };
/** A retrograde P wave lies at these times from the ventricular pulse, and has at least this RMS. */
const RETROGRADE = { offsets: offsetsOf(0.16, 0.48, 0.016), mv: 0.012, steadiness: 0.5 };

/** What is left of a window without its baseline and the one tail that fits it best. */
function withoutTail(window: Float64Array, offsets: readonly number[]): Float64Array {
  const restAt = (logDecay: number): Float64Array =>
    new Background(offsets, [Math.exp(logDecay)]).removeFrom(window.slice());
  let [low, high] = TAIL_SECONDS.map(Math.log);
  let best = { rest: window, energy: Infinity, at: low };
  // A tail may be a hundred times the P wave, so the search is made finer twice.
  for (let round = 0; round < 3; round++) {
    const step = (high - low) / 10;
    for (let at = low; at <= high + step / 2; at += step) {
      const rest = restAt(at);
      if (dot(rest, rest) < best.energy) best = { rest, energy: dot(rest, rest), at };
    }
    [low, high] = [best.at - step, best.at + step];
  }
  return best.rest;
}

interface Weighed {
  readonly cycle: PacedCycle;
  /** Of the usual P wave's height. */
  readonly share: number;
  readonly usual: Float64Array;
}

export class AtrialCapture {
  private readonly offsets: number[];
  private readonly weighed: Weighed[] = [];
  private usual: Float64Array | undefined;

  constructor(
    private readonly trace: Trace,
    private readonly cycles: readonly PacedCycle[],
  ) {
    const av = median(cycles.map(avOf));
    const conducted = cycles.map((cycle) =>
      cycle.ventricular ? Number.NaN : Number(cycle.beat?.seconds) - cycle.atrial,
    );
    const after = Math.min(
      av - FINE.clearSeconds - STEP_SECONDS / 4,
      Math.max(
        median(conducted) - CLEAR_SECONDS.beforeBeat - 2 * STEP_SECONDS,
        WINDOW_SECONDS.leastAfter,
      ) || Infinity,
      WINDOW_SECONDS.after,
    );
    this.offsets = [
      ...offsetsOf(-WINDOW_SECONDS.before, -FINE.clearSeconds, STEP_SECONDS),
      ...offsetsOf(FINE.clearSeconds, after, STEP_SECONDS),
    ];
  }

  /** Weighs the next few minutes' cycles, whose samples are loaded. */
  weigh(block: readonly PacedCycle[]): void {
    const { offsets, trace } = this;
    const end = offsets[offsets.length - 1];
    const cycles = block.filter(
      (cycle) =>
        hasAtrial(cycle) &&
        end > WINDOW_SECONDS.leastAfter - STEP_SECONDS &&
        !(avOf(cycle) < end + FINE.clearSeconds) &&
        !(cycle.atrial - cycle.lastBeat < CLEAR_SECONDS.afterBeat) &&
        !(Number(cycle.beat?.seconds) - cycle.atrial < end + CLEAR_SECONDS.beforeBeat),
    );
    const baseline = new Background(offsets);
    const windows = cycles.map(({ atrial }) => baseline.removeFrom(trace.window(atrial, offsets)));
    if (windows.length >= MODEL_CYCLES.least) {
      const averageOf = (some: Float64Array[]): Float64Array =>
        withoutTail(medianWindow(some), offsets);
      const known = this.usual ?? averageOf(windows.slice(0, MODEL_CYCLES.first));
      const own = averageOf(spread(windows, MODEL_CYCLES.most));
      // Where most of these cycles have lost their P wave, the one known from before stands.
      this.usual = dot(own, own) < LOST.energy * dot(known, known) ? known : own;
    }
    const { usual } = this;
    if (!usual || dot(usual, usual) < offsets.length * MEASURABLE.mv ** 2) return;
    const energy = dot(usual, usual);
    for (const [at, cycle] of cycles.entries())
      this.weighed.push({ cycle, usual, share: dot(windows[at], usual) / energy });
  }

  findings(): CardEvent[] {
    const { weighed } = this;
    const isAbsent = (at: number): boolean => weighed[at]?.share < PRESENT_SHARE;
    const goesOn = (at: number): boolean =>
      weighed[at]?.cycle.atrial - weighed[at - 1].cycle.atrial <= LONGEST_GAP_SECONDS &&
      // Noise may lift one cycle of a run.
      (isAbsent(at) || (isAbsent(at + 1) && isAbsent(at + 2)));
    const findings: CardEvent[] = [];
    for (let first = 0, end = 0; first < weighed.length; first = end) {
      for (end = first + 1; isAbsent(first) && goesOn(end); ) end++;
      if (end - first < LEAST_CYCLES || this.sinusCompetes(first, end) || !this.isLoss(first, end))
        continue;
      findings.push({
        type: "failure-to-capture",
        chamber: "atrial",
        startSeconds: weighed[first].cycle.atrial,
        endSeconds: weighed[end - 1].cycle.atrial + 0.3,
      });
    }
    return findings;
  }

  /** A sinus node at the paced rate puts its own P waves under the pulses, which then cannot capture. */
  private sinusCompetes(first: number, end: number): boolean {
    const run = this.weighed.slice(first, end).map(({ cycle }) => cycle);
    const interval = median(run.map((cycle) => cycle.interval));
    const near = this.cycles.slice(
      Math.max(indexFrom(this.cycles, run[0].seconds) - COMPETING.cycles, 0),
      indexFrom(this.cycles, run[run.length - 1].seconds) + COMPETING.cycles,
    );
    return near.some((cycle, at) => {
      const sensed = hasAtrial(cycle) ? cycle.ownBeats : 1;
      const cycleSeconds = hasAtrial(cycle)
        ? (cycle.seconds - near[at - 1]?.seconds) / (sensed + 1)
        : cycle.interval;
      return sensed > (hasAtrial(cycle) ? 1 : 0) && cycleSeconds > COMPETING.share * interval;
    });
  }

  private windowsOf(some: readonly Weighed[], from: "atrial" | "ventricular"): Float64Array[] {
    const offsets = from === "atrial" ? this.offsets : RETROGRADE.offsets;
    const baseline = new Background(offsets);
    return some.map(({ cycle }) => {
      this.trace.load(cycle.atrial - WINDOW_SECONDS.before, cycle.atrial + 1);
      return baseline.removeFrom(this.trace.window(cycle[from], offsets));
    });
  }

  private isLoss(first: number, end: number): boolean {
    const { weighed } = this;
    const run = spread(weighed.slice(first, end), MODEL_CYCLES.first);
    const beside = [
      ...weighed.slice(Math.max(first - MODEL_CYCLES.beside, 0), first),
      ...weighed.slice(end, end + MODEL_CYCLES.beside),
    ];
    const level = median(beside.map(({ share }) => share));
    const noise = median(beside.map(({ share }) => Math.abs(share - level)));
    if (!(level > 1 - MEASURABLE.spread && 1.5 * noise < MEASURABLE.spread)) return false;
    const share = median(run.map((one) => one.share)) / level;
    if (share > LOST.supportedShare) return false;
    // Another P wave, or the waves of fibrillation, would not leave each cycle flat.
    const restOf = (window: Float64Array): number => {
      const rest = withoutTail(window, this.offsets);
      return dot(rest, rest);
    };
    const [own, usual] = [run, beside].map((some) => this.windowsOf(some, "atrial"));
    const averaged = restOf(meanWindow(own)) / restOf(medianWindow(usual));
    const single = median(own.map(restOf)) / median(usual.map(restOf));
    if (share <= LOST.share && averaged <= LOST.energy && single <= 2 * LOST.energy) return true;
    return averaged <= LOST.supportedEnergy && this.hasOtherSign(run, beside);
  }

  /** Whether conduction has turned into pacing, or each paced beat now runs back to the atria. */
  private hasOtherSign(run: readonly Weighed[], beside: readonly Weighed[]): boolean {
    const [own, usual] = [run, beside].map((some) =>
      some.filter(({ cycle }) => hasVentricular(cycle)),
    );
    if (own.length < run.length) return false;
    if (2 * usual.length < beside.length) return true;
    const model = medianWindow(this.windowsOf(usual, "ventricular"));
    const changes = this.windowsOf(own, "ventricular").map((window) => {
      // The T wave swells and shrinks with breathing.
      const gain = dot(window, model) / dot(model, model);
      return window.map((value, at) => value - gain * model[at]);
    });
    const mean = meanWindow(changes);
    return (
      dot(mean, mean) >= RETROGRADE.offsets.length * RETROGRADE.mv ** 2 &&
      dot(mean, mean) >= RETROGRADE.steadiness * median(changes.map((one) => dot(one, one)))
    );
  }
}
