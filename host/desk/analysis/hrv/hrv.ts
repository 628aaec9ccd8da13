// Heart rate variability as the 1996 Task Force of the ESC and NASPE defines it.

import { figure, Moments, median, momentsOf } from "../../../base/statistics.js";
import type { BeatSeries } from "../rhythm/rhythm.js";
import {
  type Histogram,
  histogramOf,
  type Poincare,
  poincareOf,
  stressIndex,
  triangularIndex,
  triangularWidth,
} from "./geometry.js";
import { normalIntervals } from "./normal-intervals.js";
import { type Spectrum, spectrumOf } from "./spectrum.js";

export type HrvIndex =
  | "meanNnMs"
  | "sdnnMs"
  | "sdannMs"
  | "sdnnIndexMs"
  | "rmssdMs"
  | "pnn50Percent"
  | "triangularIndex"
  | "stressIndex"
  | "sd1Ms"
  | "sd2Ms"
  | "vlfMs2"
  | "lfMs2"
  | "hfMs2"
  | "lfHfRatio"
  | "tinnMs"
  | "totalPowerMs2"
  | "ulfMs2"
  | "lfNu"
  | "hfNu";

export interface Hrv extends Readonly<Record<HrvIndex, number | null>> {
  readonly nnCount: number;
  /** The reason for each index that is `null`. */
  readonly unavailable: Readonly<Partial<Record<HrvIndex, string>>>;
  /** With bins of 8, 20 and 100 ms. */
  readonly histograms: readonly Histogram[];
  readonly poincare: Poincare;
  readonly spectrum: Spectrum | null;
}

const HISTOGRAM_BINS_MS = [8, 20, 100];
/** Fewer leave a standard deviation uncertain by more than a sixth. */
const MIN_INTERVALS = 20;
/** Fewer leave the fullest bin to chance. */
const MIN_HISTOGRAM_INTERVALS = 100;
/** Past this share of paced beats, the sinus node is heard only when it outruns the pacemaker. */
const MAX_PACED_SHARE = 0.5;
/** Past this share of fibrillation, what is left is too likely to be its unrecognised edges. */
const MAX_FIBRILLATION_SHARE = 0.9;
const EPOCH_SECONDS = 300;
/** An epoch counts if normal intervals fill this much of it. */
const MIN_EPOCH_SHARE = 0.5;
/** The least unbroken stretch for each band: about 1, 2 and 4 minutes, less a record's ends. */
const LEAST_SECONDS = { vlf: 235, lf: 115, hf: 55 };
/** ULF needs about 20 minutes in all, which hold a few waves at its upper edge. */
const LEAST_ULF_SECONDS = 1195;

/** A value, or the reason why there is none. */
type Outcome = number | string;

/** The normal intervals of each five minutes that has enough of them. */
function epochsOf(seconds: Float64Array, nnMs: Float32Array): Float32Array[] {
  const epochs: Float32Array[] = [];
  for (let from = 0, to = 0, end = EPOCH_SECONDS; from < seconds.length; end += EPOCH_SECONDS) {
    while (to < seconds.length && seconds[to] < end) to++;
    const { count, mean } = momentsOf(nnMs.subarray(from, to));
    if ((count * mean) / 1000 >= MIN_EPOCH_SHARE * EPOCH_SECONDS)
      epochs.push(nnMs.subarray(from, to));
    from = to;
  }
  return epochs;
}

function successive(
  nnMs: Float32Array,
  nnCount: number,
): Record<"rmssdMs" | "pnn50Percent", number> {
  const squares = new Moments();
  let large = 0;
  for (let at = 1; at < nnMs.length; at++) {
    const step = Math.abs(nnMs[at] - nnMs[at - 1]);
    squares.add(step * step);
    if (step > 50) large++;
  }
  return {
    rmssdMs: Math.sqrt(squares.mean),
    pnn50Percent: (100 * large) / (squares.count > 0 ? nnCount : 0),
  };
}

type SpectralIndex = Extract<HrvIndex, `${string}${"Ms2" | "Nu" | "Ratio"}`>;

