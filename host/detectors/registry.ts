// The detectors that run on the host, to compare the firmware's with.

import { secondsOf } from "../card/notes.js";
import { balda } from "./balda.js";
import { correlation } from "./correlation.js";
import { fedotov } from "./fedotov.js";
import { murthyRangaraj } from "./murthy-rangaraj.js";
import { panTompkins } from "./pan-tompkins.js";
import { Runner } from "./runner.js";
import type { StageSignal, Trace } from "./stage.js";
import { zeroCrossing } from "./zero-crossing.js";

export const HOST_DETECTORS = {
  "pan-tompkins": panTompkins,
  balda,
  "murthy-rangaraj": murthyRangaraj,
  fedotov,
  correlation,
  "zero-crossing": zeroCrossing,
} as const;
export type HostDetectorName = keyof typeof HOST_DETECTORS;

export function isHostDetector(name: string | undefined): name is HostDetectorName {
  return name !== undefined && Object.hasOwn(HOST_DETECTORS, name);
}

/** Runs a detector on a short stretch of one lead at 250 Hz. Each stage's delay is taken out. */
export function traceDetector(name: HostDetectorName, millivolts: Float32Array): Trace {
  const stages: StageSignal[] = [];
  const blank = (): Float32Array => new Float32Array(millivolts.length);
  const runner = new Runner(HOST_DETECTORS[name], (period, detector) => {
    for (const [at, { name, value, threshold, delay }] of detector.readings().entries()) {
      stages[at] ??= {
        name,
        values: blank(),
        threshold: threshold === undefined ? undefined : blank(),
      };
      const stage = stages[at];
      if (period < delay || period - delay >= millivolts.length) continue;
      stage.values[period - delay] = value;
      if (stage.threshold && threshold !== undefined)
        stage.threshold[period - delay] = Number.isFinite(threshold) ? threshold : Number.NaN;
    }
  });
  for (const sample of millivolts) runner.push(sample);
  runner.finish();
  return { stages, beatSeconds: runner.beats.map(secondsOf) };
}
