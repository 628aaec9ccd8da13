// The pacemaker's timing cycles: what came before each pulse that its escape timer may have fired.

import type { Beat } from "../../../card/beats.js";
import type { Pulse } from "../../../card/pulses.js";
import type { SpanSet } from "../spans.js";
import { opensAvPair } from "./chambers.js";
import type { PacedChamber } from "./programming.js";
import { CONDUCTED_SECONDS, EVOKED_SECONDS, LONGEST_CYCLE_SECONDS } from "./timing.js";

/** A beat whose R peak is this near a pulse may have come too late, or too early, to be sensed. */
const TOO_LATE_SECONDS = 0.07;
const REFRACTORY_SECONDS = 0.36;

/** Intervals in seconds, each ending at a pulse. */
export interface Cycles {
  /** From the pulse before, with no beat of the heart's own between; and when each ended. */
  readonly paced: number[];
  readonly pacedEnds: number[];
  /** From the R peak of a beat of the heart's own. */
  readonly sensed: number[];
  /** From the pulse before, across such a beat, if the pacemaker could have sensed it. */
  readonly across: number[];
  readonly acrossEnds: number[];
}

/**
 * The cycles that end with a pulse in `chamber`. With two chambers paced, an atrial pulse is timed
 * from the ventricular one before it, to which `avSeconds` is added to make a whole cycle.
 * If that is `NaN`, only the cycles from one atrial pulse to the next count.
 */
export function cyclesOf(
  pulses: readonly Pulse[],
  beats: readonly Beat[],
  chamber: PacedChamber,
  avSeconds: number,
  unusable: SpanSet,
): Cycles {
  const cycles: Cycles = { paced: [], pacedEnds: [], sensed: [], across: [], acrossEnds: [] };
  let last: Pulse | undefined;
  let next = 0;
  for (const [at, pulse] of pulses.entries()) {
    if (pulse.chamber === "unknown" || pulse.isSecondOfPair) continue;
    const before = last;
    last = pulse;
    const start = before?.seconds ?? -Infinity;
    const answerSeconds = before?.chamber === "atrial" ? CONDUCTED_SECONDS : EVOKED_SECONDS;
    let own = Number.NaN;
    for (; beats[next]?.seconds < pulse.seconds - TOO_LATE_SECONDS; next++)
      if (beats[next].seconds > start + answerSeconds) own = beats[next].seconds;
    const isPartner = chamber === "ventricular" && opensAvPair(pulses, at - 1);
    if (pulse.chamber !== chamber || isPartner) continue;
    if (unusable.touches(Math.max(start, pulse.seconds - LONGEST_CYCLE_SECONDS), pulse.seconds))
      continue;

    const whole = pulse.seconds - start + (before?.chamber === chamber ? 0 : avSeconds);
    if (Number.isNaN(own)) {
      // After a conducted beat, two-chamber timing may run from the beat or from the atrial pulse.
      const isAmbiguous = before?.chamber === "atrial" && avSeconds > 0;
      if (isAmbiguous || !(whole <= LONGEST_CYCLE_SECONDS)) continue;
      cycles.paced.push(whole);
      cycles.pacedEnds.push(pulse.seconds);
      continue;
    }
    cycles.sensed.push(pulse.seconds - own);
    if (own - start < REFRACTORY_SECONDS) continue;
    cycles.across.push(whole);
    cycles.acrossEnds.push(pulse.seconds);
  }
  return cycles;
}
