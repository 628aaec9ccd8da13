// Whether the beats are a heart's. Putting electrodes on makes steps and swings that pass for
// beats; the silence after those is no pause, and their size says nothing of the patient's.

import { leads } from "../settings";
import { Band } from "./band";
import * as noise from "./noise";
import { fuse, narrowFlanks, weights } from "./quality";
import { responses } from "./response";

/** A QRS lies within 100 ms of its candidate. */
const REACH_PERIODS = 25;
/** No QRS spans 12 mV, in the band's quarters of a count. */
const MAX_SWING = 9600;
/** The band-pass loses 1/32 of its level in each period, which summing gives back. */
const LEAK_SHIFT = 5;
/** A raised ST segment makes a step of a QRS, but no electrode makes so many of one shape in a row. */
const STEADY_BEATS = 6;
/** To be sure of a heart takes four plausible beats in a row, or two of one shape. */
const SURE = 4;
const ALIKE_CREDIT = 3;
/** A clear beat has over five times the narrow response of its flanks. */
const CLEAR = 38;
const TRUSTED_BEATS = 5;

let credit = 0;
let alikeBeats = 0;
/** Since the levels were last set afresh. */
let plausibleBeats = 0;

export function reset(): void {
  credit = 0;
  alikeBeats = 0;
  plausibleBeats = 0;
}

/** Whether the recording has shown a heart at any time. */
export function isKnown(): bool {
  return credit >= SURE;
}

/** Whether the present levels are those of a heart. */
export function hasSetLevels(): bool {
  return plausibleBeats >= TRUSTED_BEATS;
}

export function doubtLevels(): void {
  plausibleBeats = 0;
}

/** Whether the wave at `centre` has a heart's size, and comes at least a third of the way back. */
function isPlausible(centre: i32): bool {
  let best = 0;
  for (let lead = 1; lead < leads; lead++) if (weights.get(lead) > weights.get(best)) best = lead;
  const band = Band.of(best);
  const start = band.get(centre - REACH_PERIODS);
  let leaked = 0;
  let level = 0;
  let lowest = 0;
  let highest = 0;
  for (let period = centre - REACH_PERIODS; period <= centre + REACH_PERIODS; period++) {
    level = band.get(period) - start + (leaked >> LEAK_SHIFT);
    leaked += band.get(period);
    lowest = min(lowest, level);
    highest = max(highest, level);
  }
  const swing = highest - lowest;
  return swing < MAX_SWING && (3 * abs(level) < 2 * swing || alikeBeats >= STEADY_BEATS);
}

/** Counts the beat at `centre`. `isAlike` says that it has the template of the one before. */
export function count(centre: i32, isAlike: bool): void {
  alikeBeats = isAlike ? min(alikeBeats + 1, STEADY_BEATS) : 0;
  if (isKnown() && hasSetLevels()) return;
  const isSound = isPlausible(centre);
  if (isSound && !hasSetLevels()) plausibleBeats++;
  if (isKnown()) return;
  // In noise, only beats of one shape count.
  const isFair =
    isSound && (isAlike || (!noise.isLoud() && fuse(responses) - fuse(narrowFlanks) >= CLEAR));
  credit = isFair ? credit + (isAlike && credit > 0 ? ALIKE_CREDIT : 1) : 0;
}
