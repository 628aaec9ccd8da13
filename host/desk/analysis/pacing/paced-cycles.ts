// The pulses gathered by the cycle that they belong to, each with the beat that answered it.

import type { Beat } from "../../../card/beats.js";
import type { Pulse } from "../../../card/pulses.js";
import {
  AV_SECONDS,
  BACKUP_SECONDS,
  CONDUCTED_SECONDS,
  EVOKED_SECONDS,
  SENSING_SECONDS,
} from "./timing.js";

/** A search for conduction may stretch the AV delay to 450 ms. */
const LONGEST_AV_SECONDS = 0.46;
/** A beat that a ventricular pulse falls in may have peaked this long before it. */
const INSIDE_BEAT_SECONDS = 0.06;

/** Times are in seconds, and `NaN` for what the cycle lacks. */
export interface PacedCycle {
  /** Its first pulse. */
  readonly seconds: number;
  readonly atrial: number;
  ventricular: number;
  /** The later pulse of a biventricular pair. */
  second: number;
  backup: number;
  beat: Beat | undefined;
  /** The heart's own beats since the cycle before, and the last beat of any kind. */
  ownBeats: number;
  lastBeat: number;
  /** From the cycle before: between their atrial pulses, or else their ventricular ones. */
  interval: number;
}

export const hasAtrial = (cycle: PacedCycle | undefined): boolean => Number(cycle?.atrial) >= 0;
export const hasVentricular = (cycle: PacedCycle | undefined): boolean =>
  Number(cycle?.ventricular) >= 0;
export const avOf = (cycle: PacedCycle): number => cycle.ventricular - cycle.atrial;
/** From the ventricular pulse to the R peak. */
export const latencyOf = ({ beat, ventricular }: PacedCycle): number =>
  Number(beat?.seconds) - ventricular;

function gather(pulses: readonly Pulse[], beats: readonly Beat[]): PacedCycle[] {
  const cycles: PacedCycle[] = [];
  let next = 0;
  for (const { seconds, chamber, isSecondOfPair } of pulses) {
    if (chamber === "unknown") continue;
    const last = cycles.at(-1);
    if (last && chamber === "ventricular") {
      while (beats[next]?.seconds < last.seconds) next++;
      const isUnanswered = !(beats[next]?.seconds < seconds - SENSING_SECONDS);
      const since = seconds - (hasVentricular(last) ? last.ventricular : last.atrial);
      if (hasVentricular(last) && since <= BACKUP_SECONDS) {
        last[isSecondOfPair ? "second" : "backup"] = seconds;
        continue;
      }
      if (!hasVentricular(last) && since <= (isUnanswered ? LONGEST_AV_SECONDS : AV_SECONDS)) {
        last.ventricular = seconds;
        continue;
      }
    }
    cycles.push({
      seconds,
      atrial: chamber === "atrial" ? seconds : Number.NaN,
      ventricular: chamber === "atrial" ? Number.NaN : seconds,
      second: Number.NaN,
      backup: Number.NaN,
      beat: undefined,
      ownBeats: 0,
      lastBeat: Number.NaN,
      interval: Number.NaN,
    });
  }
  return cycles;
}

export function pacedCyclesOf(pulses: readonly Pulse[], beats: readonly Beat[]): PacedCycle[] {
  const cycles = gather(pulses, beats);
  let next = 0;
  for (const [at, cycle] of cycles.entries()) {
    const { atrial, ventricular, backup } = cycle;
    const from = hasVentricular(cycle) ? ventricular - INSIDE_BEAT_SECONDS : atrial;
    const to = hasVentricular(cycle)
      ? (backup || ventricular) + EVOKED_SECONDS
      : Math.min(atrial + CONDUCTED_SECONDS, cycles[at + 1]?.seconds ?? Infinity);
    for (; beats[next]?.seconds < from; next++) cycle.ownBeats++;
    cycle.lastBeat = beats[next - 1]?.seconds ?? Number.NaN;
    if (beats[next]?.seconds <= to) cycle.beat = beats[next++];
    const before = cycles[at - 1];
    if (before) cycle.interval = atrial - before.atrial || ventricular - before.ventricular;
  }
  return cycles;
}
