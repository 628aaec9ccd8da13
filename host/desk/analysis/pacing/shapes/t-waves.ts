// What follows a ventricular pulse, set against the cycles round it: whether a T wave is there, and
// whether a wave lies in it that they lack.

import { greatest } from "../../../../base/lists.js";
import { clamp } from "../../../../base/numbers.js";
import { indexFrom } from "../../../../base/search.js";
import type { Beat } from "../../../../card/beats.js";
import type { Card } from "../../../../card/card.js";
import { hasVentricular, latencyOf, type PacedCycle } from "../paced-cycles.js";
import { FINE, Trace } from "./trace.js";
import { Background, dot, medianWindow, offsetsOf, tailSecondsOf } from "./windows.js";

const STEP_SECONDS = 0.016;
/** Models are the nearest few of a kind to either side, within this many cycles. A window has about so many free values. */
const MODELS = { reach: 60, least: 3, freedom: 6 };
/** A beat has its own QRS from this long before its peak. */
export const ONSET_SECONDS = 0.12;
/** From the pulse: where a T wave lies, and the least of it that is compared. */
const T_WAVE = { from: 0.12, to: 0.55, least: 0.25, models: 5 };
/** The heart's own beats within this reach are tried with their peak at each lag. The best fits a little by chance. */
const OWN = { seconds: 30, lags: offsetsOf(-0.032, 0.064, STEP_SECONDS), byChance: 0.1 };
/** An ectopic beat is sought from this long after the paced R peak to this long after the pulse. */
export const EARLY = { from: 0.21, to: 0.85, modelSeconds: 0.55, models: 2 };
/** It stands out by this much from the record so many steps to either side. */
const WAVE = { mv: 0.17, steps: 4 };

/** The places of the models on either side of `at`. */
function nearest(at: number, each: number, isModel: (place: number) => boolean): number[] {
  return [-1, 1].flatMap((step) => {
    const found: number[] = [];
    for (let away = 1; away <= MODELS.reach && found.length < each; away++)
      if (isModel(at + step * away)) found.push(at + step * away);
    return found;
  });
}

export class TWaves {
  private readonly trace: Trace;

  constructor(
    card: Card,
    readonly cycles: readonly PacedCycle[],
    readonly beats: readonly Beat[],
  ) {
    this.trace = new Trace(card);
  }

  /** How much of the paced or the heart's own T wave follows a pulse, or how much noise might hide. */
  shareAfter(at: number): number {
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
      (it) => beats[it]?.label === "N" && Math.abs(beats[it].seconds - ventricular) < OWN.seconds,
    );
    const shifted = OWN.lags.map(
      (lag) => compare(conducted.map((it) => beats[it].seconds - lag)).share - OWN.byChance,
    );
    return Math.max(paced.share, paced.noise, fused.share, ...shifted);
  }

  /** The largest wave of a long cycle that the cycles nearby lack, if it could be a beat. */
  extraWave(at: number): number[] {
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
