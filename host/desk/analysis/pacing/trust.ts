// How far a record's pulses can be believed, and the warnings that say so.

import type { Beat } from "../../../card/beats.js";
import type { Card } from "../../../card/card.js";
import type { PacedCycle } from "./paced-cycles.js";
import { type Programming, paces, senses } from "./programming.js";
import type { Timers } from "./timers/fit.js";

/** Below this, a pulse of 0.4 ms can fall between two samples. */
const TRUSTED_RATE_HZ = 4000;
/** Slow input has still kept its pulses if it has so many, and so few of its paced beats lack one. */
const DEPENDABLE = { pulses: 20, missedShare: 0.1, sameShare: 0.05 };
/** Fewer paced beats than this, with no mode, are more likely artefact than a sign of a pacemaker. */
const SIGN = { beats: 2, share: 0.002 };

export function arePulsesTrusted({ hasPaceChannel, label }: Card): boolean {
  return hasPaceChannel && (label.sourceRateHz ?? Infinity) >= TRUSTED_RATE_HZ;
}

/** A beat whose pulse was missed has a paced shape, or comes just when the next paced one is due. */
export function seemsToMissFew(cycles: readonly PacedCycle[], beats: readonly Beat[]): boolean {
  const spiked = new Set(cycles.map(({ beat }) => beat));
  const missed = beats.filter((beat, at) => {
    if (spiked.has(beat)) return false;
    const [first, second] = [beats[at - 2], beats[at - 1]];
    const ratio = (beat.seconds - second?.seconds) / (second?.seconds - first?.seconds);
    const isDue =
      Math.abs(ratio - 1) <= DEPENDABLE.sameShare && spiked.has(first) && spiked.has(second);
    return beat.label === "/" || isDue;
  });
  return (
    cycles.length >= DEPENDABLE.pulses && missed.length <= DEPENDABLE.missedShare * cycles.length
  );
}

export function* pacingWarnings(
  card: Card,
  beats: readonly Beat[],
  { mode }: Timers,
  given: Programming | undefined,
  areDependable: boolean,
  hasBursts: boolean,
): Generator<string> {
  const rateHz = card.label.sourceRateHz;
  const paced = beats.filter(({ label, pacing }) => label === "/" || pacing !== "intrinsic").length;
  const isSuspected = mode || given || paced >= Math.max(SIGN.beats, SIGN.share * beats.length);
  if (isSuspected && card.hasPaceChannel && !arePulsesTrusted(card)) {
    const isWithheld = !areDependable && (mode || given);
    yield `the input is sampled at ${rateHz} Hz, too slowly for pacing pulses to be trusted: ` +
      `below ${TRUSTED_RATE_HZ} Hz some may be missed, and their heights and widths are not the true ones` +
      (isWithheld ? "; failures to sense and to pace are not reported" : "");
  }
  if (!mode) {
    if (given && !hasBursts && paced < SIGN.beats)
      yield `--pacemaker says ${given.mode}, but the record shows no pacing`;
    return;
  }
  if (!given && !senses(mode, "atrial") && !senses(mode, "ventricular"))
    yield `the pacemaker ignores the heart's own beats throughout, and is taken to be ${mode}; if it should sense them, give its mode with --pacemaker`;
  for (const chamber of ["atrial", "ventricular"] as const)
    if (given && paces(mode, chamber) && !paces(given.mode, chamber))
      yield `--pacemaker says ${given.mode}, but the record shows ${chamber} pacing, as in ${mode}`;
}
