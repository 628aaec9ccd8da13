// `holter score --suite spikes RECORD...`: what the desk makes of real, slowly sampled recordings.

import { basename } from "node:path";
import { UsageError } from "../../../../host/base/errors.js";
import { openFile } from "../../../../host/base/node/files.js";
import { readText } from "../../../../host/base/text.js";
import { analyse } from "../../../../host/desk/analysis/analyse.js";
import { listRecords } from "../../../../host/formats/labels/records.js";
import { openInput } from "../../../player/input.js";
import { record } from "../../../player/record.js";
import type { Suite } from "../suite.js";
import { pacemakerFindings } from "./findings.js";

const MAX_HEADER_BYTES = 1 << 20;
/** As LUDB's headers put it; a "wandering atrial pacemaker" is the heart's own. */
const PACED_COMMENT = /^#.*\bpacing\b/im;

export const suite: Suite = async (paths, options) => {
  if (paths.length === 0) throw new UsageError("name the records or their folder, such as ludb");
  const figures = [];
  for (const path of listRecords(paths, "hea")) {
    const { pulses, pacing, events } = analyse(
      await record(await openInput(path, options), options),
    );
    figures.push({
      record: basename(path),
      isPaced: PACED_COMMENT.test(readText(openFile(`${path}.hea`), MAX_HEADER_BYTES)),
      pulses: pulses.length,
      pacedPercent: pacing.pacedPercent,
      mode: pacing.mode,
      lowerRateBpm: pacing.lowerRateBpm,
      findings: pacemakerFindings(events).length,
    });
  }
  const shown = figures.filter((row) => row.isPaced || row.pulses > 0);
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
  return { figures, tables: [{ title, rows: [headings, ...rows] }] };
};
