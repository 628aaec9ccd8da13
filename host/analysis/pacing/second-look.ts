// A pulse that falls on a QRS can hide it from the recorder, and would then seem not to capture.
// The beat's T wave is still there. So the record after each unanswered pulse is compared with what
// follows the patient's own beats, once the baseline and the pulse's tail are taken out of both.

import { MISSING, SLOW_RATE_HZ } from "../../../assembly/contract/signal.js";
import type { Beat } from "../../card/beats.js";
import type { Card } from "../../card/card.js";
import type { Pulse } from "../../card/pulses.js";
import { indexFrom } from "../../search.js";
import type { BeatElement } from "./elements.js";
import { PAIR_SECONDS } from "./timing.js";

/** A pulse needs no second look if there is an R peak this near it. */
const ANSWER_SECONDS = { before: 0.4, after: 0.2 };
/** The slow converter rings for this long either side of a pulse. */
const RINGING_SECONDS = 0.056;
const WINDOW_SECONDS = { least: 0.2, most: 0.44 };
/** A hidden R peak lies at the pulse, or at the atrial pulse before it. */
const LAG_PERIODS = { least: -56, most: 30, step: 2 };
const TAIL_SECONDS = [0.035, 0.1];
/** Models are the nearest beat of each label to either side, among this many. */
const MODEL_REACH = 150;
/** A beat is there if taking its model away leaves no more than this share of the energy. */
const MAX_RESIDUE = 0.45;
/** Hidden beats are rare. Where there are more unanswered pulses, capture is really failing. */
const MAX_LOOKS_PER_HOUR = 60;

function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

/** An orthonormal basis for a level, a slope and a tail. */
function backgroundBasis(length: number): Float64Array[] {
  const shapes = [
    () => 1,
    (at: number) => at,
    ...TAIL_SECONDS.map((decay) => (at: number) => Math.exp(-at / SLOW_RATE_HZ / decay)),
  ];
  const basis: Float64Array[] = [];
  for (const shape of shapes) {
    let vector = Float64Array.from({ length }, (_, at) => shape(at));
    for (const unit of basis) {
      const along = dot(vector, unit);
      vector = vector.map((value, at) => value - along * unit[at]);
    }
    const norm = Math.sqrt(dot(vector, vector));
    basis.push(vector.map((value) => value / norm));
  }
  return basis;
}

/** The energy of `leads`, less `model` from `offset` on, that the background does not explain. */
function energyOf(
  leads: readonly Int16Array[],
  basis: readonly Float64Array[],
  model?: readonly Int16Array[],
  offset = 0,
): number {
  const rest = new Float64Array(basis[0].length);
  let energy = 0;
  for (const [lead, samples] of leads.entries()) {
    if (samples.includes(MISSING)) continue;
    for (let at = 0; at < rest.length; at++)
      rest[at] = samples[at] - (model?.[lead][offset + at] ?? 0);
    energy += basis.reduce((left, unit) => left - dot(rest, unit) ** 2, dot(rest, rest));
  }
  return energy;
}

/** A paced beat would be no model: its tail alone would explain a lost pulse's. */
function isOwn({ pacing }: Beat): boolean {
  return pacing === "intrinsic" || pacing === "atrial-paced";
}

function modelsOf(beats: readonly Beat[], next: number): Beat[] {
  const before = beats.slice(Math.max(next - MODEL_REACH, 0), next);
  const after = beats.slice(next, next + MODEL_REACH).reverse();
  return [before, after].flatMap((side) => [
    ...new Map(side.filter(isOwn).map((beat) => [beat.label, beat])).values(),
  ]);
}

/** The R peak of the beat that best explains the record from `from` to `to`, if any does. */
function lookAfter(
  card: Card,
  pulseSeconds: number,
  from: number,
  to: number,
  models: readonly Beat[],
): number | undefined {
  const periodOf = (seconds: number): number => Math.round(seconds * SLOW_RATE_HZ);
  const length = periodOf(to - from);
  const basis = backgroundBasis(length);
  const leads = card.readRecord(periodOf(from), length);
  let least = MAX_RESIDUE * energyOf(leads, basis);
  let best: number | undefined;
  for (const { seconds } of models) {
    const first = periodOf(seconds + from - pulseSeconds) - LAG_PERIODS.most;
    const model = card.readRecord(first, length + LAG_PERIODS.most - LAG_PERIODS.least);
    for (let lag = LAG_PERIODS.least; lag <= LAG_PERIODS.most; lag += LAG_PERIODS.step) {
      const energy = energyOf(leads, basis, model, LAG_PERIODS.most - lag);
      if (energy < least) [least, best] = [energy, pulseSeconds + lag / SLOW_RATE_HZ];
    }
  }
  return best;
}

/** The beats that pulses hid, in order. They serve the rules alone. */
export function hiddenBeats(
  card: Card,
  beats: readonly Beat[],
  pulses: readonly Pulse[],
): BeatElement[] {
  const hidden: BeatElement[] = [];
  const looks = new Uint8Array(Math.ceil(card.durationSeconds / 3600));
  for (const [at, { seconds, chamber, isSecondOfPair }] of pulses.entries()) {
    if (chamber !== "ventricular" || isSecondOfPair) continue;
    const next = indexFrom(beats, seconds - ANSWER_SECONDS.before);
    const beatSeconds = beats[next]?.seconds ?? Infinity;
    if (beatSeconds <= seconds + ANSWER_SECONDS.after) continue;
    const last = pulses[at + 1]?.seconds <= seconds + PAIR_SECONDS ? at + 1 : at;
    const from = pulses[last].seconds + RINGING_SECONDS;
    const to = Math.min(
      from + WINDOW_SECONDS.most,
      (pulses[last + 1]?.seconds ?? card.durationSeconds) - RINGING_SECONDS,
      beatSeconds - 2 * RINGING_SECONDS,
    );
    const hour = Math.floor(seconds / 3600);
    if (to - from < WINDOW_SECONDS.least || looks[hour] === MAX_LOOKS_PER_HOUR) continue;
    looks[hour]++;
    const found = lookAfter(card, seconds, from, to, modelsOf(beats, next));
    if (found !== undefined) hidden.push({ seconds: found, label: "f", pacing: "fusion" });
  }
  return hidden;
}
