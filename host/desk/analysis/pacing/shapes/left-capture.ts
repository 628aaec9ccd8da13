// Loss of left-ventricular capture: both pulses go on, but the beat changes its family at a stroke.

import { commonest, spread } from "../../../../base/lists.js";
import { indexFrom } from "../../../../base/search.js";
import { median } from "../../../../base/statistics.js";
import type { Card } from "../../../../card/card.js";
import type { CardEvent } from "../../../../card/events.js";
import { latencyOf, type PacedCycle } from "../paced-cycles.js";
import { FINE, Trace } from "./trace.js";
import { Background, meanWindow, medianWindow, offsetsOf, unlikeness } from "./windows.js";

/** The QRS and the T wave, from the later pulse. */
const OFFSETS = offsetsOf(FINE.clearSeconds + 0.008, 0.36, 0.012);
const BACKGROUND = new Background(OFFSETS, [0.015, 0.04, 0.1]);
const SHORTEST_CYCLE_SECONDS = 0.39;
/** The T wave is late for so many cycles after a pause in pacing this long. */
const PAUSE = { cycles: 4, seconds: 2 };
/** With the pulses this far apart the QRS is over first, so its peak must have moved, or its template. */
const QRS_SECONDS = { hiddenByGap: 0.05, moved: 0.007 };
const LEAST_CYCLES = 4;
/** Where the usual beats differ by this much, noise may make a few odd ones running. */
const NOISY = { spread: 0.01, cycles: 6 };
/** Where the heart triggers this share of the pulses, a few beats running may fuse by chance. */
const CONTESTED = { share: 0.1, cycles: 8 };
/** A change at a stroke comes within so many cycles of a usual beat: an ectopic one may intervene. */
const ADJACENT_CYCLES = 3.5;
/** Beats of one family are no more unlike than this, or so many times their spread. A new family stands out by the last. */
const FAMILY = { within: 0.12, outside: 3, contrast: 2 };
/** A T wave that moves with the rate, or some fusion, makes a beat with the same peak this unlike. */
const T_WAVE_UNLIKE = 0.3;
/** One ventricle alone takes this much longer to the R peak. With that, a slighter change will do. */
const LATER = { seconds: 0.011, within: 0.015 };
/** The usual beat follows the rate and the posture over about this many cycles. */
const MEMORY_CYCLES = 16;
const MODEL_CYCLES = { first: 12, most: 60 };

/** Long enough for an average, and short enough for the posture to stay the same. */
const BLOCK_SECONDS = 240;

interface Run {
  readonly cycles: PacedCycle[];
  readonly windows: Float64Array[];
  /** How unlike the beat before it its first two are, at most. */
  step: number;
}

function followsPause(block: readonly PacedCycle[], at: number): boolean {
  const recent = block.slice(Math.max(at - PAUSE.cycles + 1, 0), at + 1);
  return recent.some(({ interval }) => interval > PAUSE.seconds);
}

function showsOnlyTWave({ ventricular, second }: PacedCycle): boolean {
  return second - ventricular > QRS_SECONDS.hiddenByGap;
}

function hasOtherQrs(run: readonly PacedCycle[], usual: PacedCycle): boolean {
  const first = run.slice(0, MEMORY_CYCLES);
  return (
    Math.abs(median(first.map(latencyOf)) - latencyOf(usual)) > QRS_SECONDS.moved ||
    commonest(first.map(({ beat }) => beat?.template)) !== usual.beat?.template
  );
}

/** Where the heart's own beats have come between, a few odd ones may be fused with more of them. */
function competes([first]: readonly PacedCycle[], usual: PacedCycle | undefined): boolean {
  return !usual || first.seconds - usual.seconds > ADJACENT_CYCLES * first.interval;
}

class LeftCapture {
  private readonly losses: CardEvent[] = [];
  private usual: Float64Array | undefined;
  /** How unlike the usual beat its own members are. */
  private spread = 0;
  private leastCycles = LEAST_CYCLES;
  private latency = Number.NaN;
  private run: Run = { cycles: [], windows: [], step: 0 };
  private last: { readonly cycle: PacedCycle; readonly window: Float64Array } | undefined;

  constructor(private readonly trace: Trace) {}

