// Finds a recording's beats with any detector.

import type { Beat } from "../../host/card/beats.js";
import type { Recording } from "../../host/recording.js";
import type { Stimulus } from "../frontend/transient.js";
import { type RecordOptions, record } from "./record.js";

export type DetectOptions = RecordOptions;

export interface Detection {
  readonly beats: readonly Beat[];
  readonly durationSeconds: number;
}

/** The 250 Hz path runs alone unless `fastPath` is set. */
export function detectBeats(
  recording: Recording<Stimulus>,
  options: DetectOptions,
): Promise<Detection> {
  return record(recording, {
    ...options,
    fastPath: options.fastPath ?? false,
    storeSamples: false,
  });
}

/** The share of a recording that `seconds` are, or `NaN` where its length is unknown. */
export function shareOf(recording: Recording, seconds: number): number {
  return (seconds * recording.rateHz) / (recording.frameCount ?? Number.NaN);
}
