// The firmware's evidence that a beat is ventricular.

import { basename, dirname, join } from "node:path";
import {
  Model,
  VENTRICULAR_FEATURES,
  VENTRICULAR_UNITS,
  VentricularFeature,
} from "../../../../assembly/contract/models.js";
import { diskStore } from "../../../../host/base/node/files.js";
import type { Work } from "../../../../host/base/node/job.js";
import { runAll } from "../../../../host/base/node/workers.js";
import { indexFrom } from "../../../../host/base/search.js";
import { listRecords, readLabels } from "../../../../host/formats/labels/records.js";
import { openRecording } from "../../../../host/formats/open.js";
import { total } from "../../counting.js";
import {
  BEAT_WINDOW_SECONDS,
  confusionOf,
  pairBeats,
  predictivity,
  sensitivity,
  type Tally,
  talliesOf,
} from "../../ec57/beats.js";
import { figureCell } from "../../suites/cells.js";
import {
  buildForFitting,
  integerWeights,
  observe,
  type Trial,
  weightsSource,
} from "../firmware.js";
import { fitByFold, foldOf } from "../folds.js";
import type { Example } from "../learners/example.js";
import { fitNetwork } from "../learners/network.js";
import type { Fit } from "../model.js";

const DATABASES = ["mitdb", "svdb", "nstdb", "cpsc2021", "edb"];
/** Its excerpts end before EC57 begins to count. */
const SCORED = DATABASES.filter((name) => name !== "cpsc2021");
const LEADS = [["1", "2"], ["1"]];
/** The usual interval depends on which beats were called ventricular, so fitting and recording take turns. */
const ROUNDS = 2;
/** No record counts for more than this many beats of a class: one patient's focus is one lesson. */
const MAX_BEATS = 500;
/** Each noise stress record is one of four copies of the same beats. */
const NOISE_STRESS_WEIGHT = 0.25;
/** The cap on beats makes ventricular ones seem commoner than they are. This many nats undo that. */
const DOUBT = 0.3;

const { Constant, OneLead, Regular, Known, Conducted, Clutter, Common } = VentricularFeature;
const UNDIRECTED = [Constant, OneLead, Regular, Known];
const AGAINST = [Conducted, Clutter, Common];
/** Some aberrant beats cannot be told from ventricular ones, and should not bend the rest. */
const NETWORK = {
  units: VENTRICULAR_UNITS,
  decay: 6e-4,
  distrust: 0.2,
  directions: Array.from({ length: VENTRICULAR_FEATURES }, (_, feature) => {
    if (UNDIRECTED.includes(feature)) return 0;
    return AGAINST.includes(feature) ? -1 : 1;
  }),
};

const databaseOf = (record: string): string => basename(dirname(record));

interface Job extends Trial {
  readonly record: string;
  readonly leads: readonly string[];
  readonly fold: number;
}

interface Outcome extends Pick<Job, "record" | "leads" | "fold"> {
  readonly examples: readonly Example[];
  readonly tally: Tally;
}

export const work: Work<Job, Outcome> = async ({ record, leads, fold, ...trial }) => {
  const recording = await openRecording(record, diskStore, { leads });
  const labels = readLabels(record, "atr", recording.frameRateHz);
  const { card, observations } = await observe(recording, trial);
  const found = card.beats.map(({ seconds, label }) => ({ seconds, symbol: label }));
  const pairs = pairBeats(labels, found, recording.frameRateHz, 0);
  const cases = observations.flatMap(({ seconds, features }) => {
    const pair = pairs[indexFrom(pairs, seconds - BEAT_WINDOW_SECONDS)];
    // EC57 takes either answer for a fusion or an unclassifiable beat.
    if (!(pair?.seconds <= seconds + BEAT_WINDOW_SECONDS) || "FQ".includes(pair.reference))
      return [];
    return { features, isPositive: pair.reference === "V" };
  });
  const share = databaseOf(record) === "nstdb" ? NOISE_STRESS_WEIGHT : 1;
  const examples = [true, false].flatMap((isPositive) => {
    const own = cases.filter((example) => example.isPositive === isPositive);
    const weight = share * Math.min(MAX_BEATS / own.length, 1);
    return own.map((example) => ({ ...example, weight }));
  });
  const tally = talliesOf(confusionOf(pairBeats(labels, found, recording.frameRateHz))).ventricular;
  return { record, leads, fold, examples, tally };
};

function rowOf(outcomes: readonly Outcome[], database: string, leads: number): string[] {
  const own = outcomes.filter(
    (one) => databaseOf(one.record) === database && one.leads.length === leads,
  );
  const tally = total(own.map((outcome) => outcome.tally));
  const figures = [sensitivity(tally), predictivity(tally)].map((value) => figureCell(value, 2));
  return [database, ...[leads, own.length, tally.hits + tally.missed].map(String), ...figures];
}

function weightsOf(outcomes: readonly Outcome[], seed: number): Int16Array {
  const weights = fitNetwork(
    outcomes.flatMap(({ examples }) => examples),
    { ...NETWORK, seed },
  );
  weights[weights.length - 1] -= DOUBT;
  return integerWeights(weights);
}

export const fit: Fit = async (options) => {
  const firmware = await buildForFitting();
  const records = listRecords(DATABASES.map((name) => join(options.data, name)));
  const none: Int16Array = new Int16Array(VENTRICULAR_UNITS * VENTRICULAR_FEATURES + 1);
  let weights = fitByFold([], options.folds, () => none);
  let outcomes: Outcome[] = [];
  for (let round = 0; round <= ROUNDS; round++) {
    if (round > 0)
      weights = fitByFold(outcomes, options.folds, (kept) => weightsOf(kept, options.seed));
    const jobs = records.flatMap((record) => {
      const fold = foldOf(record, options);
      const trial = { firmware, model: Model.Ventricular, weights: weights.without[fold] };
      return LEADS.map((leads) => ({ ...trial, record, leads, fold }));
    });
    outcomes = await runAll<Job, Outcome>(new URL(import.meta.url), jobs, {
      onProgress: (share) => options.onProgress?.((round + share) / (ROUNDS + 1)),
    });
  }
  const rows = SCORED.flatMap((name) => LEADS.map(({ length }) => rowOf(outcomes, name, length)));
  return {
    tables: [
      {
        title: "The recorder's ventricular beats by EC57, in patients left out of the fit",
        rows: [["Database", "Leads", "Records", "V beats", "Se %", "+P %"], ...rows],
      },
    ],
    files: [
      {
        path: "assembly/beat/ventricular.weights.ts",
        databases: DATABASES,
        source: weightsSource(VentricularFeature, weights.all, VENTRICULAR_UNITS),
      },
    ],
  };
};
