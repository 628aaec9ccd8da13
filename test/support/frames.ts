// Drives the firmware with converter counts directly.

import { openEngine } from "../../host/recorder/engines";
import { Recorder } from "../../host/recorder/recorder";
import { VirtualFlash } from "../../sim/frontend/flash";
import { digitise } from "../../sim/frontend/frontend";
import { adcKernel } from "../../sim/player/record";
import { framesOf } from "./signals";

export function convert(recording, options = {}) {
  return framesOf(digitise(recording, { kernel: adcKernel(), ...options }));
}

/** Starts a recorder, lets `work` feed it, stops it, and returns the flash. */
export async function recordWith(
  leads,
  work,
  { engine, flash = new VirtualFlash(), ...settings } = {},
) {
  const label = { leads: ["a", "b", "c"].slice(0, leads) };
  const recorder = await Recorder.start(engine ?? (await openEngine()), flash, label, settings);
  await work(recorder, flash);
  await recorder.stop();
  return flash;
}

/** Feeds the periods from `from` up to `to`. */
export function feedPeriods(recorder, { slow, fast }, leads, from, to) {
  return recorder.feed(
    slow.subarray(from * leads, to * leads),
    fast.subarray(from * leads * 32, to * leads * 32),
  );
}

/** The 1 kHz signal by its definition: the rounded mean of eight fast samples, in slow counts. */
export function kilohertzOf(fast, lead, leads) {
  return Int32Array.from({ length: fast.length / leads / 8 }, (_, at) => {
    let sum = 0;
    for (let frame = 0; frame < 8; frame++) sum += fast[(at * 8 + frame) * leads + lead];
    return Math.floor(sum / 256 + 0.5);
  });
}
