// Where a beat may have passed unseen: under a large pulse, or in a paced beat's large T wave. Before a
// pulse counts as lost or overdue, its cycle is set against those round it, which had no such beat.

import { greatest } from "../../../../base/lists.js";
import { clamp } from "../../../../base/numbers.js";
import { countWithin, indexFrom, type Timed } from "../../../../base/search.js";
import { median } from "../../../../base/statistics.js";
import type { Beat } from "../../../../card/beats.js";
import type { Card } from "../../../../card/card.js";
import type { Pulse } from "../../../../card/pulses.js";
import { marksWithin } from "../../network/marks.js";
import type { BeatMarks } from "../../network/peaks.js";
import { hidesQrs } from "../../pulse-bridge.js";
import { oddsOfBeat } from "../confidence.js";
import { hasAtrial, hasVentricular, latencyOf, type PacedCycle } from "../paced-cycles.js";
import { EVOKED_SECONDS, isClear } from "../timing.js";
import { FINE, Trace } from "./trace.js";
import { Background, dot, medianWindow, offsetsOf, tailSecondsOf } from "./windows.js";

const STEP_SECONDS = 0.016;
/** Models are the nearest few of a kind to either side, within this many cycles or beats. */
const MODELS = { reach: 60, least: 3, freedom: 6 };
/** A beat has its own QRS from this long before its peak. */
const ONSET_SECONDS = 0.12;
/** From the pulse: where a T wave lies, and the least of it that is compared. */
const T_WAVE = { from: 0.12, to: 0.55, least: 0.25, models: 5 };
/** A pulse falls on a QRS from this long before its peak, and nothing can answer one this soon after. */
const UNDER = {
  lags: offsetsOf(-0.032, 0.064, STEP_SECONDS),
  byChance: 0.1,
  refractorySeconds: 0.3,
};
/**
 * With this share of the usual T wave after it, or where the models differ by as much, a pulse may have
 * had its beat. Less will do for one that stands alone, or in a patient whose pulses do hide beats.
 */
const SHARE = { inRow: 0.6, alone: 0.35, habitual: 0.25 };
const HABIT = { seconds: 600, beats: 3 };
/** The heart competes with the pacemaker if it conducts so many beats within this reach. */
const COMPETING = { seconds: 30, beats: 3, odds: -1 };
/** A peak with these log odds may be a beat. One that comes no later than this cannot be the pulse's tail. */
const PEAK = { odds: -2, early: -1.2, plain: 0.5, overTail: 2.5, onPulseSeconds: 0.015 };
/** Ectopic beats come within this time of the last. */
const COUPLING_SECONDS = 0.6;
/** A peak this soon after a pulse, with less than this share of a T wave after it, is the pulse's tail. */
const TAIL = { seconds: 0.12, share: 0.25 };
/** An ectopic beat comes from this long after the paced R peak to this long after the pulse, and makes the cycle this much longer. */
const EARLY = {
  from: 0.21,
  to: 0.85,
  factor: 1.08,
  sameShare: 0.02,
  slower: 1.25,
  usualSeconds: 1.3,
  modelSeconds: 0.55,
  models: 2,
};
/** It stands out by this much from the record so many steps to either side. */
const WAVE = { mv: 0.17, steps: 4 };
/** A beat that peaks later than this may not be the pulse's doing. */
const LATE_SECONDS = 0.2;
/** Where so many pulses in a row have no beat, capture is really failing. */
const MOST_IN_VAIN = 20;

/** The places of the models on either side of `at`. */
function nearest(at: number, each: number, isModel: (place: number) => boolean): number[] {
  return [-1, 1].flatMap((step) => {
    const found: number[] = [];
    for (let away = 1; away <= MODELS.reach && found.length < each; away++)
      if (isModel(at + step * away)) found.push(at + step * away);
    return found;
  });
}

class Search {
  private readonly trace: Trace;

  constructor(
    card: Card,
    readonly cycles: readonly PacedCycle[],
    readonly beats: readonly Beat[],
  ) {
    this.trace = new Trace(card);
  }

