// The intervals that tie pulses to beats and to one another, whatever the pacemaker.

import { indexFrom, type Timed } from "../../../base/search.js";
import type { Pulse } from "../../../card/pulses.js";

/** A pacemaker may sense a beat this long after its R peak, so a pulse until then is part of it. */
export const SENSING_SECONDS = 0.04;
/** A spike this near to an R peak may be the QRS's own sharpest part, or have been taken for it. */
export const ON_PEAK_SECONDS = 0.014;
/** The R peak that a ventricular pulse evokes comes within this time. */
export const EVOKED_SECONDS = 0.24;
/** The R peak that an atrial pulse conducts comes within this time, even in first-degree block. */
export const CONDUCTED_SECONDS = 0.48;
/** The two ventricles are paced at most 80 ms apart, and the two chambers at most 350 ms. */
export const PAIR_SECONDS = 0.082;
export const AV_SECONDS = 0.36;
/** A backup pulse follows the one that it stands in for within 130 ms. */
export const BACKUP_SECONDS = 0.135;
/** No pacemaker paces faster than 200 a minute, or waits longer than at 25. */
export const SHORTEST_CYCLE_SECONDS = 0.3;
export const LONGEST_CYCLE_SECONDS = 2.4;

export function firstWithin<T extends Timed>(
  items: readonly T[],
  seconds: number,
  toleranceSeconds: number,
): T | undefined {
  const item = items[indexFrom(items, seconds - toleranceSeconds)];
  return item?.seconds <= seconds + toleranceSeconds ? item : undefined;
}

export function opensVentricle({ chamber, isSecondOfPair }: Pulse): boolean {
  return chamber === "ventricular" && !isSecondOfPair;
}

export function isClear(items: readonly Timed[], from: number, to: number): boolean {
  return !(items[indexFrom(items, from)]?.seconds <= to);
}

/** For each pulse, the time to the first R peak that may be its doing: `Infinity` if none. */
export function latenciesOf(pulses: readonly Timed[], beats: readonly Timed[]): Float32Array {
  const latencies = new Float32Array(pulses.length);
  let next = 0;
  for (let at = 0; at < pulses.length; at++) {
    const { seconds } = pulses[at];
    while (next < beats.length && beats[next].seconds < seconds - SENSING_SECONDS) next++;
    latencies[at] = (beats[next]?.seconds ?? Infinity) - seconds;
  }
  return latencies;
}

/** Two lists that are in order, as one. */
export function inOrder<T extends Timed>(a: readonly T[], b: readonly T[]): readonly T[] {
  return b.length === 0 ? a : [...a, ...b].sort((x, y) => x.seconds - y.seconds);
}
