// Whether the paced QRS is narrow, as when the pulse enters the bundle of His or the left bundle.

import { median } from "../../../../base/statistics.js";
import type { BeatMarks } from "../../network/peaks.js";
import { oddsOfBeat } from "../confidence.js";
import { latencyOf, type PacedCycle } from "../paced-cycles.js";

/** Nearly all the cycles, and at least so many, peak at one time, no sooner than this. */
const STEADY = { cycles: 6, share: 0.7, spreadSeconds: 0.008, leastSeconds: 0.075 };
const NARROW_SECONDS = 0.115;

/** The cycles whose beats are paced and narrow, if that is how the patient is paced. */
export function narrowCycles(cycles: readonly PacedCycle[], marks: BeatMarks): PacedCycle[] {
  const paced = cycles.filter((cycle) => latencyOf(cycle) > -Infinity);
  const latency = median(paced.map(latencyOf));
  const steady = paced.filter(
    (cycle) => !cycle.second && Math.abs(latencyOf(cycle) - latency) <= STEADY.spreadSeconds,
  );
  const isSteady = steady.length >= Math.max(STEADY.cycles, STEADY.share * paced.length);
  if (!isSteady || latency < STEADY.leastSeconds) return [];
  const widths = steady.flatMap(({ beat }) =>
    beat ? oddsOfBeat(marks, "qrsEnd", beat) - oddsOfBeat(marks, "qrsOnset", beat) : [],
  );
  return median(widths) <= NARROW_SECONDS ? steady : [];
}
