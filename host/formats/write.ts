// Writes a recording in any of the formats that other tools open.

import type { Recording } from "../base/recording.js";
import { edfBytes } from "./edf/write.js";
import { edfNotes, type Findings, ishnePacemaker, wfdbAnnotations } from "./findings.js";
import { ishneBytes } from "./ishne/write.js";
import type { Warn } from "./signal-file.js";
import { type CsvOptions, signalCsv } from "./text/write.js";
import { recordPath, stemOfRecord, wfdbFiles } from "./wfdb/write.js";
import { fits, type OutputFile, survey } from "./writing.js";

export type OutputFormat = "wfdb" | "edf" | "ishne" | "csv";

export interface WriteOptions extends CsvOptions {
  /** Annotations for WFDB and EDF+, timed from the first sample, and ISHNE's pacemaker. */
  readonly findings?: Findings;
}

/** A format with one file is written at `path` exactly. `warn` hears of anything that is lost. */
export async function recordingFiles(
  recording: Recording,
  { format, path }: { format: OutputFormat; path: string },
  options: WriteOptions,
  warn: Warn,
): Promise<OutputFile[]> {
  const { countsPerMv, findings } = options;
  if (format === "csv") return [{ path, pieces: signalCsv(recording, options) }];
  if (format === "ishne") {
    const pacemaker = findings && ishnePacemaker(findings);
    return [{ path, pieces: ishneBytes(recording, { countsPerMv, pacemaker }, warn) }];
  }
  if (format === "edf") {
    const notes = findings && edfNotes(findings);
    return [{ path, pieces: edfBytes(recording, { countsPerMv, notes }, warn) }];
  }
  if (recordPath(path) !== stemOfRecord(path))
    warn(`a WFDB name has only letters, digits, _ and -, so the record is ${recordPath(path)}`);
  const { peakMv } = await survey(recording);
  return wfdbFiles(recording, path, {
    format: ([16, 24] as const).find((bits) => fits(bits, peakMv, countsPerMv)) ?? 32,
    countsPerMv,
    annotations: findings && wfdbAnnotations(findings),
  });
}