  /** How much of the paced or the heart's own T wave follows a pulse, or how much noise might hide. */
  tWaveShare(at: number): number {
    const { cycles, beats } = this;
    const { ventricular } = cycles[at];
    const end = clamp(this.roomAfter(at), T_WAVE.least, T_WAVE.to);
    const offsets = offsetsOf(T_WAVE.from, end, STEP_SECONDS);
    const raw = this.cut(ventricular, offsets);
    const background = new Background(offsets, [tailSecondsOf(raw, offsets)]);
    const cut = (seconds: number): Float64Array =>
      background.removeFrom(this.cut(seconds, offsets));
    const own = background.removeFrom(raw);
    const compare = (times: readonly number[]): { share: number; noise: number } => {
      if (times.length < MODELS.least) return { share: 0, noise: 0 };
      const windows = times.map(cut);
      const model = medianWindow(windows);
      const energy = dot(model, model);
      const rest = windows.reduce((sum, it) => sum + dot(it, it) - dot(it, model) ** 2 / energy, 0);
      const noise = Math.sqrt(rest / windows.length / energy / MODELS.freedom);
      return { share: dot(own, model) / energy || 0, noise: noise || 0 };
    };
    const [paced, fused] = ["/", "f"].map((label) =>
      compare(
        nearest(
          at,
          T_WAVE.models,
          (it) =>
            hasVentricular(cycles[it]) &&
            cycles[it].beat?.label === label &&
            cycles[it].beat.template !== 0,
        ).map((it) => cycles[it].ventricular),
      ),
    );
    const conducted = nearest(
      indexFrom(beats, ventricular),
      MODELS.least,
      (it) =>
        beats[it]?.label === "N" && Math.abs(beats[it].seconds - ventricular) < COMPETING.seconds,
    );
    const shifted = UNDER.lags.map(
      (lag) => compare(conducted.map((it) => beats[it].seconds - lag)).share - UNDER.byChance,
    );
    return Math.max(paced.share, paced.noise, fused.share, ...shifted);
  }

  lacksTWave(at: number): boolean {
    const share = this.tWaveShare(at);
    return share > 0 && share < TAIL.share;
  }

  /** The largest wave of a long cycle that the cycles nearby lack, if it could be a beat. */
  inTWave(at: number): number[] {
    const { cycles } = this;
    const least = Math.min(this.roomAfter(at), EARLY.modelSeconds);
    const isPlain = (other: number): boolean =>
      cycles[other]?.beat?.label === "/" &&
      cycles[other + 1]?.ownBeats === 0 &&
      this.roomAfter(other) >= least;
    const places = nearest(at, EARLY.models, isPlain);
    const end = Math.min(EARLY.to, ...[at, ...places].map((place) => this.roomAfter(place)));
    const offsets = offsetsOf(latencyOf(cycles[at]) + EARLY.from, end, STEP_SECONDS);
    const own = this.cut(cycles[at].ventricular, offsets);
    const usual = places.map((place) => this.cut(cycles[place].ventricular, offsets));
    const rest = usual.length > 0 ? medianWindow(usual).map((mv, step) => own[step] - mv) : own;
    const sizeAt = (step: number): number => {
      let squares = 0;
      for (let start = 0; start < rest.length; start += offsets.length) {
        const [before, after] = [
          Math.max(step - WAVE.steps, 0),
          Math.min(step + WAVE.steps, offsets.length - 1),
        ];
        squares += (rest[start + step] - (rest[start + before] + rest[start + after]) / 2) ** 2;
      }
      return Math.sqrt(squares);
    };
    const step = greatest([...offsets.keys()], sizeAt);
    return step !== null && sizeAt(step) > WAVE.mv ? [cycles[at].ventricular + offsets[step]] : [];
  }

  /** From a cycle's ventricular pulse to whatever next disturbs the record. */
  private roomAfter(at: number): number {
    const { ventricular, beat } = this.cycles[at];
    const next = this.beats[indexFrom(this.beats, (beat?.seconds ?? ventricular) + STEP_SECONDS)];
    const pulseSeconds = this.cycles[at + 1]?.seconds ?? Infinity;
    const beatSeconds = next?.seconds ?? Infinity;
    return Math.min(pulseSeconds - FINE.clearSeconds, beatSeconds - ONSET_SECONDS) - ventricular;
  }

  private cut(seconds: number, offsets: readonly number[]): Float64Array {
    this.trace.load(seconds - 0.2, seconds + 1);
    return this.trace.window(seconds, offsets);
  }
}

const isLarge = (pulses: readonly Pulse[], seconds: number): boolean =>
  hidesQrs(pulses[indexFrom(pulses, seconds)]);

interface Unanswered extends Timed {
  readonly at: number;
  readonly share: number;
}

