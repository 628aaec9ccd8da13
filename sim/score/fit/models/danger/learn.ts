// Weighs the moments of each record, and grows the two models' trees on them.

import { spread } from "../../../../../host/base/lists.js";
import { logOddsOf, type Trees } from "../../../../../host/base/trees.js";
import { FEATURES, SIGNAL_FEATURES } from "../../../../../host/desk/analysis/danger/features.js";
import type { DangerModels } from "../../../../../host/desk/analysis/danger/tracks.js";
import type { Truth } from "../../../suites/danger/truth.js";
import { fitTrees } from "../../learners/boosting.js";
import type { Example } from "../../learners/example.js";
import type { Moment } from "./examples.js";

export interface Lesson {
  readonly fold: number;
  readonly truth: Truth;
  readonly moments: readonly Moment[];
  /** How much the record counts, up to 1. */
  readonly share: number;
}

const BOOSTING = { trees: 120, depth: 4, rate: 0.1, ridge: 10, featureShare: 0.25 };
/** No record counts for more moments than these: one patient's rhythm is one lesson. */
const MAX_MOMENTS = { fibrillation: 150, ventricular: 50, other: 600 };
/** Of the moments that a first, small model finds plainly innocent, one in so many stands for the rest. */
const PLAIN = { logOdds: -4.5, every: 8, trees: 25, rate: 0.3 };
/** A true alarm says only that a run lies in its last seconds, so its likeliest moments are taken. */
const ALARM = { moments: 3, weight: 4, falseWeight: 2 };

/** What physiology says more of a feature must mean, which keeps the trees from learning patients. */
const DIRECTIONS: readonly (readonly [RegExp, number])[] = [
  [/Fit|stuck|resting|spikiness|steepest|sharpest|loudestBlock|conducted/, -1],
  [/faintestBlock|cancellation|repetition|ventricular|racing|alike|liveLeads/, 1],
];
const directions = FEATURES.map((name) => DIRECTIONS.find(([test]) => test.test(name))?.[1] ?? 0);

type Question = "isFibrillation" | "isVentricular";

function examplesOf({ moments, share }: Lesson, question: Question): Example[] {
  const isSignalOnly = question === "isFibrillation";
  const most = isSignalOnly ? MAX_MOMENTS.fibrillation : MAX_MOMENTS.ventricular;
  return [true, false].flatMap((isPositive) => {
    const own = moments.filter((moment) => moment[question] === isPositive);
    const count = Math.min(own.length, isPositive ? most : MAX_MOMENTS.other);
    // Neighbouring moments overlap, so every second one says nearly all.
    return spread(own, Math.ceil((count * share) / 2)).map(({ features, isAlarming }) => ({
      features: isSignalOnly ? features.subarray(0, SIGNAL_FEATURES.length) : features,
      isPositive,
      weight: 2 * (isAlarming ? ALARM.falseWeight : 1),
    }));
  });
}

function alarmExamples({ truth, moments, share }: Lesson, first: Trees): Example[] {
  if (!truth.alarm?.isTrue || truth.alarm.kind !== "tachycardia") return [];
  return moments
    .filter(({ isAlarming }) => isAlarming)
    .sort((a, b) => logOddsOf(first, b.features) - logOddsOf(first, a.features))
    .slice(0, ALARM.moments)
    .map(({ features }) => ({ features, isPositive: true, weight: share * ALARM.weight }));
}

function grow(lessons: readonly Lesson[], question: Question, seed: number): Trees {
  const all = lessons.flatMap((lesson) => examplesOf(lesson, question));
  const thinned = (isPlain: (example: Example) => boolean): Example[] =>
    all.flatMap((example, at) => {
      if (example.isPositive || !isPlain(example)) return example;
      return at % PLAIN.every ? [] : { ...example, weight: (example.weight ?? 1) * PLAIN.every };
    });
  const options = { ...BOOSTING, seed, directions };
  const first = fitTrees(
    thinned(() => true),
    { ...options, trees: PLAIN.trees, rate: PLAIN.rate },
  );
  const alarms =
    question === "isVentricular" ? lessons.flatMap((lesson) => alarmExamples(lesson, first)) : [];
  const kept = thinned(({ features }) => logOddsOf(first, features) < PLAIN.logOdds);
  return fitTrees([...kept, ...alarms], options);
}

export function learn(lessons: readonly Lesson[], seed: number): DangerModels {
  return {
    fibrillation: grow(lessons, "isFibrillation", seed),
    ventricular: grow(lessons, "isVentricular", seed),
  };
}
