// How the reading of beats consults its fitted models. It is a generator that yields a question and
// goes on with the answer, so `npm run fit` runs the very same code with weights of its own.

import { logOddsOf, type Trees } from "../../../base/trees.js";
import type { Column, Columns } from "./columns.js";

/** In the order in which they are first asked. */
export const BEAT_MODELS = [
  "stamped",
  "missed",
  "ventricularAlone",
  "ventricular",
  "fusion",
  "earlyAlone",
  "intervals",
  "window",
  "episode",
  "early",
] as const;
export type BeatModel = (typeof BEAT_MODELS)[number];

export interface Question {
  readonly model: BeatModel;
  readonly columns: Columns;
  /** When each row is: a beat's time, or the start and the end of a row of beats. */
  readonly seconds: ArrayLike<number>;
  readonly endSeconds?: ArrayLike<number>;
  /** The other rows are plain cases, and get `PLAINLY_NOT` without the cost of a model. */
  readonly isOpen?: (at: number) => boolean;
}

/** Work that needs the log odds of a yes for each row of each of its questions. */
export type Asking<Result> = Generator<Question, Result, Column>;

export interface NamedTrees extends Trees {
  /** The columns that it reads. */
  readonly features: readonly string[];
}

export const PLAINLY_NOT = -9;

export function answer({ columns, seconds, isOpen }: Question, trees: NamedTrees): Column {
  const odds = new Float32Array(seconds.length).fill(PLAINLY_NOT);
  const read = trees.features.map((name) => columns[name]);
  const row = new Float32Array(read.length);
  for (let at = 0; at < odds.length; at++) {
    if (isOpen && !isOpen(at)) continue;
    for (let feature = 0; feature < row.length; feature++) row[feature] = read[feature][at];
    odds[at] = logOddsOf(trees, row);
  }
  return odds;
}

export function chanceOf(logOdds: number): number {
  return 1 / (1 + Math.exp(-logOdds));
}
