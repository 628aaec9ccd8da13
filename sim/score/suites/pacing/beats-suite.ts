// `holter score --suite paced-beats RECORD...`: paced beats in real recordings, with no pulses laid over.

import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { UsageError } from "../../../../host/base/errors.js";
import { diskStore } from "../../../../host/base/node/files.js";
import type { Work } from "../../../../host/base/node/job.js";
import { runAll } from "../../../../host/base/node/workers.js";
import { firstWithin } from "../../../../host/desk/analysis/pacing/timing.js";
import { surveyOf } from "../../../../host/desk/analysis/survey.js";
import { listRecords, readLabels } from "../../../../host/formats/labels/records.js";
import { openRecording } from "../../../../host/formats/open.js";
import { record } from "../../../player/record.js";
import { count, total } from "../../counting.js";
import { BEAT_WINDOW_SECONDS } from "../../ec57/beats.js";
import { referenceOf } from "../../references.js";
import { percent, rowsOf } from "../cells.js";
import type { Suite, SuiteOptions } from "../suite.js";

type Job = Pick<SuiteOptions, "leads" | "seed"> & { readonly path: string };
type Counts = Record<"labelled" | "found" | "extra", number>;

export const work: Work<Job, Counts> = async ({ path, leads, seed }) => {
  const recording = await openRecording(path, diskStore, { leads });
  const labels = existsSync(`${path}.atr`) ? readLabels(path, "atr", recording.frameRateHz) : [];
  const { beats } = surveyOf(await record(recording, { seed }));
  const paced = beats.filter(({ label }) => label === "/" || label === "f");
  const wanted = labels.filter(({ symbol }) => symbol === "/");
  const allowed = labels.filter(({ symbol }) => symbol === "/" || symbol === "f");
  return {
    labelled: wanted.length,
    found: count(wanted, ({ seconds }) => firstWithin(paced, seconds, BEAT_WINDOW_SECONDS)),
    extra: count(paced, ({ seconds }) => !firstWithin(allowed, seconds, BEAT_WINDOW_SECONDS)),
  };
};

/** Of a folder whose records have classes, only the normal ones are known to be unpaced. */
function recordsOf(path: string): string[] {
  if (!existsSync(join(path, "REFERENCE.csv"))) return listRecords([path]);
  return listRecords([path], "hea").filter((record) => referenceOf(record)?.labels[0] === "N");
}

export const suite: Suite = async (paths, { leads, seed, onProgress }) => {
  if (paths.length === 0) throw new UsageError("name the labelled records, or their folder");
  const jobs = paths.flatMap(recordsOf).map((path) => ({ path, leads, seed }));
  const counts = await runAll<Job, Counts>(new URL(import.meta.url), jobs, { onProgress });
  const shown = counts.flatMap((row, at) =>
    row.labelled + row.extra > 0 ? [[basename(jobs[at].path), row] as const] : [],
  );
  const figures = { ...Object.fromEntries(shown), Gross: total(counts) };
  const rows = rowsOf(figures, (row) => [
    row.labelled,
    row.found,
    percent(row.found, row.labelled),
    row.extra,
  ]);
  const title = `Paced beats; ${counts.length - shown.length} more records have none, labelled or found`;
  return {
    figures,
    tables: [{ title, rows: [["Record", "Labelled /", "Found", "Se %", "False"], ...rows] }],
  };
};
