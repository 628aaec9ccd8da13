// What followed each atrial pulse, by two witnesses: the network, and the patient's own paced P wave.

import { marksWithin, nearestMark } from "../../network/marks.js";
import type { PacedCycle } from "../paced-cycles.js";
import type { PulseReading } from "../pulses/reading.js";
import type { Measured } from "../shapes/matched.js";

/** The log odds where the network marks no wave at all. */
export const NO_WAVE = -3;
/** A P wave between these times from the pulse was evoked by it, or left the atria refractory to it. */
const NEAR_SECONDS = { before: 0.2, after: 0.18 };

/** A paced P wave peaks this long after its pulse. */
export const PACED_PEAK_SECONDS = 0.07;
const PLAIN = { odds: 2, share: 0.45, spread: 0.35, reachSeconds: 0.09 };

export type AtrialWaves = Pick<PulseReading, "peaks" | "evokedWaves" | "sinusWaves">;

export interface AtrialCycle extends Measured {
  readonly cycle: PacedCycle;
  /** The network's log odds of a P wave at the pulse. */
  readonly odds: number;
}

/** Those in which the wave could be measured. */
export function atrialCyclesOf(
  cycles: readonly PacedCycle[],
  { peaks, evokedWaves }: AtrialWaves,
): AtrialCycle[] {
  return cycles.flatMap((cycle) => {
    const mark = nearestMark(evokedWaves, cycle.atrial, 0);
    if (!Number.isFinite(evokedWaves.share[mark])) return [];
    const near = marksWithin(
      peaks.pWaves,
      cycle.atrial - NEAR_SECONDS.before,
      cycle.atrial + NEAR_SECONDS.after,
    );
    return {
      cycle,
      share: evokedWaves.share[mark],
      spread: evokedWaves.spread[mark],
      odds: Math.max(NO_WAVE, ...near.odds),
    };
  });
}

/** The peaks of the P waves that the rules see. After a pulse, a clear measure overrules the network. */
export function plainPWaves({ peaks, evokedWaves }: AtrialWaves): Float64Array {
  const isClear = (mark: number): boolean => evokedWaves.spread[mark] <= PLAIN.spread;
  const marked = peaks.pWaves.seconds.filter((seconds, at) => {
    const pulse = nearestMark(evokedWaves, seconds - PACED_PEAK_SECONDS, PLAIN.reachSeconds);
    return peaks.pWaves.odds[at] > PLAIN.odds && !isClear(pulse);
  });
  const evoked = evokedWaves.seconds
    .filter((_, at) => isClear(at) && evokedWaves.share[at] > PLAIN.share)
    .map((seconds) => seconds + PACED_PEAK_SECONDS);
  return Float64Array.from([...marked, ...evoked]).sort();
}
