// A P wave so far up the T wave's tail that cancelling the T wave takes it away too.

import { median } from "../../../base/statistics.js";
import { periodsOf } from "../../../card/notes.js";
import type { Cycle, MeanP } from "./mean-p.js";
import { bridge, smoothed } from "./samples.js";
import type { Ventricles } from "./ventricles.js";

/** With more than this between the T wave's end and the QRS, a P wave would stand clear. */
const MOST_DIASTOLE = periodsOf(160);
/** This many passes of `smoothed` blur by 22 ms, the width of a P wave. */
const PASSES = 9;

/** Takes the blurred signal away twice, which keeps a fifth of a P wave and a thirtieth of a T. */
function sharpened(samples: Float32Array): Float32Array {
  const rest = samples.slice();
  for (let round = 0; round < 2; round++) {
    let blurred: Float32Array = rest;
    for (let pass = 0; pass < PASSES; pass++) blurred = smoothed(blurred);
    for (let at = 0; at < rest.length; at++) rest[at] -= blurred[at];
  }
  return rest;
}

/** The signals in which to look for such a wave, if the cycles are short and none was `found` clear of the T wave. */
export function ridingSignals(
  { complexes, level }: Ventricles,
  cycles: readonly Cycle[],
  found?: MeanP,
): Ventricles | undefined {
  const diastole = median(cycles.map((cycle) => cycle.onset - cycle.clear));
  if (diastole > Math.min(MOST_DIASTOLE, found?.advance ?? Infinity)) return undefined;
  const atrial = level.map((lead) => {
    const samples = lead.slice();
    for (const { onset, end } of complexes)
      bridge(samples, Math.floor(onset) - 2, Math.ceil(end) + 2);
    return sharpened(samples);
  });
  return { complexes, level: atrial, atrial };
}
