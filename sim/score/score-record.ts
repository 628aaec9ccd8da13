// Scores one record against its reference labels: a job for the pool.

import { basename } from "node:path";
import { InputError } from "../../host/base/errors.js";
import type { Work } from "../../host/base/node/job.js";
import type { Mark } from "../../host/formats/labels/mark.js";
import { readLabels } from "../../host/formats/labels/records.js";
import type { FileRecording } from "../../host/formats/open.js";
import { type DetectOptions, detectBeats, shareOf } from "../player/detect.js";
import { openInput } from "../player/input.js";
import type { OpenOptions } from "../player/open-options.js";
import { confusionOf, LEARNING_SECONDS, pairBeats, withinLabels } from "./ec57/beats.js";
import type { RecordScore } from "./ec57/statistics.js";

export interface ScoreJob {
  readonly record: string;
  readonly open: OpenOptions;
  readonly detect: DetectOptions;
  readonly reference: string;
  /** Another program's labels, to score in place of a detector's. */
  readonly test?: { annotator: string; folder?: string; mayBePath: boolean };
  readonly fromSeconds?: number;
  readonly labelledOnly?: boolean;
}

export interface ScoredRecord {
  readonly score: RecordScore;
  readonly warnings: readonly string[];
}

export const work: Work<ScoreJob, ScoredRecord> = async (job, { progress }) => {
  const { record, test } = job;
  const recording = await openInput(record, job.open);
  const { rateHz, frameCount } = recording;
  const { frameRateHz = rateHz }: Partial<FileRecording> = recording;
  const reference = readLabels(record, job.reference, frameRateHz);
  let found: readonly Mark[];
  let leads: readonly string[] = [];
  if (test) {
    found = readLabels(record, test.annotator, frameRateHz, test);
  } else {
    const onProgress = (seconds: number): Promise<void> => progress(shareOf(recording, seconds));
    const detection = await detectBeats(recording, { ...job.detect, onProgress });
    leads = detection.leads;
    found = detection.beats.map(({ seconds, label }) => ({ seconds, symbol: label }));
  }

  const seconds = frameCount === undefined ? (reference.at(-1)?.seconds ?? 0) : frameCount / rateHz;
  const fromSeconds = job.fromSeconds ?? (seconds > LEARNING_SECONDS ? LEARNING_SECONDS : 0);
  if (fromSeconds >= seconds)
    throw new InputError(record, `it ends at ${seconds.toFixed(1)} s, before the scoring starts`);
  if (job.labelledOnly) found = withinLabels(reference, found);
  const confusion = confusionOf(pairBeats(reference, found, frameRateHz, fromSeconds));
  return {
    score: { record: basename(record), leads, fromSeconds, confusion },
    warnings: recording.warnings,
  };
};