  /** Compares the next few minutes' cycles, whose samples are loaded. */
  compare(block: readonly PacedCycle[]): void {
    // Pulses that a beat triggers have a gap of their own.
    const gapOf = ({ ventricular, second }: PacedCycle): number => second - ventricular;
    const gap = median(block.filter(({ beat }) => beat?.label === "/").map(gapOf));
    const cycles = block.filter(
      ({ second, backup, beat }, at) =>
        Math.abs(gapOf(block[at]) - gap) <= QRS_SECONDS.moved &&
        !backup &&
        // An ectopic beat lies in the T wave before it, and changes the one after.
        block[at].ownBeats + (block[at + 1]?.ownBeats ?? 0) === 0 &&
        beat?.label === "/" &&
        !(block[at + 1]?.seconds < second + SHORTEST_CYCLE_SECONDS) &&
        !followsPause(block, at),
    );
    const triggered = block.filter((cycle) => Math.abs(gapOf(cycle) - gap) > QRS_SECONDS.moved);
    const isContested = triggered.length > CONTESTED.share * block.length;
    this.leastCycles = isContested ? CONTESTED.cycles : LEAST_CYCLES;
    const windows = cycles.map(({ second }) =>
      BACKGROUND.removeFrom(this.trace.window(second, OFFSETS)),
    );
    if (!this.usual && windows.length >= MODEL_CYCLES.first) this.learn(windows);
    const { usual } = this;
    if (!usual) return;
    for (const [at, window] of windows.entries()) {
      const unlike = unlikeness(window, usual);
      if (unlike > this.limitAt(latencyOf(cycles[at]))) {
        this.extend(cycles[at], window, usual);
        continue;
      }
      this.close();
      this.last = { cycle: cycles[at], window };
      for (let place = 0; place < usual.length; place++)
        usual[place] += (window[place] - usual[place]) / MEMORY_CYCLES;
      this.spread += ((unlike || 0) - this.spread) / MEMORY_CYCLES;
      const latency = latencyOf(cycles[at]);
      this.latency = this.latency + (latency - this.latency) / MEMORY_CYCLES || latency;
    }
  }

  findings(): CardEvent[] {
    this.close();
    return this.losses;
  }

  private limitAt(latency: number): number {
    const { within } = latency - this.latency >= LATER.seconds ? LATER : FAMILY;
    return Math.max(within, FAMILY.outside * this.spread);
  }

  /** The commonest family is the effective one, unless it took over from the first for good. */
  private learn(windows: readonly Float64Array[]): void {
    const first = medianWindow(windows.slice(0, MODEL_CYCLES.first));
    const common = medianWindow(spread(windows, MODEL_CYCLES.most));
    const isCommon = windows.map(
      (window) => unlikeness(window, common) < unlikeness(window, first),
    );
    const returns = isCommon.slice(isCommon.indexOf(true)).filter((is) => !is).length;
    const usual = returns >= LEAST_CYCLES ? common : first;
    this.usual = usual;
    this.spread = Math.min(
      median(windows.slice(0, MODEL_CYCLES.first).map((one) => unlikeness(one, first))),
      1,
    );
  }

  private extend(cycle: PacedCycle, window: Float64Array, usual: Float64Array): void {
    const { cycles, windows } = this.run;
    if (cycles.push(cycle) <= 2 && this.last)
      this.run.step = Math.max(this.run.step, unlikeness(window, this.last.window));
    if (windows.length < MEMORY_CYCLES) windows.push(window);
    // A change that lasts and is no loss is the patient's new usual beat.
    if (cycles.length !== MEMORY_CYCLES || this.isLoss(usual)) return;
    usual.set(medianWindow(windows));
    this.latency = median(cycles.map(latencyOf));
    this.run = { cycles: [], windows: [], step: 0 };
  }

  private isLoss(usual: Float64Array): boolean {
    const { cycles, windows } = this.run;
    const least = this.spread > NOISY.spread ? NOISY.cycles : LEAST_CYCLES;
    if (cycles.length < Math.max(least, this.leastCycles)) return false;
    if (this.last && showsOnlyTWave(this.last.cycle) && !hasOtherQrs(cycles, this.last.cycle))
      return false;
    if (cycles.length < MEMORY_CYCLES && competes(cycles, this.last?.cycle)) return false;
    const latency = median(cycles.slice(0, MEMORY_CYCLES).map(latencyOf));
    const limit = this.limitAt(latency);
    const mean = meanWindow(windows);
    const within = median(windows.map((window) => unlikeness(window, mean)));
    const unlike = unlikeness(mean, usual);
    const hasSamePeak = Math.abs(latency - this.latency) <= QRS_SECONDS.moved;
    if (unlike < T_WAVE_UNLIKE && hasSamePeak && !showsOnlyTWave(cycles[0])) return false;
    return unlike >= Math.max(1.5 * limit, FAMILY.contrast * within) && this.run.step >= unlike / 2;
  }

  private close(): void {
    const { cycles } = this.run;
    if (cycles.length === 0) return;
    if (this.usual && this.isLoss(this.usual)) {
      this.losses.push({
        type: "failure-to-capture",
        chamber: "left-ventricular",
        startSeconds: cycles[0].ventricular,
        endSeconds: cycles[cycles.length - 1].ventricular + 0.3,
      });
    }
    this.run = { cycles: [], windows: [], step: 0 };
  }
}

export function leftLosses(card: Card, cycles: readonly PacedCycle[]): CardEvent[] {
  const trace = new Trace(card);
  const left = new LeftCapture(trace);
  for (let first = 0, end = 0; first < cycles.length; first = end) {
    end = indexFrom(cycles, cycles[first].seconds + BLOCK_SECONDS);
    const block = cycles.slice(first, end);
    if (!block.some(({ second }) => second)) continue;
    trace.load(block[0].seconds, cycles[end - 1].seconds + 1);
    left.compare(block);
  }
  return left.findings();
}
