import { basename, dirname } from "node:path";
import { InputError, UsageError } from "../../../../host/base/errors.js";
import type { Work } from "../../../../host/base/node/job.js";
import { runAll } from "../../../../host/base/node/workers.js";
import { analyse } from "../../../../host/desk/analysis/analyse.js";
import { listRecords } from "../../../../host/formats/labels/records.js";
import { openInput } from "../../../player/input.js";
import { record as recordCard } from "../../../player/record.js";
import { referenceOf, tablePathOf } from "../../references.js";
import type { Suite, SuiteOptions } from "../suite.js";
import { classFigures, classTable, flutterFigures, type Verdict, verdictOf } from "./classes.js";

interface Job extends Pick<SuiteOptions, "leads" | "seed"> {
  readonly record: string;
}

export const work: Work<Job, Verdict> = async ({ record, leads, seed }) => {
  const { rhythm } = analyse(await recordCard(await openInput(record, { leads }), { seed }));
  return verdictOf(referenceOf(record) ?? { labels: [] }, rhythm);
};

export const suite: Suite = async (paths, { leads, seed, onProgress }) => {
  if (paths.length === 0)
    throw new UsageError("name a folder with a REFERENCE.csv, such as cinc2017");
  const all = listRecords(paths, "hea");
  const jobs = all.filter(referenceOf).map((record) => ({ record, leads, seed }));
  if (jobs.length === 0)
    throw new InputError(
      tablePathOf(dirname(all[0])),
      `no line names a record such as ${basename(all[0])} and its class`,
    );
  const verdicts = await runAll<Job, Verdict>(new URL(import.meta.url), jobs, { onProgress });
  const figures = { ...classFigures(verdicts), flutter: flutterFigures(verdicts) };
  return { figures, tables: [classTable(figures, figures.flutter)] };
};