function underPulses(search: Search, pulses: readonly Pulse[], marks: BeatMarks): number[] {
  const { cycles, beats } = search;
  let inVain = 0;
  const unanswered = cycles.flatMap((cycle, at): Unanswered | [] => {
    const seconds = cycle.ventricular;
    inVain = !hasVentricular(cycle) || latencyOf(cycle) <= LATE_SECONDS ? 0 : inVain + 1;
    if (inVain === 0 || !isClear(beats, seconds - UNDER.refractorySeconds, seconds)) return [];
    return { at, seconds, share: inVain > MOST_IN_VAIN ? 0 : search.tWaveShare(at) };
  });
  const plain = unanswered.filter(({ share }) => share > SHARE.inRow);
  const isHidden = ({ at, seconds, share }: Unanswered, place: number): boolean => {
    const oddsUntil = (afterSeconds: number): number =>
      Math.max(...marksWithin(marks, seconds - ONSET_SECONDS, seconds + afterSeconds).odds);
    const [early, evoked] = [PEAK.onPulseSeconds, EVOKED_SECONDS].map(oddsUntil);
    const hides = isLarge(pulses, seconds);
    // Beside a small pulse the QRS would show, so there the T wave needs a peak to bear it out.
    if (!hides && evoked === -Infinity && share < SHARE.inRow) return false;
    const isHabit = countWithin(plain, seconds, HABIT.seconds) >= HABIT.beats;
    const isInRow = [-1, 1].some((step) => {
      const other = unanswered[place + step];
      return other?.at === at + step && other.share <= SHARE.inRow;
    });
    if (isInRow) return share > SHARE[isHabit ? "habitual" : "inRow"];
    if (share > SHARE.alone || early > PEAK.early) return true;
    const conducted = beats
      .slice(
        indexFrom(beats, seconds - COMPETING.seconds),
        indexFrom(beats, seconds + COMPETING.seconds),
      )
      .filter(
        (it) =>
          it.label === "f" ||
          (it.label === "N" && oddsOfBeat(marks, "ventricular", it) < COMPETING.odds),
      );
    if (conducted.length >= COMPETING.beats) return true;
    const mayBeEctopic = hides && seconds - cycles[at].lastBeat < COUPLING_SECONDS;
    return evoked > (mayBeEctopic || isHabit ? PEAK.odds : hides ? PEAK.overTail : PEAK.plain);
  };
  return unanswered.filter(isHidden).map(({ seconds }) => seconds);
}

function inTWaves(search: Search): number[] {
  const { cycles, beats } = search;
  return cycles.flatMap((cycle, at) => {
    if (!hasVentricular(cycle) || !cycle.beat) return [];
    const next = indexFrom(beats, cycle.beat.seconds) + 1;
    const rrAt = (place: number): number => beats[place]?.seconds - beats[place - 1]?.seconds;
    const near = [next - 2, next - 1, next + 1].map(rrAt).filter(Boolean);
    const restSeconds = (place: number): number =>
      cycles[place + 1]?.seconds - cycles[place]?.ventricular;
    // A beat that the pacemaker sensed would have put its next pulse off, and by one cycle at most.
    const isPutOff =
      hasAtrial(cycles[at]) !== hasAtrial(cycles[at + 1]) ||
      !(Math.abs(restSeconds(at) / restSeconds(at - 1) - 1) < EARLY.sameShare);
    if (!isPutOff || !(rrAt(next) > EARLY.factor * Math.min(...near))) return [];
    const latest = Math.max(EARLY.slower * median(near), EARLY.usualSeconds);
    return rrAt(next) > latest + EARLY.to
      ? []
      : search.inTWave(at).filter((it) => beats[next].seconds - it <= latest);
  });
}

/** Their times, in no order. */
export function hiddenBeats(
  card: Card,
  cycles: readonly PacedCycle[],
  { beats, pulses }: Pick<Card, "beats" | "pulses">,
  marks: BeatMarks,
): number[] {
  const search = new Search(card, cycles, beats);
  return [...underPulses(search, pulses, marks), ...inTWaves(search)];
}

/** In a row of large pulses that seem to capture nothing, the beats that only the network found. */
export function tailsIn(
  card: Card,
  cycles: readonly PacedCycle[],
  { beats, pulses }: Pick<Card, "beats" | "pulses">,
): Set<Beat | undefined> {
  const search = new Search(card, cycles, beats);
  const isTail = cycles.map(
    (cycle, at) =>
      cycle.beat?.template === 0 &&
      latencyOf(cycle) < TAIL.seconds &&
      isLarge(pulses, cycle.ventricular) &&
      search.lacksTWave(at),
  );
  const isLost = (at: number): boolean =>
    isTail[at] || (hasVentricular(cycles[at]) && !cycles[at].beat);
  return new Set(
    cycles.flatMap(({ beat }, at) =>
      isTail[at] && (isLost(at - 1) || isLost(at + 1)) ? beat : [],
    ),
  );
}
