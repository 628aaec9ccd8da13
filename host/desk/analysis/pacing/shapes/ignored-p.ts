// Atrial undersensing with two chambers: a P wave like those that are tracked, clear of any refractory
// period, and then an atrial pulse all the same.

import { spread } from "../../../../base/lists.js";
import { median } from "../../../../base/statistics.js";
import type { Beat } from "../../../../card/beats.js";
import type { CardEvent } from "../../../../card/events.js";
import { avOf, hasAtrial, hasVentricular, type PacedCycle } from "../paced-cycles.js";
import { FINE, type Trace } from "./trace.js";
import { Background, dot, medianWindow, offsetsOf, unlikeness } from "./windows.js";

const STEP_SECONDS = 0.008;
/** A P wave is compared over this long either side of its peak. */
const HALF_SECONDS = 0.056;
const OFFSETS = offsetsOf(-HALF_SECONDS, HALF_SECONDS, STEP_SECONDS);
const BASELINE = new Background(OFFSETS);
/** A tracked P wave peaks between these times before its ventricular pulse, and a conducted one too. */
const TRACKED_OFFSETS = offsetsOf(-0.28, -FINE.clearSeconds, STEP_SECONDS);
/** Its peak is sought this much later than the AV delay begins, and no further back than by the spread. */
const TRACKED_SECONDS = { early: 0.06, usual: 0.12, spread: 0.04 };
/** A paced P wave peaks this long after its pulse. */
const PACED_PEAK_SECONDS = 0.09;
/** A conducted QRS begins this long before its peak. */
const ONSET_SECONDS = 0.04;
/** A P wave that peaks this long after a paced R peak, or after an own one, is past the PVARP. */
const ALERT_SECONDS = { paced: 0.34, own: 0.5, longest: 1.5 };
const SHORTEST_CYCLE_SECONDS = 0.6;
const MODEL = { least: 8, most: 40, leastMv: 0.008, neighbours: 4 };
/** One wave is the P wave if it is no more unlike it than this; alone, it must be nearer still. */
const UNLIKE = { candidate: 0.45, paired: 0.25, alone: 0.15 };
/** No P wave is sought where the usual cycle has this many times its energy. */
const BUSY_FACTOR = 4;
/** Two ignored P waves within so many seconds bear one another out. */
const PAIRED_SECONDS = 3.5;
/** One is on time within this share of the sinus cycle, as so many of the last cycles have tracked it. */
const ON_TIME = { share: 0.12, cycles: 20, least: 4 };
/** After a cycle this many times as long, the T wave is later than usual. */
const PAUSE_FACTOR = 1.25;

interface Ignored {
  readonly pulseSeconds: number;
  readonly isSure: boolean;
}

/** In a faster cycle, as of an endless loop, or after an ectopic beat, a T wave lies where the P would. */
function isTracked(cycle: PacedCycle): boolean {
  return !hasAtrial(cycle) && cycle.ownBeats === 0 && cycle.interval >= SHORTEST_CYCLE_SECONDS;
}

/** The cycle of the sinus node, if it was being tracked shortly before the cycle at `at`. */
function sinusSecondsOf(block: readonly PacedCycle[], at: number): number {
  const tracked = block.slice(Math.max(at - ON_TIME.cycles, 0), at).filter(isTracked);
  return tracked.length >= ON_TIME.least
    ? median(tracked.map(({ interval }) => interval))
    : Number.NaN;
}

export class IgnoredPWaves {
  private readonly ignored: Ignored[] = [];
  /** The tracked P wave, and how long before its ventricular pulse it peaks. */
  private model: { readonly wave: Float64Array; readonly aheadSeconds: number } | undefined;

  constructor(private readonly trace: Trace) {}

  /** Searches the next few minutes' cycles, whose samples are loaded. */
  search(block: readonly PacedCycle[], beats: readonly Beat[]): void {
    this.learn(block, beats);
    for (const [at, cycle] of block.entries())
      if (this.model && hasAtrial(cycle) && at > 0) this.searchBefore(block, at, this.model);
  }

