// Runs a detector over a window of a card, to show its intermediate signals.

import { SLOW_RATE_HZ } from "../../../../assembly/contract/signal.js";
import { toMillivolts } from "../../../card/as-recording.js";
import type { Card } from "../../../card/card.js";
import { secondsOf } from "../../../card/notes.js";
import { traceFirmware } from "../../../detectors/firmware-trace.js";
import {
  HOST_DETECTORS,
  type HostDetectorName,
  traceDetector,
} from "../../../detectors/registry.js";
import { FIRMWARE_DETECTORS, type FirmwareDetectorName } from "../../../recorder/recorder.js";
import type { CardFacts, Stages } from "./protocol.js";

/** A detector starts this long before the window, so that its thresholds have settled. */
const LEAD_IN_PERIODS = 20 * SLOW_RATE_HZ;
/** It runs on this long after it, so that the last beats are decided. */
const LEAD_OUT_PERIODS = 3 * SLOW_RATE_HZ;

export const DETECTORS: CardFacts["detectors"] = [
  ...Object.keys(FIRMWARE_DETECTORS).map((name) => ({
    name,
    title: `Firmware: ${name}`,
    isFirmware: true,
  })),
  ...Object.entries(HOST_DETECTORS).map(([name, { title }]) => ({
    name,
    title,
    isFirmware: false,
  })),
];

export interface StagesRequest {
  readonly detector: string;
  /** From 0. The firmware is given every lead. */
  readonly lead: number;
  readonly startSeconds: number;
  readonly seconds: number;
}

export async function traceStages(
  card: Card,
  firmware: WebAssembly.Module,
  { detector, lead, startSeconds, seconds }: StagesRequest,
): Promise<Stages> {
  const start = startSeconds * SLOW_RATE_HZ;
  const end = Math.min(start + seconds * SLOW_RATE_HZ, card.periods);
  const first = Math.max(start - LEAD_IN_PERIODS, 0);
  const record = card.readRecord(first, Math.min(end + LEAD_OUT_PERIODS, card.periods) - first);
  const trace =
    detector in FIRMWARE_DETECTORS
      ? await traceFirmware(firmware, record, detector as FirmwareDetectorName)
      : traceDetector(detector as HostDetectorName, toMillivolts(record[lead]));
  const cut = (values: Float32Array): number[] =>
    Array.from(values.subarray(start - first, end - first), (value) =>
      Number(value.toPrecision(5)),
    );
  return {
    stages: trace.stages.map(({ name, values, threshold }) => ({
      name,
      values: cut(values),
      threshold: threshold && cut(threshold),
    })),
    beatSeconds: trace.beatSeconds.map((beat) => beat + secondsOf(first)),
  };
}
