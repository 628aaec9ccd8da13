// What the escape timer ran from, for each pulse that it may have fired.

import type { SpanSet } from "../../spans.js";
import { avOf, hasAtrial, hasVentricular, type PacedCycle } from "../paced-cycles.js";
import type { PacedChamber } from "../programming.js";
import { LONGEST_CYCLE_SECONDS, SHORTEST_CYCLE_SECONDS } from "../timing.js";
import type { AvDelay } from "./av-delay.js";

/** A beat that peaks this soon after a pulse came while the pacemaker was deaf. */
const REFRACTORY_SECONDS = 0.36;
/** And one this near the next pulse came too late to inhibit it. */
const TOO_LATE_SECONDS = 0.07;

/** Times are in seconds. */
export interface Expiry {
  /** The pulse. */
  readonly seconds: number;
  /**
   * What the cycle began with: a pulse in the same chamber, an atrial one that conducted, a tracked
   * ventricular one, or a beat of the heart's own. Only the first shows the timer exactly.
   */
  readonly after: "paced" | "conducted" | "tracked" | "beat";
  /** The whole cycle: with two chambers, it includes the AV delay. */
  readonly interval: number;
  /** The cycle before, from one ventricular event to the next. */
  readonly before: number;
  /** After a beat that could have been sensed, the time since the pulse before it; or else `NaN`. */
  readonly across: number;
}

const ventricleOf = (cycle?: PacedCycle): number =>
  Number(cycle?.ventricular) || Number(cycle?.beat?.seconds);

/** `avDelay` is given with two chambers paced. `beforeAt` is the cycle that ends with a time's beat. */
export function expiriesOf(
  cycles: readonly PacedCycle[],
  chamber: PacedChamber,
  unusable: SpanSet,
  beforeAt: (seconds: number) => number,
  avDelay?: AvDelay,
): Expiry[] {
  return cycles.flatMap((cycle, at): Expiry | [] => {
    const { seconds, ownBeats, lastBeat } = cycle;
    const last: PacedCycle | undefined = cycles[at - 1];
    const start = Number(last?.ventricular) || Number(last?.atrial) || -Infinity;
    if (hasAtrial(cycle) !== (chamber === "atrial")) return [];
    if (unusable.touches(Math.max(start, seconds - LONGEST_CYCLE_SECONDS), seconds)) return [];
    const av = avDelay ? avOf(cycle) || avDelay.atTime(seconds) || 0 : 0;
    const isSame = hasAtrial(last) === hasAtrial(cycle);
    const whole = isSame ? seconds - Number(last?.seconds) : seconds - start + av;
    if (ownBeats > 0 && seconds - lastBeat > TOO_LATE_SECONDS) {
      const across = lastBeat - start < REFRACTORY_SECONDS ? Number.NaN : whole;
      const interval = seconds - lastBeat + av;
      return { seconds, after: "beat", interval, before: beforeAt(lastBeat), across };
    }
    if (!(whole >= SHORTEST_CYCLE_SECONDS && whole <= LONGEST_CYCLE_SECONDS)) return [];
    const isConducted = avDelay !== undefined && !hasVentricular(last);
    const after = isConducted ? "conducted" : isSame || !avDelay ? "paced" : "tracked";
    const before =
      last?.ownBeats === 0 ? ventricleOf(last) - ventricleOf(cycles[at - 2]) : beforeAt(lastBeat);
    return { seconds, after, interval: whole, before, across: Number.NaN };
  });
}

export function intervalsOf(expiries: readonly Expiry[], ...after: Expiry["after"][]): number[] {
  return expiries.filter((one) => after.includes(one.after)).map(({ interval }) => interval);
}
