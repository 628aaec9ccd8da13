// The desk's odds of ventricular fibrillation, and of any fast ventricular rhythm.

import { basename, dirname, join } from "node:path";
import { diskStore } from "../../../../../host/base/node/files.js";
import type { Card } from "../../../../../host/card/card.js";
import { analysisOf } from "../../../../../host/desk/analysis/analyse.js";
import { FEATURES, SIGNAL_FEATURES } from "../../../../../host/desk/analysis/danger/features.js";
import { screen } from "../../../../../host/desk/analysis/danger/screen.js";
import { surveyOf } from "../../../../../host/desk/analysis/survey.js";
import { listRecords } from "../../../../../host/formats/labels/records.js";
import { openRecording } from "../../../../../host/formats/open.js";
import { record as recordCard } from "../../../../player/record.js";
import { dangerTable } from "../../../suites/danger/tables.js";
import { tallyOf } from "../../../suites/danger/tally.js";
import { DANGER_DATABASES, type Truth, truthOf } from "../../../suites/danger/truth.js";
import { treesSource } from "../../learners/boosting.js";
import type { Fit } from "../../model.js";
import { fitByFold, foldOf } from "../../patients.js";
import { momentsOf } from "./examples.js";
import { type Lesson, learn } from "./learn.js";

interface Variant {
  readonly leads?: readonly string[];
  /** Few patients have been recorded in an arrest, so theirs are played slower and faster too. */
  readonly speed?: number;
}

const ONE_LEAD = { leads: ["1"] };
const SPEEDS = [{ speed: 0.8 }, { speed: 1.2 }];
const VARIANTS: Readonly<Record<string, readonly Variant[]>> = {
  cudb: SPEEDS,
  vfdb: [ONE_LEAD, ...SPEEDS],
  alarms: [ONE_LEAD],
  mitdb: [ONE_LEAD],
  nstdb: [ONE_LEAD],
};
const VARIANT_SHARE = 0.5;

interface Played {
  readonly record: string;
  readonly card: Card;
  readonly truth: Truth;
}

async function play(record: string, { leads, speed = 1 }: Variant): Promise<Played> {
  const own = await openRecording(record, diskStore, { leads });
  const { name, frameCount, warnings } = own;
  const recording = { name, frameCount, warnings, leads: own.leads, rateHz: own.rateHz * speed };
  const card = await recordCard({ ...recording, chunks: () => own.chunks() }, { fastPath: false });
  return { record, card, truth: truthOf(record, own.frameRateHz * speed, card.durationSeconds) };
}

export const fit: Fit = async (options) => {
  const records = listRecords(
    DANGER_DATABASES.map((name) => join(options.data, name)),
    "hea",
  );
  const plain: Played[] = [];
  const lessons: Lesson[] = [];
  for (const [at, record] of records.entries()) {
    const database = basename(dirname(record));
    for (const variant of [undefined, ...(VARIANTS[database] ?? [])]) {
      const played = await play(record, variant ?? {});
      if (!variant) plain.push(played);
      lessons.push({
        fold: foldOf(record, options),
        truth: played.truth,
        moments: momentsOf(played.card, played.truth, database),
        share: variant ? VARIANT_SHARE : 1,
      });
    }
    options.onProgress?.(at / records.length / 2);
  }
  const models = fitByFold(lessons, options.folds, (kept) => learn(kept, options.seed));
  const scored = plain.map(({ record, card, truth }, at) => {
    const screening = screen(card, models.without[foldOf(record, options)]);
    const { beats, events } = analysisOf(surveyOf(card, {}, screening));
    options.onProgress?.((1 + at / plain.length) / 2);
    const reading = { beats, events, durationSeconds: card.durationSeconds };
    return { record, verdict: truth.verdict, tally: tallyOf(reading, truth) };
  });
  return {
    tables: [dangerTable("The desk's reading, in patients left out of the fit", scored)],
    files: [
      {
        path: "host/desk/analysis/danger/models.weights.ts",
        databases: DANGER_DATABASES,
        source: [
          treesSource("FIBRILLATION", SIGNAL_FEATURES, models.all.fibrillation),
          treesSource("VENTRICULAR", FEATURES, models.all.ventricular),
        ].join("\n"),
      },
    ],
  };
};
