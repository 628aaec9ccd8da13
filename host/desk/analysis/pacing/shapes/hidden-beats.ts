// Where a beat may have passed unseen: under a large pulse, or in a paced beat's large T wave. Before a
// pulse counts as lost or overdue, its cycle is set against those round it, which had no such beat.

import { greatest } from "../../../../base/lists.js";
import { indexFrom } from "../../../../base/search.js";
import type { Beat } from "../../../../card/beats.js";
import type { Card } from "../../../../card/card.js";
import { hasVentricular, latencyOf, type PacedCycle } from "../paced-cycles.js";
import { isClear } from "../timing.js";
import { FINE, Trace } from "./trace.js";
import { Background, dot, medianWindow, offsetsOf } from "./windows.js";

const STEP_SECONDS = 0.016;
/** Models are the nearest few of a kind to either side, within this many cycles or beats. */
const MODELS = { each: 2, reach: 60 };
/** A beat has its own QRS from this long before its peak. */
const ONSET_SECONDS = 0.12;
/** From the pulse: where a T wave lies, and the least of it that can be recognised. */
const T_WAVE = { from: 0.12, to: 0.5, least: 0.2, tails: [0.035, 0.1] };
/** A pulse falls on a QRS from this long before its peak, and nothing can answer one this soon after. */
const UNDER = { lags: offsetsOf(-0.064, 0.096, STEP_SECONDS), refractorySeconds: 0.4 };
/** The T wave is there if taking its model away leaves no more than this share of the energy. */
const MOST_RESIDUE = 0.45;
/** An ectopic beat comes from this long after the paced R peak to this long after the pulse, and makes the cycle this much longer. */
const EARLY = { from: 0.21, to: 0.85, factor: 1.08, mostSeconds: 1, modelSeconds: 0.55 };
/** It stands out by this much from the record so many steps to either side. */
const WAVE = { mv: 0.17, steps: 4 };
/** Where so many pulses in a row have no beat, capture is really failing. */
const MOST_IN_VAIN = 20;

/** The places of the models on either side of `at`. */
function nearest(at: number, isModel: (place: number) => boolean): number[] {
  return [-1, 1].flatMap((step) => {
    const found: number[] = [];
    for (let away = 1; away <= MODELS.reach && found.length < MODELS.each; away++)
      if (isModel(at + step * away)) found.push(at + step * away);
    return found;
  });
}

class Search {
  private readonly trace: Trace;

  constructor(
    card: Card,
    private readonly cycles: readonly PacedCycle[],
    private readonly beats: readonly Beat[],
  ) {
    this.trace = new Trace(card);
  }

  /** The pulse, if a T wave follows it as one does the paced beats or the heart's own. */
  underPulse(at: number): number[] {
    const { cycles, beats } = this;
    const { ventricular } = cycles[at];
    const offsets = offsetsOf(T_WAVE.from, Math.min(T_WAVE.to, this.roomAfter(at)), STEP_SECONDS);
    if (offsets.length * STEP_SECONDS < T_WAVE.least) return [];
    const background = new Background(offsets, T_WAVE.tails);
    const own = background.removeFrom(this.cut(ventricular, offsets));
    const explains = (seconds: number): boolean => {
      const model = background.removeFrom(this.cut(seconds, offsets));
      return dot(own, own) - 2 * dot(own, model) + dot(model, model) < MOST_RESIDUE * dot(own, own);
    };
    const paced = ["/", "f"].flatMap((label) =>
      nearest(at, (it) => cycles[it]?.beat?.label === label),
    );
    const conducted = nearest(indexFrom(beats, ventricular), (it) => beats[it]?.label === "N");
    const isThere =
      paced.some((it) => explains(cycles[it].ventricular)) ||
      conducted.some((it) => UNDER.lags.some((lag) => explains(beats[it].seconds - lag)));
    return isThere ? [ventricular] : [];
  }

  /** The largest wave of a long cycle that the cycles nearby lack, if it could be a beat. */
  inTWave(at: number): number[] {
    const { cycles } = this;
    const least = Math.min(this.roomAfter(at), EARLY.modelSeconds);
    const isPlain = (other: number): boolean =>
      cycles[other]?.beat?.label === "/" &&
      cycles[other + 1]?.ownBeats === 0 &&
      this.roomAfter(other) >= least;
    const places = nearest(at, isPlain);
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

/** Their times, in order. */
export function hiddenBeats(
  card: Card,
  cycles: readonly PacedCycle[],
  beats: readonly Beat[],
): number[] {
  const search = new Search(card, cycles, beats);
  let inVain = 0;
  return cycles.flatMap((cycle, at) => {
    const { ventricular, beat } = cycle;
    if (!hasVentricular(cycle)) return [];
    inVain = beat ? 0 : inVain + 1;
    if (!beat) {
      const isReady = isClear(beats, ventricular - UNDER.refractorySeconds, ventricular);
      return isReady && inVain <= MOST_IN_VAIN ? search.underPulse(at) : [];
    }
    const next = indexFrom(beats, beat.seconds) + 1;
    const rrAt = (place: number): number => beats[place]?.seconds - beats[place - 1]?.seconds;
    const usual = Math.min(...[next - 2, next - 1, next + 1].map((it) => rrAt(it) || Infinity));
    const isLong = rrAt(next) > EARLY.factor * usual && rrAt(next) < 2 * usual + EARLY.mostSeconds;
    return isLong ? search.inTWave(at) : [];
  });
}
