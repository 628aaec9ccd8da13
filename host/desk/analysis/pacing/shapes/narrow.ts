// Whether the paced QRS is narrow, as when the pulse enters the bundle of His or the left bundle.
// The recorder's measure of width is too rough beside a pulse, so the average beat is measured.

import { spread } from "../../../../base/lists.js";
import { median } from "../../../../base/statistics.js";
import { latencyOf, type PacedCycle } from "../paced-cycles.js";
import { FINE, type Trace } from "./trace.js";
import { medianWindow, offsetsOf } from "./windows.js";

const STEP_SECONDS = 0.004;
/** The slopes are taken from this long before the R peak to this long after. */
const REACH_SECONDS = { before: 0.08, after: 0.112 };
/** Nearly all the cycles, and at least so many, peak at one time, no sooner than this. */
const STEADY = { cycles: 6, share: 0.7, spreadSeconds: 0.008, leastSeconds: 0.075 };
/** The slopes of a QRS of 110 ms have this deviation in time, and are centred this near its peak. */
const NARROW = { deviationSeconds: 0.02, offCentreSeconds: 0.02 };
const MODEL_CYCLES = 24;

/** The cycles whose beats are paced and narrow, if that is how the patient is paced. */
export function narrowCycles(trace: Trace, cycles: readonly PacedCycle[]): PacedCycle[] {
  const paced = cycles.filter((cycle) => latencyOf(cycle) > -Infinity);
  const latency = median(paced.map(latencyOf));
  const steady = paced.filter(
    (cycle) => !cycle.second && Math.abs(latencyOf(cycle) - latency) <= STEADY.spreadSeconds,
  );
  const isSteady = steady.length >= Math.max(STEADY.cycles, STEADY.share * paced.length);
  if (!isSteady || latency < STEADY.leastSeconds) return [];
  const from = Math.max(latency - REACH_SECONDS.before, FINE.clearSeconds);
  const offsets = offsetsOf(from, latency + REACH_SECONDS.after, STEP_SECONDS);
  const slopes = medianWindow(
    spread(steady, MODEL_CYCLES).map(({ ventricular }) => {
      trace.load(ventricular, ventricular + latency + REACH_SECONDS.after + 2 * STEP_SECONDS);
      const later = trace.window(ventricular + STEP_SECONDS, offsets);
      return trace.window(ventricular, offsets).map((value, at) => later[at] - value);
    }),
  );
  const moment = (power: number): number =>
    slopes.reduce(
      (sum, slope, at) => sum + slope ** 2 * (offsets[at % offsets.length] - latency) ** power,
      0,
    );
  const centre = moment(1) / moment(0);
  const deviation = Math.sqrt(moment(2) / moment(0) - centre ** 2);
  return deviation <= NARROW.deviationSeconds && Math.abs(centre) <= NARROW.offCentreSeconds
    ? steady
    : [];
}
