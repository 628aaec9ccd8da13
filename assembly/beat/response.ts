// A candidate's resonance in each lead, and the level that the patient's beats have set for it.

import { MAX_LEADS } from "../contract/signal";
import { Ints } from "../dsp/arrays";
import { leads } from "../settings";
import { Band } from "./band";
import { Narrow, peakResonance, REACH_PERIODS, SEARCH_PERIODS, Wide } from "./resonance";

/** Responses and levels have this many fraction bits, and so are below 2^19. */
export const FRACTION_BITS = 4;
/** A level follows the last eight beats or so. */
const LEVEL_SHIFT = 3;
/** So many beats in a row at 2.8 times the level, in steps of `OCTAVE`, mean that the signal grew. */
const GROWTH_BEATS = 3;
const OVERSIZE = 24;
/** The wide response of the largest P wave, about 0.4 mV. */
const MAX_P_RESPONSE = 4800;
const SETTLING_BEATS = 6;
const SLOTS = 2 * MAX_LEADS;

/** Both hold the leads' narrow values, and then their wide ones. */
export const responses = changetype<Ints>(memory.data(SLOTS * 4, 4));
export const levels = changetype<Ints>(memory.data(SLOTS * 4, 4));
let oversizedBeats = 0;
let beatsLearned = 0;

export function reset(): void {
  oversizedBeats = 0;
  beatsLearned = 0;
  responses.fill(0, SLOTS);
  levels.fill(0, SLOTS);
}

export function measure(centre: i32): void {
  for (let lead = 0; lead < leads; lead++) {
    const around = Band.of(lead).around(centre, REACH_PERIODS + SEARCH_PERIODS);
    responses.set(lead, peakResonance<Narrow>(around) << FRACTION_BITS);
    responses.set(MAX_LEADS + lead, peakResonance<Wide>(around) << FRACTION_BITS);
  }
}

/** False for a few beats after the levels were set afresh: those may be no beats at all. */
export function isSettled(): bool {
  return beatsLearned >= SETTLING_BEATS;
}

export function isLargerThanP(): bool {
  for (let lead = 0; lead < leads; lead++)
    if (responses.get(MAX_LEADS + lead) > MAX_P_RESPONSE) return true;
  return false;
}

/**
 * Moves the levels towards a beat's responses. An artefact can lift them by an eighth at most.
 * Returns whether the signal has grown so much that they were set afresh.
 */
export function learn(narrowSize: i32): bool {
  oversizedBeats = narrowSize > OVERSIZE ? oversizedBeats + 1 : 0;
  if (!isSettled()) beatsLearned++;
  if (oversizedBeats === GROWTH_BEATS) seed();
  for (let slot = 0; slot < SLOTS; slot++) {
    const level = levels.get(slot);
    const response = min(responses.get(slot), 2 * level + (4 << FRACTION_BITS));
    levels.set(slot, level + ((response - level) >> LEVEL_SHIFT));
  }
  return oversizedBeats === GROWTH_BEATS;
}

/** Takes the responses for the levels of each lead in which they are over twice as large. */
export function seedWhereLarger(): void {
  for (let lead = 0; lead < leads; lead++) {
    if (responses.get(lead) <= 2 * levels.get(lead)) continue;
    levels.set(lead, responses.get(lead));
    levels.set(MAX_LEADS + lead, responses.get(MAX_LEADS + lead));
  }
}

/** Forgets the levels, and takes the responses for them. */
export function seed(): void {
  beatsLearned = 0;
  for (let slot = 0; slot < SLOTS; slot++) levels.set(slot, responses.get(slot));
}
