// How the reading of beats consults its fitted models. It is a generator that yields a question and
// goes on with the answer, so `npm run fit` runs the very same code with weights of its own.

import { logOddsOf, type Trees } from "../../../base/trees.js";
import type { Column, Columns } from "./columns.js";

/** In the order in which they are first asked. */
export const BEAT_MODELS = [
  "ventricularAlone",
  "ventricular",
  "fusion",
  "ventricularVerdict",
  "earlyAlone",
  "early",
] as const;
export type BeatModel = (typeof BEAT_MODELS)[number];

export interface Question {
  readonly model: BeatModel;
  readonly columns: Columns;
  /** Each beat's time. */
  readonly seconds: ArrayLike<number>;
  /** The other rows are plain cases, and get `PLAINLY_NOT` without the cost of a model. */
  readonly isOpen?: (at: number) => boolean;
}

/** Work that needs the log odds of a yes for each row of each of its questions. */
export type Asking<Result> = Generator<Question, Result, Column>;

/** A weighted sum of log odds. */
export interface Sum {
  readonly bias: number;
  readonly weights: readonly number[];
}

/** `features` are the columns that it reads. */
export type Judge = (Trees | Sum) & { readonly features: readonly string[] };

const PLAINLY_NOT = -9;

export function answer({ columns, seconds, isOpen }: Question, judge: Judge): Column {
  const odds = new Float32Array(seconds.length).fill(PLAINLY_NOT);
  const read = judge.features.map((name) => columns[name]);
  const row = new Float32Array(read.length);
  for (let at = 0; at < odds.length; at++) {
    if (isOpen && !isOpen(at)) continue;
    for (let feature = 0; feature < row.length; feature++) row[feature] = read[feature][at];
    odds[at] =
      "nodes" in judge
        ? logOddsOf(judge, row)
        : row.reduce((sum, value, feature) => sum + value * judge.weights[feature], judge.bias);
  }
  return odds;
}

export function chanceOf(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds));
}
