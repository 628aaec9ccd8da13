// What the budget is measured on, and the run on the emulated Cortex-M4 that measures it.

import { readPackageFile } from "../../../host/base/node/files";
import { defaultProgram } from "../../../host/program/files";
import { CortexMEngine } from "../../../host/recorder/engine/cortex-m/engine";
import { imageOf } from "../../../host/recorder/engine/cortex-m/image";
import { FIRMWARE_FILE } from "../../../host/recorder/engine/firmware-file.js";
import { VirtualFlash } from "../../../sim/frontend/flash";
import { openInput } from "../../../sim/player/input";
import { play } from "../../../sim/player/play";
import { adcKernel } from "../../../sim/player/record";
import { dataPath } from "../../support/needs";

const SECONDS = 300;
/** Blocks of 6 s, so that a run ends exactly on time and every delivery is full. */
const BLOCK_PERIODS = 1500;

export const WORKLOADS = { "mitdb/208": dataPath("mitdb", "208"), ddd: "ddd" };

export function firmwareImage() {
  return imageOf(readPackageFile(FIRMWARE_FILE));
}

/** The first two leads, since the limits are stated for two. */
async function twoLeadsOf(input) {
  const recording = await openInput(input, { leads: ["1", "2"] });
  if (recording.leads.length !== 2) throw new Error(`${input} did not give two leads`);
  return recording;
}

/** Plays the first five minutes with the default settings. */
export async function measure(input, { converters, sampleEveryInstructions = 0 } = {}) {
  const engine = new CortexMEngine(firmwareImage());
  const flash = new VirtualFlash();
  const enough = new AbortController();
  try {
    await engine.meter(sampleEveryInstructions);
    await play(await twoLeadsOf(input), engine, flash, {
      kernel: adcKernel(),
      program: defaultProgram(),
      converters,
      blockPeriods: BLOCK_PERIODS,
      signal: enough.signal,
      onProgress: (seconds) => {
        if (seconds >= SECONDS) enough.abort();
      },
    });
    const readings = await engine.meter();
    const card = flash.read();
    const perSecond = readings.instructions / card.durationSeconds;
    return { ...readings, perSecond, card, bytes: flash.bytes };
  } finally {
    await engine.close();
  }
}
