// Reads every case side by side with the desk's own code, and fits each model when all have come to it.
// A case is answered by the weights that its patient had no part in, so what comes out is end to end.

import { Random } from "../../../../../host/base/random.js";
import { decode } from "../../../../../host/desk/analysis/decoding/decode.js";
import {
  answer,
  BEAT_MODELS,
  type BeatModel,
  type Judge,
  type Sum,
} from "../../../../../host/desk/analysis/families/questions.js";
import { askLabels, type LabelledBeats } from "../../../../../host/desk/analysis/families/read.js";
import { perceive } from "../../../../../host/desk/analysis/network/pass.js";
import { foundOf } from "../../../../../host/desk/analysis/survey.js";
import { isHeldOut } from "../../../patients.js";
import { fitByFold, foldOf } from "../../folds.js";
import { fitTrees } from "../../learners/boosting.js";
import type { Example } from "../../learners/example.js";
import { fitLogistic } from "../../learners/logistic.js";
import type { FitOptions } from "../../model.js";
import type { Case } from "./cases.js";
import { directionsOf, examplesOf, LESSONS } from "./lessons.js";
import { Truth } from "./truth.js";

export type FittedModels = Partial<
  Record<BeatModel, { readonly without: readonly Judge[]; readonly all: Judge }>
>;

const BOOSTING = { rate: 0.15, ridge: 10, featureShare: 0.35 };
const SUM_RIDGE = 10;

function fitSum(examples: readonly Example[]): Sum {
  const withOne = examples.map((one) => ({ ...one, features: [1, ...Array.from(one.features)] }));
  const [bias, ...weights] = Array.from(fitLogistic(withOne, SUM_RIDGE), (it) =>
    Number(it.toFixed(3)),
  );
  return { bias, weights };
}

/** The desk's reading of each case. The models that `fitted` lacks are added to it. */
export function readAndFit(
  cases: readonly Case[],
  fitted: FittedModels,
  options: FitOptions,
): LabelledBeats[] {
  const readers = cases.map((own) => {
    const perception = perceive(own.card);
    const { source, evidence } = foundOf(own.card, perception, decode(own.card, perception));
    const asking = askLabels(source, evidence);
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
        const judge = fitted[reader.step.value.model]?.without[reader.fold];
        if (!judge) break;
        reader.step = reader.asking.next(answer(reader.step.value, judge));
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
      if (!lesson.size && !isHeldOut(own.record)) return [];
      const { columns, seconds } = step.value;
      features = Object.keys(columns);
      const truthAt = (at: number): boolean | undefined => lesson.truthOf(truth, seconds[at]);
      const weight = own.form === "retimed" ? (lesson.madeUp ?? 1) : 1;
      return { fold, examples: examplesOf(step.value, truthAt, weight, random) };
    });
    const settings = {
      ...BOOSTING,
      seed: options.seed,
      directions: directionsOf(lesson, features),
    };
    fitted[model] = fitByFold(sets, options.folds, (kept): Judge => {
      const examples = kept.flatMap((set) => set.examples);
      const { size } = lesson;
      return {
        features,
        ...(size ? fitTrees(examples, { ...settings, ...size }) : fitSum(examples)),
      };
    });
    goOn();
    options.onProgress?.((index + 1) / BEAT_MODELS.length);
  }
  return readers.map(({ step }) => step.value as LabelledBeats);
}