function spectral(spectrum: Spectrum | null): Record<SpectralIndex, Outcome> {
  const { ulf = 0, vlf = 0, lf = 0, hf = 0 } = spectrum?.powers ?? {};
  const lacks = (
    seconds: number,
    held = spectrum?.longestSeconds ?? 0,
    kind = "unbroken ",
  ): string | false =>
    held < seconds &&
    `too short: needs ${Math.round(seconds / 60)} min of ${kind}sinus rhythm with little ectopy`;
  const [noVlf, noLf, noHf] = Object.values(LEAST_SECONDS).map((seconds) => lacks(seconds));
  return {
    vlfMs2: noVlf || vlf,
    lfMs2: noLf || lf,
    hfMs2: noHf || hf,
    lfHfRatio: noLf || lf / hf,
    totalPowerMs2: noVlf || ulf + vlf + lf + hf,
    ulfMs2: lacks(LEAST_ULF_SECONDS, spectrum?.totalSeconds, "") || ulf,
    lfNu: noLf || (100 * lf) / (lf + hf),
    hfNu: noLf || (100 * hf) / (lf + hf),
  };
}

/** Why no index at all can be had, if that is so. */
function obstacle(series: BeatSeries, nnCount: number): string | undefined {
  const { beats, fibrillation, unusable, durationSeconds } = series;
  const paced = beats.reduce((sum, beat) => sum + Number(beat.pacing !== "intrinsic"), 0);
  if (paced > MAX_PACED_SHARE * beats.length)
    return `too paced: ${Math.round((100 * paced) / beats.length)}% of the beats are paced`;
  if (fibrillation.seconds > MAX_FIBRILLATION_SHARE * (durationSeconds - unusable.seconds))
    return "the rhythm is atrial fibrillation";
  if (nnCount < MIN_INTERVALS)
    return `too short: ${nnCount} normal-to-normal intervals of the ${MIN_INTERVALS} needed`;
  return undefined;
}

export function hrvOf(series: BeatSeries): Hrv {
  const { seconds, rrSeconds } = series.tachogram;
  const nnMs = normalIntervals(series);
  const all = momentsOf(nnMs);
  const refusal = obstacle(series, all.count);
  if (refusal) nnMs.fill(Number.NaN);
  const epochs = epochsOf(seconds, nnMs);
  const overEpochs = (value: (epoch: Float32Array) => number): Moments =>
    momentsOf(epochs.map(value));
  const fewEpochs = epochs.length < 2 && "too short: needs two five-minute spans of sinus rhythm";
  const fewIntervals =
    all.count < MIN_HISTOGRAM_INTERVALS &&
    `too short: needs ${MIN_HISTOGRAM_INTERVALS} normal-to-normal intervals`;
  const { plot, ...spread } = poincareOf(nnMs);
  const spectrum = spectrumOf(seconds, rrSeconds, nnMs);
  const outcomes: Record<HrvIndex, Outcome> = {
    meanNnMs: all.mean,
    sdnnMs: all.sd,
    sdannMs: fewEpochs || overEpochs((epoch) => momentsOf(epoch).mean).sd,
    sdnnIndexMs: fewEpochs || overEpochs((epoch) => momentsOf(epoch).sd).mean,
    ...successive(nnMs, all.count),
    triangularIndex: fewIntervals || triangularIndex(nnMs),
    // The index is defined on five minutes; over a day its range would hold sleep and exercise.
    stressIndex: fewIntervals || (fewEpochs ? stressIndex(nnMs) : median(epochs.map(stressIndex))),
    ...spread,
    ...spectral(spectrum),
    tinnMs: fewIntervals || triangularWidth(nnMs),
  };
  const indices = {} as Record<HrvIndex, number | null>;
  const unavailable: Partial<Record<HrvIndex, string>> = {};
  for (const [index, outcome] of Object.entries(outcomes) as [HrvIndex, Outcome][]) {
    indices[index] = typeof outcome === "number" && !refusal ? figure(outcome, 2) : null;
    if (indices[index] !== null) continue;
    const degenerate = "the normal-to-normal intervals do not vary, or do not adjoin";
    unavailable[index] = refusal ?? (typeof outcome === "string" ? outcome : degenerate);
  }
  return {
    nnCount: all.count,
    ...indices,
    unavailable,
    histograms: HISTOGRAM_BINS_MS.map((binMs) => histogramOf(nnMs, binMs)),
    poincare: plot,
    spectrum,
  };
}