  findings(): CardEvent[] {
    const { ignored } = this;
    const isNear = (at: number, other: number): boolean =>
      Math.abs(ignored[at].pulseSeconds - ignored[other]?.pulseSeconds) <= PAIRED_SECONDS;
    return ignored
      .filter(({ isSure }, at) => isSure || isNear(at, at - 1) || isNear(at, at + 1))
      .map(({ pulseSeconds }) => ({
        type: "failure-to-sense",
        chamber: "atrial",
        startSeconds: pulseSeconds,
        endSeconds: pulseSeconds + 0.3,
      }));
  }

  /** From the cycles that track a P wave or, for want of those, from the conducted beats. */
  private learn(block: readonly PacedCycle[], beats: readonly Beat[]): void {
    let times = block.filter(isTracked).map((cycle) => cycle.ventricular);
    // A P wave is sensed as it begins, and the sensed AV delay is about the paced one.
    let ahead = median(block.map(avOf)) - TRACKED_SECONDS.early || TRACKED_SECONDS.usual;
    if (times.length < MODEL.least) {
      ahead = TRACKED_SECONDS.usual;
      const conducted = beats.filter(
        ({ label, pacing, seconds }, at) =>
          label === "N" &&
          pacing === "intrinsic" &&
          seconds - beats[at - 1]?.seconds >= SHORTEST_CYCLE_SECONDS,
      );
      times = conducted.map(({ seconds }) => seconds - ONSET_SECONDS);
    }
    if (times.length < MODEL.least) return;
    times = spread(times, MODEL.most);
    const baseline = new Background(TRACKED_OFFSETS);
    const whole = medianWindow(
      times.map((seconds) => baseline.removeFrom(this.trace.window(seconds, TRACKED_OFFSETS))),
    );
    let most = OFFSETS.length * MODEL.leastMv ** 2;
    for (let first = 0; first + OFFSETS.length <= TRACKED_OFFSETS.length; first++) {
      const aheadSeconds = -TRACKED_OFFSETS[first] - HALF_SECONDS;
      if (aheadSeconds > Math.max(ahead, HALF_SECONDS) + TRACKED_SECONDS.spread) continue;
      const wave = this.cut(whole, TRACKED_OFFSETS.length, first);
      if (dot(wave, wave) <= most) continue;
      most = dot(wave, wave);
      this.model = { wave, aheadSeconds };
    }
  }

  /** One P wave's length of a window that has `length` values a lead, without its baseline. */
  private cut(whole: Float64Array, length: number, first: number): Float64Array {
    const part = new Float64Array(OFFSETS.length * this.trace.leadCount);
    for (let lead = 0; lead < this.trace.leadCount; lead++)
      for (let at = 0; at < OFFSETS.length; at++)
        part[lead * OFFSETS.length + at] = whole[lead * length + first + at];
    return BASELINE.removeFrom(part);
  }

