// Plays labelled records through the recorder and the desk, as `holter run` does.

import { basename } from "node:path";
import { UsageError } from "../../host/base/errors.js";
import { diskStore, openFile } from "../../host/base/node/files.js";
import { type Analysis, analyse } from "../../host/desk/analysis/analyse.js";
import { listRecords } from "../../host/formats/labels/records.js";
import { openRecording } from "../../host/formats/open.js";
import { type Annotation, readAnnotations } from "../../host/formats/wfdb/annotations.js";
import type { OpenOptions } from "../player/open-options.js";
import { record } from "../player/record.js";

export interface LabelledReading {
  readonly name: string;
  readonly analysis: Analysis;
  readonly labels: readonly Annotation[];
  /** The share of the records that is done, with this one. */
  readonly share: number;
}

export async function* readLabelled(
  paths: readonly string[],
  annotator: string,
  { leads, seed }: OpenOptions,
): AsyncGenerator<LabelledReading> {
  if (paths.length === 0) throw new UsageError("name the records to score, or their folder");
  const records = listRecords(paths, annotator);
  for (const [at, path] of records.entries()) {
    const recording = await openRecording(path, diskStore, { leads });
    const labels = readAnnotations(openFile(`${path}.${annotator}`), recording.frameRateHz);
    const analysis = analyse(await record(recording, { seed }));
    yield { name: basename(path), analysis, labels, share: (at + 1) / records.length };
  }
}
