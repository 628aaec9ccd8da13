// Reads every case side by side with the desk's own code, and fits each model when all have come to it.
// A case is answered by the weights that its patient had no part in, so what comes out is end to end.

import { Random } from "../../../../../host/base/random.js";
import {
  answer,
  BEAT_MODELS,
  type BeatModel,
  type NamedTrees,
} from "../../../../../host/desk/analysis/beats/questions.js";
import { askBeats, type DeskBeats } from "../../../../../host/desk/analysis/beats/read.js";
import { screen } from "../../../../../host/desk/analysis/danger/screen.js";
import { beatlessSpans } from "../../../../../host/desk/analysis/spans.js";
import { fitTrees } from "../../learners/boosting.js";
import type { FitOptions } from "../../model.js";
import { fitByFold, foldOf } from "../../patients.js";
import type { Case } from "./cases.js";
import { intervalExamples } from "./intervals.js";
import { directionsOf, examplesOf, LESSONS } from "./lessons.js";
import { Truth } from "./truth.js";

export type FittedModels = Partial<
  Record<BeatModel, { readonly without: readonly NamedTrees[]; readonly all: NamedTrees }>
>;

/** Its few short records were each chosen for being hard. */
const WEIGHTS: Readonly<Record<string, number>> = { cpsc2019: 4 };
const BOOSTING = { rate: 0.15, ridge: 10, featureShare: 0.35 };

/** The desk's reading of each case. The models that `fitted` lacks are added to it. */
export function readAndFit(
  cases: readonly Case[],
  fitted: FittedModels,
  options: FitOptions,
): DeskBeats[] {
  const readers = cases.map((own) => {
    const { pulses, leads, durationSeconds } = own.card;
    const { beats, events } = screen(own.card);
    const readRecord = own.card.readRecord.bind(own.card);
    const source = { beats, events, pulses, leads, durationSeconds, readRecord };
    const asking = askBeats(source, beatlessSpans(source));
    return {
      own,
      fold: foldOf(own.record, options),
      truth: new Truth(own),
      asking,
      step: asking.next(),
    };
  });
  const goOn = (): void => {
    for (const reader of readers) {
      while (!reader.step.done) {
        const trees = fitted[reader.step.value.model]?.without[reader.fold];
        if (!trees) break;
        reader.step = reader.asking.next(answer(reader.step.value, trees));
      }
    }
  };
  goOn();
  for (const [index, model] of BEAT_MODELS.entries()) {
    if (fitted[model]) continue;
    const lesson = LESSONS[model];
    const random = new Random(options.seed, index);
    let features: string[] = [];
    const sets = readers.flatMap(({ own, fold, truth, step }) => {
      if (step.done || step.value.model !== model) return [];
      const { columns, seconds, endSeconds = seconds } = step.value;
      features = Object.keys(columns);
      const truthAt = (at: number): boolean | undefined =>
        lesson.truthOf(truth, seconds[at], endSeconds[at]);
      const weight = own.form === "retimed" ? (lesson.madeUp ?? 1) : (WEIGHTS[own.database] ?? 1);
      return { fold, examples: examplesOf(step.value, truthAt, weight, random) };
    });
    for (const { record, examples } of model === "intervals"
      ? intervalExamples(options.data, random)
      : [])
      sets.push({ fold: foldOf(record, options), examples });
    const settings = {
      ...BOOSTING,
      ...lesson,
      seed: options.seed,
      directions: directionsOf(lesson, features),
    };
    fitted[model] = fitByFold(sets, options.folds, (kept) => ({
      features,
      ...fitTrees(
        kept.flatMap(({ examples }) => examples),
        settings,
      ),
    }));
    goOn();
    options.onProgress?.((index + 1) / BEAT_MODELS.length);
  }
  return readers.map(({ step }) => step.value as DeskBeats);
}