  private searchBefore(
    block: readonly PacedCycle[],
    at: number,
    { wave, aheadSeconds }: NonNullable<IgnoredPWaves["model"]>,
  ): void {
    const [before, { atrial, lastBeat, ownBeats }] = [block[at - 1], block[at]];
    const isPaced = ownBeats === 0 && hasVentricular(before);
    const from = lastBeat + ALERT_SECONDS[ownBeats === 0 ? "paced" : "own"];
    if (!(atrial - from <= ALERT_SECONDS.longest) || before.seconds > lastBeat + 0.1) return;
    const offsets = offsetsOf(from - HALF_SECONDS - atrial, -FINE.clearSeconds, STEP_SECONDS);
    if (offsets.length < OFFSETS.length) return;
    const whole = this.trace.window(atrial, offsets);
    // The model has no baseline, so a product with it ignores the window's.
    const heights = new Float64Array(offsets.length - OFFSETS.length + 1);
    for (let first = 0; first < heights.length; first++)
      for (let lead = 0; lead < this.trace.leadCount; lead++)
        for (let step = 0; step < OFFSETS.length; step++)
          heights[first] +=
            whole[lead * offsets.length + first + step] * wave[lead * OFFSETS.length + step];
    const least = (1 - UNLIKE.candidate) * dot(wave, wave);
    for (let first = 0; first < heights.length; first++) {
      const height = heights[first];
      if (height < least || heights[first - 1] > height || heights[first + 1] > height) continue;
      const seconds = atrial + offsets[first] + HALF_SECONDS;
      const own = this.cut(whole, offsets.length, first);
      const alone = unlikeness(own, wave);
      const last = before.atrial + PACED_PEAK_SECONDS || before.ventricular - aheadSeconds;
      const sinus = sinusSecondsOf(block, at);
      const paced = block[at].ventricular - before.ventricular || block[at].interval;
      const isOnTime =
        sinus < (1 - ON_TIME.share) * paced &&
        Math.abs((seconds - last) / sinus - 1) <= ON_TIME.share;
      const isBare = isOnTime && alone <= UNLIKE.paired;
      // Out of time, or on a T wave, it must be what sets this cycle apart from the others.
      const unlike = isBare ? alone : this.unlikeAbove(own, block, at, seconds, isPaced);
      if (!(unlike <= UNLIKE.paired) || (!isOnTime && alone > UNLIKE.candidate)) continue;
      const isSure = isOnTime && !hasAtrial(before) && unlike <= UNLIKE.alone;
      this.ignored.push({ pulseSeconds: atrial, isSure });
      return;
    }
  }

  private unlikeAbove(
    own: Float64Array,
    block: readonly PacedCycle[],
    at: number,
    seconds: number,
    isPaced: boolean,
  ): number {
    const [before, cycle] = [block[at - 1], block[at]];
    const wave = this.model?.wave ?? own;
    if (before.seconds - before.lastBeat > PAUSE_FACTOR * (cycle.seconds - cycle.lastBeat))
      return Number.NaN;
    const usual = this.usualAt(
      block,
      at,
      seconds - (isPaced ? before.ventricular : cycle.lastBeat),
      isPaced,
    );
    if (!usual) return unlikeness(own, wave);
    // What is left of a T wave, once another cycle's is taken from it, could pass for anything.
    if (dot(usual, usual) > BUSY_FACTOR * dot(wave, wave)) return Number.NaN;
    return unlikeness(
      own.map((value, place) => value - usual[place]),
      wave,
    );
  }

  /** What cycles nearby have at that time after their beats: a T or U wave, which is no P wave. */
  private usualAt(
    block: readonly PacedCycle[],
    at: number,
    afterSeconds: number,
    isPaced: boolean,
  ): Float64Array | undefined {
    const windows: Float64Array[] = [];
    const alike: Float64Array[] = [];
    const reach = 4 * MODEL.neighbours;
    for (let other = Math.max(at - reach, 1); other < Math.min(at + reach, block.length); other++) {
      const [before, cycle] = [block[other - 1], block[other]];
      if (other === at || isPaced !== (cycle.ownBeats === 0 && hasVentricular(before))) continue;
      const seconds = (isPaced ? before.ventricular : cycle.lastBeat) + afterSeconds;
      const clear = hasAtrial(cycle)
        ? FINE.clearSeconds
        : Number(this.model?.aheadSeconds) + HALF_SECONDS;
      if (!(seconds + HALF_SECONDS + clear <= cycle.seconds + STEP_SECONDS)) continue;
      const window = BASELINE.removeFrom(this.trace.window(seconds, OFFSETS));
      windows.push(window);
      if (!isPaced || before.beat?.template === block[at - 1].beat?.template) alike.push(window);
    }
    // The recorder may give a paced beat a template of its own, though its T wave is the usual one.
    const enough = [alike, windows].find(({ length }) => length >= MODEL.neighbours);
    return enough && medianWindow(enough);
  }
}
