// The fitted models that choose among a mean beat's candidates.

import { scorerOf } from "../../../base/network.js";
import { logOddsOf } from "../../../base/trees.js";
import { FLUTTER, P_WAVE } from "./p-wave.weights.js";
import { T_END } from "./t-end.weights.js";

/** The log-odds that a candidate is the right one. It lies `offset` samples from the mean's anchor. */
export type Judge = (features: Float32Array, offset: number) => number;

/** Each gives the judge of a mean whose beats are anchored at these of the card's periods. */
export interface Judges {
  /** The anchors are R peaks. */
  tEnd(anchors: readonly number[]): Judge;
  /** The anchors are QRS onsets. */
  pWave(anchors: readonly number[]): Judge;
  /** Whether the wave that `pWave` chose is one of flutter. */
  flutter(anchors: readonly number[]): Judge;
}

const tEnd: Judge = scorerOf(T_END);
const pWave: Judge = (features) => logOddsOf(P_WAVE, features);
const flutter: Judge = (features) => logOddsOf(FLUTTER, features);

/** `npm run fit` puts others in their place, which see the labels or have left a patient out. */
export const FITTED_JUDGES: Judges = {
  tEnd: () => tEnd,
  pWave: () => pWave,
  flutter: () => flutter,
};
