// The recorder may time a broad beat at its last wave, long after a pacemaker has sensed the first.

import { hasAtrial, type PacedCycle } from "../paced-cycles.js";
import type { Trace } from "./trace.js";
import { offsetsOf } from "./windows.js";

const STEP_SECONDS = 0.004;
/** From the R peak. */
const OFFSETS = offsetsOf(-0.14, 0.04, STEP_SECONDS);
/** A QRS is under way once it is this share as steep as it gets, which a T wave under it is not. */
const STEEP_SHARE = 0.45;
/** Only a pulse that follows a beat at about an upper rate's interval is in doubt. */
const WAIT_SECONDS = { least: 0.25, most: 0.6 };

/** By the times of the beats that lone pulses soon follow: how long before, in ms, each turned steep. */
export function upstrokesOf(trace: Trace, cycles: readonly PacedCycle[]): Map<number, number> {
  const upstrokes = new Map<number, number>();
  for (const cycle of cycles) {
    const { seconds, lastBeat, ownBeats } = cycle;
    const wait = seconds - lastBeat;
    if (hasAtrial(cycle) || ownBeats === 0) continue;
    if (wait < WAIT_SECONDS.least || wait > WAIT_SECONDS.most) continue;
    trace.load(lastBeat + OFFSETS[0], seconds);
    const slopes = OFFSETS.map((offset) => trace.slopeSize(lastBeat + offset, STEP_SECONDS));
    const least = STEEP_SHARE * Math.max(...slopes);
    if (least > 0)
      upstrokes.set(lastBeat, -1000 * OFFSETS[slopes.findIndex((one) => one >= least)]);
  }
  return upstrokes;
}
