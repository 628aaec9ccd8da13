// Scores one record against its reference labels: a job for the pool.

import { basename } from "node:path";
import { InputError } from "../../host/base/errors.js";
import type { Work } from "../../host/base/node/job.js";
import type { Recording } from "../../host/base/recording.js";
import { unusableSpans } from "../../host/desk/analysis/spans.js";
import { readLabels } from "../../host/formats/labels/records.js";
import type { FileRecording } from "../../host/formats/open.js";
import { type DetectOptions, detectBeats, shareOf } from "../player/detect.js";
import { openInput } from "../player/input.js";
import type { OpenOptions } from "../player/open-options.js";
import { type RecordOptions, record as recordCard } from "../player/record.js";
import { LEARNING_SECONDS, withinLabels } from "./ec57/beats.js";
import { compare } from "./ec57/comparison.js";
import { type Labelling, labellingOfFindings, labellingOfMarks } from "./ec57/labelling.js";
import type { RecordScore } from "./ec57/statistics.js";

export interface ScoreJob {
  readonly record: string;
  readonly open: OpenOptions;
  readonly detect: DetectOptions;
  readonly reference: string;
  /** Another program's labels, to score in place of a detector's. */
  readonly test?: { annotator: string; folder?: string; mayBePath: boolean };
  /** The desk's reading, in place of the recorder's. The detector is then one of the firmware's. */
  readonly desk?: boolean;
  readonly fromSeconds?: number;
  readonly labelledOnly?: boolean;
}

export interface ScoredRecord {
  readonly score: RecordScore;
  readonly warnings: readonly string[];
}

async function ownLabelling(
  recording: Recording,
  options: DetectOptions,
  isDesk = false,
): Promise<{ leads: readonly string[]; labelling: Labelling }> {
  if (!isDesk) {
    const found = await detectBeats(recording, options);
    return {
      leads: found.leads,
      labelling: labellingOfFindings(found.beats, found.events, unusableSpans(found)),
    };
  }
  const { analyse } = await import("../../host/desk/analysis/analyse.js");
  const { beats, events, card } = analyse(await recordCard(recording, options as RecordOptions));
  const { leads } = card;
  return { leads, labelling: labellingOfFindings(beats, events, unusableSpans({ events, leads })) };
}

export const work: Work<ScoreJob, ScoredRecord> = async (job, { progress }) => {
  const { record, test } = job;
  const recording = await openInput(record, job.open);
  const { rateHz, frameCount } = recording;
  const { frameRateHz = rateHz }: Partial<FileRecording> = recording;
  const labels = readLabels(record, job.reference, frameRateHz);
  const endSeconds = frameCount === undefined ? (labels.at(-1)?.seconds ?? 0) : frameCount / rateHz;
  const fromSeconds = job.fromSeconds ?? (endSeconds > LEARNING_SECONDS ? LEARNING_SECONDS : 0);
  if (fromSeconds >= endSeconds)
    throw new InputError(
      record,
      `it ends at ${endSeconds.toFixed(1)} s, before the scoring starts`,
    );

  const onProgress = (seconds: number): Promise<void> => progress(shareOf(recording, seconds));
  const { leads, labelling } = test
    ? {
        leads: [],
        labelling: labellingOfMarks(
          readLabels(record, test.annotator, frameRateHz, test),
          endSeconds,
        ),
      }
    : await ownLabelling(recording, { ...job.detect, onProgress }, job.desk);
  const marks = job.labelledOnly ? withinLabels(labels, labelling.marks) : labelling.marks;
  const comparison = compare(
    labellingOfMarks(labels, endSeconds),
    { ...labelling, marks },
    frameRateHz,
    { startSeconds: fromSeconds, endSeconds },
  );
  return {
    score: { record: basename(record), leads, fromSeconds, ...comparison },
    warnings: recording.warnings,
  };
};
