// Finds a recording's beats with any detector.

import { NO_SHAPE } from "../../assembly/contract/beats.js";
import { MISSING, SLOW_COUNTS_PER_MV } from "../../assembly/contract/signal.js";
import { UsageError } from "../../host/base/errors.js";
import type { Recording } from "../../host/base/recording.js";
import type { Beat } from "../../host/card/beats.js";
import type { CardEvent } from "../../host/card/events.js";
import { secondsOf } from "../../host/card/notes.js";
import {
  HOST_DETECTORS,
  type HostDetectorName,
  isHostDetector,
} from "../../host/detectors/registry.js";
import { Runner } from "../../host/detectors/runner.js";
import type { FirmwareDetectorName } from "../../host/recorder/recorder.js";
import { digitise } from "../frontend/frontend.js";
import type { Stimulus } from "../patient/stimulus.js";
import { adcKernel, type RecordOptions, record } from "./record.js";

export type DetectorName = FirmwareDetectorName | HostDetectorName;

export interface DetectOptions extends Omit<RecordOptions, "detector"> {
  readonly detector?: DetectorName;
}

export interface Detection {
  /** Those that the detector looked at. */
  readonly leads: readonly string[];
  readonly durationSeconds: number;
  readonly beats: readonly Beat[];
  readonly events: readonly CardEvent[];
}

/** The host's detectors do not classify. */
const PLAIN_BEAT = {
  label: "N",
  pacing: "intrinsic",
  shape: NO_SHAPE,
  template: 0,
  onsetMs: 0,
  widthMs: 0,
} as const;

/** They get the first lead, from the same converter as the firmware. */
async function detectOnHost(
  recording: Recording<Stimulus>,
  name: HostDetectorName,
  { engine, converters, fastPath, seed, onProgress }: DetectOptions,
): Promise<Detection> {
  if (engine || fastPath)
    throw new UsageError(`${name} runs on the host, with no --${engine ? "engine" : "fast-path"}`);
  if (converters === 1) throw new UsageError(`${name} runs on the host, with two converters`);
  const runner = new Runner(HOST_DETECTORS[name]);
  const step = recording.leads.length;
  let durationSeconds = 0;
  const options = { kernel: adcKernel(), seed, fastPath: false, jumpsGaps: true };
  for await (const block of digitise(recording, options)) {
    const { slow } = block;
    runner.skip(block.jumpedPeriods);
    for (let at = 0; at < slow.length; at += step)
      runner.push(slow[at] === MISSING ? Number.NaN : slow[at] / SLOW_COUNTS_PER_MV);
    durationSeconds = secondsOf(block.firstPeriod + block.periods);
    await onProgress?.(durationSeconds, block);
  }
  runner.finish();
  const beats = runner.beats.map((period) => ({ seconds: secondsOf(period), ...PLAIN_BEAT }));
  return { leads: recording.leads.slice(0, 1), durationSeconds, beats, events: [] };
}

/** The 250 Hz path runs alone unless `fastPath` is set. */
export function detectBeats(
  recording: Recording<Stimulus>,
  options: DetectOptions,
): Promise<Detection> {
  const { detector, fastPath = false } = options;
  if (isHostDetector(detector)) return detectOnHost(recording, detector, options);
  // Only the beats are wanted, so the firmware's own few triggers will do.
  const program = new Uint8Array();
  return record(recording, { ...options, detector, fastPath, program, storeSamples: false });
}

/** The share of a recording that `seconds` are, or `NaN` where its length is unknown. */
export function shareOf(recording: Recording, seconds: number): number {
  return (seconds * recording.rateHz) / (recording.frameCount ?? Number.NaN);
}
