// The P waves of each paced cycle, as the network's log odds.

import { firstMark, nearestMark } from "../../network/marks.js";
import type { Peaks } from "../../network/peaks.js";
import { avOf, hasAtrial, type PacedCycle } from "../paced-cycles.js";
import type { PulseReading } from "../pulses/reading.js";

/** Where the network marks no wave at all. */
export const NO_WAVE = -3;
/** A paced P wave peaks between these times from its pulse, and one that the pulse fell in a little sooner. */
const EVOKED = { from: -0.04, to: 0.18, leastAvSeconds: 0.105 };
/** A tracked one peaks between these times before the ventricular pulse. */
const TRACKED = { from: 0.32, to: 0.02 };
/** A P wave that peaks this long after a paced R peak, or after an own one, is past the PVARP. */
const ALERT_SECONDS = { paced: Number(process.env.AL ?? 0.3), own: 0.55, longest: 1.5 };
/** A sound device has sensed a P wave by this long after its peak. */
const SENSED_SECONDS = 0.065;
/** The last beat's T wave hides a P wave for this long. */
const HIDDEN_SECONDS = 0.3;
/** The atria cannot beat again this soon. */
const REFRACTORY_SECONDS = 0.12;

export type AtrialWaves = Pick<PulseReading, "peaks" | "evokedWaves">;

export interface Wave {
  readonly seconds: number;
  readonly odds: number;
}

export interface AtrialCycle {
  readonly cycle: PacedCycle;
  /** The wave that its atrial pulse evoked or that it tracked. Absent where none could be seen. */
  readonly own?: Wave;
  /** How much of the usual paced P wave followed its atrial pulse, and its error; or `NaN`. */
  readonly share: number;
  readonly spread: number;
  /** The plainest wave before that, at a time when the pacemaker was alert. */
  readonly earlier?: Wave;
}

function plainest(waves: Peaks["pWaves"], from: number, to: number): Wave | undefined {
  if (!(to > from)) return undefined;
  let best = { seconds: Number.NaN, odds: NO_WAVE };
  for (let at = firstMark(waves, from); waves.seconds[at] <= to; at++)
    if (waves.odds[at] > best.odds) best = { seconds: waves.seconds[at], odds: waves.odds[at] };
  return best;
}

export function atrialCyclesOf(cycles: readonly PacedCycle[], { peaks, evokedWaves }: AtrialWaves): AtrialCycle[] {
  const waves = peaks.pWaves;
  return cycles.map((cycle, at) => {
    const { seconds, lastBeat, ownBeats, beat } = cycle;
    const isPaced = hasAtrial(cycle);
    const isCovered = isPaced
      ? avOf(cycle) < EVOKED.leastAvSeconds || Number(beat?.seconds) - seconds < EVOKED.to
      : false;
    const [from, to] = isPaced ? [EVOKED.from, EVOKED.to] : [-TRACKED.from, -TRACKED.to];
    const isHidden = isCovered || !(seconds + (from + to) / 2 - lastBeat > HIDDEN_SECONDS);
    const own = isHidden ? undefined : plainest(waves, seconds + from, seconds + to);
    const wasPaced = ownBeats === 0 && cycles[at - 1]?.beat?.label === "/";
    const alert = lastBeat + ALERT_SECONDS[wasPaced ? "paced" : "own"];
    const end = isPaced ? seconds - SENSED_SECONDS : Number(own?.seconds) - REFRACTORY_SECONDS;
    const isWhole = seconds - alert <= ALERT_SECONDS.longest && (ownBeats > 0 || cycles[at - 1]?.beat !== undefined) && !(cycles[at - 1]?.seconds > lastBeat + 0.1);
    const mark = nearestMark(evokedWaves, seconds, 0);
    const [share, spread] = [evokedWaves.share[mark], evokedWaves.spread[mark]].map(Number);
    return { cycle, own, share, spread, earlier: isWhole ? plainest(waves, alert, end) : undefined };
  });
}
