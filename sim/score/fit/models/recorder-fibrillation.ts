// The firmware's evidence of ventricular fibrillation.

import { basename, dirname, join } from "node:path";
import {
  FIBRILLATION_FEATURES,
  FibrillationFeature,
  Model,
} from "../../../../assembly/contract/models.js";
import { diskStore } from "../../../../host/base/node/files.js";
import type { Work } from "../../../../host/base/node/job.js";
import { runAll } from "../../../../host/base/node/workers.js";
import { Random } from "../../../../host/base/random.js";
import { spansOfType } from "../../../../host/desk/analysis/spans.js";
import { listRecords } from "../../../../host/formats/labels/records.js";
import { openRecording } from "../../../../host/formats/open.js";
import { defaultProgram } from "../../../../host/program/files.js";
import { virtualPatient } from "../../../patient/patient.js";
import { count } from "../../counting.js";
import { dangerTable, type Scored } from "../../suites/danger/tables.js";
import { tallyOf } from "../../suites/danger/tally.js";
import { DANGER_DATABASES, doubtOf, truthOf } from "../../suites/danger/truth.js";
import {
  buildForFitting,
  integerWeights,
  observe,
  type Trial,
  weightsSource,
} from "../firmware.js";
import { fitByFold, foldOf } from "../folds.js";
import type { Example } from "../learners/example.js";
import { fitLogistic } from "../learners/logistic.js";
import type { Fit } from "../model.js";

/** These are played a lead at a time too, for less, as they hold the noise and the two-lead cases. */
const BY_LEAD = ["vfdb", "alarms", "nstdb"];
const ONE_LEAD_WEIGHT = 0.3;
const RIDGE = 3;
const WINDOW_SECONDS = 1.92;
/** No record counts for more than a minute of fibrillation, of which a second counts fourfold. */
const MAX_WINDOWS = 60;
const POSITIVE_WEIGHT = 4;
/** The event is noted this long after the time that it gives as its start. */
const NOTED_SECONDS = 1.9;
const PROMPT_SECONDS = 8;

/** The databases' arrests are mostly coarse, so the virtual patient adds fine ones that wax and wane. */
const MODELLED = { patients: 24, seconds: 40, onsetSeconds: 10, weight: 1.5 };

interface Job extends Trial {
  readonly record: string;
  readonly leads?: readonly string[];
  readonly fold: number;
}

interface Outcome extends Scored {
  readonly fold: number;
  readonly examples: readonly Example[];
  /** The labelled episodes in which an event was open within `PROMPT_SECONDS`. */
  readonly prompt: number;
}

export const work: Work<Job, Outcome> = async ({ record, leads, fold, ...trial }) => {
  const recording = await openRecording(record, diskStore, { leads });
  const options = { fastPath: false, storeSamples: false, program: defaultProgram() };
  const { card, observations } = await observe(recording, trial, options);
  const truth = truthOf(record, recording.frameRateHz, card.durationSeconds);
  const doubt = doubtOf(truth, card.durationSeconds);
  const cases = observations.flatMap(({ seconds, features }) => {
    const start = seconds - WINDOW_SECONDS;
    const share = truth.fibrillation.secondsWithin(start, seconds) / WINDOW_SECONDS;
    if (share > 0.99) return { features, isPositive: true };
    return share > 0 || doubt.touches(start, seconds) ? [] : { features, isPositive: false };
  });
  const positives = count(cases, ({ isPositive }) => isPositive);
  const positiveWeight = POSITIVE_WEIGHT * Math.min(MAX_WINDOWS / positives, 1);
  const examples = cases.map((example) => ({
    ...example,
    weight: (leads ? ONE_LEAD_WEIGHT : 1) * (example.isPositive ? positiveWeight : 1),
  }));
  const found = spansOfType(card.events, "ventricular-fibrillation");
  const prompt = count(
    truth.fibrillation.spans,
    ({ startSeconds, endSeconds }) =>
      endSeconds - startSeconds >= PROMPT_SECONDS &&
      found.touches(startSeconds, startSeconds + PROMPT_SECONDS - NOTED_SECONDS),
  );
  return { record, verdict: truth.verdict, fold, examples, prompt, tally: tallyOf(card, truth) };
};

async function modelledExamples(trial: Trial, seed: number): Promise<Example[]> {
  const { patients, seconds, onsetSeconds, weight } = MODELLED;
  const random = new Random(seed);
  const examples: Example[] = [];
  for (let patient = 0; patient < patients; patient++) {
    const leads = (["II", "V1", "V5"] as const).slice(0, 1 + (patient % 3));
    const changes = [
      { atSeconds: onsetSeconds, heart: { rhythm: "ventricular-fibrillation" as const } },
    ];
    const recording = virtualPatient({ seconds, leads, changes }, { seed: random.int32() >>> 0 });
    for (const { seconds: end, features } of (await observe(recording, trial)).observations)
      if (end - WINDOW_SECONDS > onsetSeconds)
        examples.push({ features, isPositive: true, weight });
  }
  return examples;
}

export const fit: Fit = async (options) => {
  const firmware = await buildForFitting();
  const folders = DANGER_DATABASES.map((name) => join(options.data, name));
  const records = listRecords(folders, "hea");
  const play = (jobs: Job[], pass: number): Promise<Outcome[]> =>
    runAll<Job, Outcome>(new URL(import.meta.url), jobs, {
      onProgress: (share) => options.onProgress?.((pass + share) / 2),
    });
  // The features do not depend on the event, so one pass with no weights gives them all.
  const none = new Int16Array(FIBRILLATION_FEATURES);
  const jobs = records.map((record) => {
    const fold = foldOf(record, options);
    return { firmware, model: Model.Fibrillation, weights: none, record, fold };
  });
  const singles = jobs
    .filter(({ record }) => BY_LEAD.includes(basename(dirname(record))))
    .flatMap((job) => ["1", "2"].map((lead) => ({ ...job, leads: [lead] })));
  const modelled = await modelledExamples(
    { firmware, model: Model.Fibrillation, weights: none },
    options.seed,
  );
  const weights = fitByFold(await play([...jobs, ...singles], 0), options.folds, (kept) =>
    integerWeights(fitLogistic([...kept.flatMap(({ examples }) => examples), ...modelled], RIDGE)),
  );
  const outcomes = await play(
    jobs.map((job) => ({ ...job, weights: weights.without[job.fold] })),
    1,
  );
  const prompt = outcomes.reduce((sum, outcome) => sum + outcome.prompt, 0);
  const title = `The recorder's events, in patients left out of the fit; ${prompt} episodes open within 8 s`;
  return {
    tables: [dangerTable(title, outcomes)],
    files: [
      {
        path: "assembly/fibrillation/evidence.weights.ts",
        databases: [...DANGER_DATABASES, "the virtual patient"],
        source: weightsSource(FibrillationFeature, weights.all),
      },
    ],
  };
};
