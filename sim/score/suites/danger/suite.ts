import { UsageError } from "../../../../host/base/errors.js";
import { diskStore } from "../../../../host/base/node/files.js";
import type { Work } from "../../../../host/base/node/job.js";
import { runAll } from "../../../../host/base/node/workers.js";
import { analyse } from "../../../../host/desk/analysis/analyse.js";
import { listRecords } from "../../../../host/formats/labels/records.js";
import { openRecording } from "../../../../host/formats/open.js";
import { record as recordCard } from "../../../player/record.js";
import type { Suite, SuiteOptions } from "../suite.js";
import { dangerTable, type Scored, totalsOf } from "./tables.js";
import { tallyOf } from "./tally.js";
import { truthOf } from "./truth.js";

interface Job extends Pick<SuiteOptions, "leads" | "seed"> {
  readonly record: string;
}

const SIDES = { recorder: "The recorder's events", desk: "The desk's reading" } as const;
type Outcome = Record<keyof typeof SIDES, Scored>;

/** Plays a record as `holter run` does. */
export const work: Work<Job, Outcome> = async ({ record, leads, seed }) => {
  const recording = await openRecording(record, diskStore, { leads });
  const card = await recordCard(recording, { seed });
  const { durationSeconds } = card;
  const truth = truthOf(record, recording.frameRateHz, durationSeconds);
  const [recorder, desk] = [card, analyse(card)].map(({ beats, events }) => ({
    record,
    verdict: truth.verdict,
    tally: tallyOf({ beats, events, durationSeconds }, truth),
  }));
  return { recorder, desk };
};

export const suite: Suite = async (paths, { leads, seed, onProgress }) => {
  if (paths.length === 0) throw new UsageError("name the records to score, or their folder");
  const jobs = listRecords(paths, "hea").map((record) => ({ record, leads, seed }));
  const outcomes = await runAll<Job, Outcome>(new URL(import.meta.url), jobs, { onProgress });
  const sides = (["recorder", "desk"] as const).map((side) => ({
    side,
    scored: outcomes.map((outcome) => outcome[side]),
  }));
  return {
    figures: Object.fromEntries(
      sides.map(({ side, scored }) => [side, { totals: totalsOf(scored), records: scored }]),
    ),
    tables: sides.map(({ side, scored }) => dangerTable(SIDES[side], scored)),
  };
};
