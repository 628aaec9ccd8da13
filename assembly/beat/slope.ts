// Beliaev's edge signal: the energy of the slope over a QRS's length, less its own recent mean.

import { MAX_LEADS } from "../contract/signal";
import { Ints, Shorts, Table } from "../dsp/arrays";
import { BAND_FRACTION_BITS, BandPass } from "../dsp/band-pass";
import { clamp } from "../dsp/math";
import { leads } from "../settings";

/** Beliaev's 2w: 96 ms. */
export const WINDOW_PERIODS = 24;
/** Beliaev's K, as a shift. */
const SQUARE_SHIFT = 8;
/** Beliaev's M, as a shift. */
const MEAN_SHIFT = 4;
/** A square is below 2^22, so three leads over the window sum to less than 2^29. */
const MAX_SLOPE = 32767;
const BAND_RING = 128;
const TERM_RING = 32;

const filters = changetype<Table<BandPass>>(memory.data(MAX_LEADS * offsetof<BandPass>(), 4));
const bands = Shorts.at(memory.data(BAND_RING * MAX_LEADS * 2, 4));
/** The terms of the running sum. The one that leaves is the one that entered, so it cannot drift. */
const terms = Ints.at(memory.data(TERM_RING * 4, 4));
let energy = 0;
let meanEnergy = 0;

export function reset(): void {
  filters.clear(MAX_LEADS);
  for (let at = 0; at < BAND_RING * MAX_LEADS; at++) bands.set(at, 0);
  terms.fill(0, TERM_RING);
  energy = 0;
  meanEnergy = 0;
}

/** The band-passed signal of one of the last 128 periods, in quarters of a count. */
export function band(period: i32, lead: i32): i32 {
  return bands.get((period & (BAND_RING - 1)) * MAX_LEADS + lead);
}

/** Takes a frame and returns the edge signal, summed over the leads. */
export function push(period: i32, frame: Shorts): i32 {
  let term = 0;
  for (let lead = 0; lead < leads; lead++) {
    const level = filters.get(lead).filter(frame.get(lead)) >> (BAND_FRACTION_BITS - 2);
    bands.set((period & (BAND_RING - 1)) * MAX_LEADS + lead, level);
    const slope = clamp((level - band(period - 2, lead)) << 2, -MAX_SLOPE, MAX_SLOPE);
    term += (slope * slope) >> SQUARE_SHIFT;
  }
  energy += term - terms.get((period - WINDOW_PERIODS) & (TERM_RING - 1));
  terms.set(period & (TERM_RING - 1), term);
  meanEnergy += (energy - meanEnergy) >> MEAN_SHIFT;
  return energy - meanEnergy;
}
