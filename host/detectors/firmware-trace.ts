// Watches one of the firmware's own detectors at work, through the ABI's `stage` call.

import {
  BAND_DELAY_PERIODS,
  EDGE_DELAY_PERIODS,
  Stage,
  VERDICT_PERIODS,
} from "../../assembly/contract/beats.js";
import { MISSING } from "../../assembly/contract/signal.js";
import { joinBytes, memorySource } from "../base/bytes.js";
import { Card } from "../card/card.js";
import { InProcessEngine } from "../recorder/engine/in-process.js";
import { blockTransport } from "../recorder/engine/transport.js";
import { instantiateFirmware } from "../recorder/engine/v8.js";
import { type FirmwareDetectorName, Recorder } from "../recorder/recorder.js";
import type { Trace } from "./stage.js";

interface Probe {
  readonly name: string;
  readonly stage: Stage;
  readonly threshold?: Stage;
  readonly delayPeriods: number;
}

const FRONT: readonly Probe[] = [
  { name: "band-pass", stage: Stage.Band, delayPeriods: BAND_DELAY_PERIODS },
  { name: "edge", stage: Stage.Edge, threshold: Stage.Threshold, delayPeriods: EDGE_DELAY_PERIODS },
];
const PROBES: Record<FirmwareDetectorName, readonly Probe[]> = {
  beliaev: FRONT,
  default: [
    ...FRONT,
    { name: "evidence", stage: Stage.Evidence, delayPeriods: BAND_DELAY_PERIODS + VERDICT_PERIODS },
  ],
};

const NO_FAST_FRAMES = new Int32Array();

/** Runs a fresh firmware over 250 Hz counts, an array a lead. The stages line up with the input. */
export async function traceFirmware(
  module: WebAssembly.Module,
  leads: readonly Int16Array[],
  detector: FirmwareDetectorName,
): Promise<Trace> {
  const periods = leads[0].length;
  if (periods === 0) return { stages: [], beatSeconds: [] };
  const firmware = await instantiateFirmware(module);
  const blocks: Uint8Array[] = [];
  const recorder = await Recorder.start(
    new InProcessEngine(firmware, blockTransport(firmware, firmware.memory.buffer)),
    { write: (written) => blocks.push(written) },
    { leads: leads.map((_, lead) => String(lead + 1)) },
    { detector, fastPath: false, storeSamples: false },
  );
  const probes = PROBES[detector];
  const stages = probes.map(({ name, threshold }) => ({
    name,
    values: new Float32Array(periods),
    threshold: threshold === undefined ? undefined : new Float32Array(periods),
  }));
  // The leads come off at the end, and the stages give up what they still hold.
  const end = periods + Math.max(...probes.map((probe) => probe.delayPeriods));
  for (let period = 0; period < end; period++) {
    await recorder.feed(
      Int16Array.from(leads, (lead) => lead[period] ?? MISSING),
      NO_FAST_FRAMES,
    );
    for (const [index, probe] of probes.entries()) {
      const at = period - probe.delayPeriods;
      if (at < 0 || at >= periods) continue;
      const { values, threshold } = stages[index];
      values[at] = firmware.stage(probe.stage);
      if (threshold) threshold[at] = firmware.stage(probe.threshold as Stage);
    }
  }
  await recorder.stop();
  const { beats } = new Card(memorySource("trace", joinBytes(blocks)));
  return { stages, beatSeconds: beats.map((beat) => beat.seconds) };
}
