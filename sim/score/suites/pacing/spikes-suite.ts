// `holter score --suite spikes RECORD...`: what the desk makes of real, slowly sampled recordings.

import { basename } from "node:path";
import { UsageError } from "../../../../host/base/errors.js";
import { openFile } from "../../../../host/base/node/files.js";
import type { Work } from "../../../../host/base/node/job.js";
import { runAll } from "../../../../host/base/node/workers.js";
import { readText } from "../../../../host/base/text.js";
import { analyse } from "../../../../host/desk/analysis/analyse.js";
import { listRecords } from "../../../../host/formats/labels/records.js";
import { openInput } from "../../../player/input.js";
import { record } from "../../../player/record.js";
import { count } from "../../counting.js";
import { referenceOf } from "../../references.js";
import { percent } from "../cells.js";
import type { Suite, SuiteOptions } from "../suite.js";
import { pacemakerFindings } from "./findings.js";

const MAX_HEADER_BYTES = 1 << 20;
/** As LUDB's headers put it; a "wandering atrial pacemaker" is the heart's own. */
const PACED_COMMENT = /^#.*\bpacing\b/im;
/** PTB-XL's SCP code, and the SNOMED code. */
const PACED_CODES = ["PACE", "10370003"];

interface Row {
  readonly record: string;
  readonly isPaced: boolean;
  readonly pulses: number;
  readonly pacedPercent: number;
  readonly mode: string | null;
  readonly lowerRateBpm: number | null;
  readonly findings: number;
}

type Job = Pick<SuiteOptions, "leads" | "seed" | "converters"> & { readonly path: string };

export const work: Work<Job, Row> = async ({ path, ...options }) => {
  const { pulses, pacing, events } = analyse(await record(await openInput(path, options), options));
  return {
    record: basename(path),
    isPaced:
      referenceOf(path)?.labels.some((label) => PACED_CODES.includes(label)) ??
      PACED_COMMENT.test(readText(openFile(`${path}.hea`), MAX_HEADER_BYTES)),
    pulses: pulses.length,
    pacedPercent: pacing.pacedPercent,
    mode: pacing.mode,
    lowerRateBpm: pacing.lowerRateBpm,
    findings: pacemakerFindings(events).length,
  };
};

const showsPacing = (row: Row): boolean => row.pulses > 0 || row.pacedPercent > 0;

function sharesOf(rows: readonly Row[]): string[][] {
  return [true, false].map((isPaced) => {
    const own = rows.filter((row) => row.isPaced === isPaced);
    const shown = count(own, showsPacing);
    return [
      isPaced ? "paced" : "unpaced",
      String(own.length),
      String(shown),
      percent(shown, own.length),
    ];
  });
}

export const suite: Suite = async (paths, { leads, seed, converters, onProgress }) => {
  if (paths.length === 0) throw new UsageError("name the records or their folder, such as ludb");
  const jobs = listRecords(paths, "hea").map((path) => ({ path, leads, seed, converters }));
  const figures = await runAll<Job, Row>(new URL(import.meta.url), jobs, { onProgress });
  const shown = figures.filter((row) => row.isPaced || showsPacing(row));
  const rows = shown.map((row) =>
    [
      row.record,
      row.isPaced ? "paced" : "unpaced",
      row.pulses,
      row.pacedPercent,
      row.mode ?? "-",
      row.lowerRateBpm ?? "-",
      row.findings,
    ].map(String),
  );
  const headings = ["Record", "Header", "Pulses", "Paced %", "Mode", "Lower rate", "Findings"];
  const title = `Records with a pulse or a paced header; the other ${figures.length - shown.length} have neither`;
  const shares = [["Header", "Records", "With a pulse or a paced beat", "%"], ...sharesOf(figures)];
  return {
    figures,
    tables: [
      { title, rows: [headings, ...rows] },
      { title: "In all", rows: shares },
    ],
  };
};
