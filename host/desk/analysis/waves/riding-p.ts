// A P wave so far up the T wave's tail that cancelling the T wave takes it away too.

import { median } from "../../../base/statistics.js";
import { periodsOf } from "../../../card/notes.js";
import { type Cycle, type MeanP, tiedP } from "./mean-p.js";
import { bridge, smoothed } from "./samples.js";
import type { Ventricles } from "./ventricles.js";

/** With more than this between the T wave's end and the QRS, a P wave would stand clear. */
const MOST_DIASTOLE = periodsOf(160);
/** This many passes of `smoothed` blur by 22 ms, the width of a P wave. */
const PASSES = 9;
/** Sharpening leaves a corner just before the QRS, and a trace of the T wave. */
const LEAST = { advance: periodsOf(72), sizePerTMv: 0.15, size: 0.03 };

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

/** The wave, and the signals in which to look for it. */
export function ridingP(
  { complexes, level }: Ventricles,
  cycles: readonly Cycle[],
): { p: MeanP; signals: Ventricles } | undefined {
  if (median(cycles.map((cycle) => cycle.onset - cycle.clear)) > MOST_DIASTOLE) return undefined;
  const atrial = level.map((lead) => {
    const samples = lead.slice();
    for (const { onset, end } of complexes)
      bridge(samples, Math.floor(onset) - 2, Math.ceil(end) + 2);
    return sharpened(samples);
  });
  const signals = { complexes, level: atrial, atrial };
  const p = tiedP(signals, cycles);
  const tMv = median(complexes.map(({ tPeak }) => Math.hypot(...level.map((lead) => lead[tPeak]))));
  const isReal = p && p.size > Math.max(LEAST.sizePerTMv * tMv, LEAST.size);
  return isReal && (p.advance ?? 0) >= LEAST.advance ? { p, signals } : undefined;
}
