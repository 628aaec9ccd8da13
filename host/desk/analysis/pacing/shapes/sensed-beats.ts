// A beat that the pacemaker sensed and the recorder missed would read as a failure to pace. Such a
// beat is small beside the paced ones, or rides on a T wave, so each long cycle is compared with an
// ordinary one.

import { median } from "../../../../base/statistics.js";
import type { Beat } from "../../../../card/beats.js";
import type { Card } from "../../../../card/card.js";
import { avOf, hasAtrial, hasVentricular, type PacedCycle } from "../paced-cycles.js";
import { foundBeat } from "./found-beat.js";
import { FINE, ROUGH_MV, Trace } from "./trace.js";
import { offsetsOf } from "./windows.js";

/** One sensed beat makes a cycle this many times the longest that the pacemaker allows. */
const LONG = { least: 1.15, most: 2.4 };
/** The ordinary cycle is among so many before. */
const MODEL_CYCLES = 8;
/** The beat comes after the refractory period, and turns within this time of its peak. */
const SEARCH_SECONDS = { from: 0.27, turn: 0.072, step: 0.008 };
/** It is sensed within this time of its peak, and the next pulse comes an escape interval later. */
const SENSED_SECONDS = 0.12;
const CLOCK_SECONDS = 0.0005;
/** It stands out by this much, which no P wave does, beyond this share of the T wave under it. */
const LEAST = { mv: 0.45, tShare: 0.5 };

/** Where in `long`, if anywhere, there is a wave that `model` lacks. Each is a cycle and the next. */
function extraWave(
  trace: Trace,
  [model, modelNext]: readonly PacedCycle[],
  [long, longNext]: readonly PacedCycle[],
  escapeSeconds: number,
  isTimed: boolean,
): number | undefined {
  const { from, turn, step } = SEARCH_SECONDS;
  const due = (longNext.ventricular || longNext.seconds) - long.ventricular - escapeSeconds;
  const to = Math.min(escapeSeconds + turn, longNext.seconds - long.ventricular - from);
  const offsets = offsetsOf(isTimed ? Math.max(from, due - SENSED_SECONDS) : from, to, step);
  if (offsets.length === 0) return undefined;
  const known = modelNext.seconds - model.ventricular - turn - FINE.clearSeconds;
  const leads = Array.from({ length: trace.leadCount }, (_, lead) => lead);
  trace.load(model.ventricular, modelNext.seconds);
  const ordinary = offsets.map((offset) =>
    leads.map((lead) => (offset < known ? trace.bump(lead, model.ventricular + offset, turn) : 0)),
  );
  trace.load(long.ventricular, longNext.seconds);
  if (trace.roughness(long.ventricular + from, long.ventricular + to) > ROUGH_MV) return undefined;
  const sizes = offsets.map((offset, at) => {
    const rest = leads.map(
      (lead) => trace.bump(lead, long.ventricular + offset, turn) - ordinary[at][lead],
    );
    return Math.hypot(...rest) - LEAST.tShare * Math.hypot(...ordinary[at]);
  });
  const size = Math.max(...sizes);
  return size >= LEAST.mv ? long.ventricular + offsets[sizes.indexOf(size)] : undefined;
}

/** The beats that the recorder missed, in order. */
export function sensedBeats(card: Card, cycles: readonly PacedCycle[]): Beat[] {
  const trace = new Trace(card);
  const plain = [...cycles.keys()].filter(
    (at) =>
      hasVentricular(cycles[at]) &&
      !cycles[at].backup &&
      cycles[at].beat &&
      cycles[at + 1]?.ownBeats === 0,
  );
  // A search for conduction lengthens the AV delay, with nothing sensed.
  const av = median(cycles.map(avOf));
  const lengthOf = (at: number): number =>
    cycles[at + 1].ventricular - cycles[at].ventricular - (avOf(cycles[at + 1]) - av || 0);
  const clocked = median(plain.filter((at) => hasAtrial(cycles[at + 1])).map(lengthOf));
  const found: Beat[] = [];
  for (const [place, at] of plain.entries()) {
    if (!(lengthOf(at) > LONG.least * (clocked || lengthOf(plain[place - 1] ?? at)))) continue;
    const recent = plain.slice(Math.max(place - MODEL_CYCLES, 0), place);
    const escapeSeconds = clocked || median(recent.map(lengthOf));
    const isOrdinary = (other: number): boolean => lengthOf(other) < LONG.least * escapeSeconds;
    const model = recent.findLast(
      (other) => isOrdinary(other) && cycles[other].beat?.label === cycles[at].beat?.label,
    );
    if (model === undefined || isOrdinary(at) || lengthOf(at) > LONG.most * escapeSeconds) continue;
    // A pulse that tracks a P wave does not tell when the beat before it was sensed.
    const isTimed =
      hasAtrial(cycles[at + 1]) || Math.abs(lengthOf(model) - escapeSeconds) < CLOCK_SECONDS;
    const seconds = extraWave(
      trace,
      cycles.slice(model, model + 2),
      cycles.slice(at, at + 2),
      escapeSeconds,
      isTimed,
    );
    if (seconds !== undefined) found.push(foundBeat(seconds, "V"));
  }
  return found;
}
