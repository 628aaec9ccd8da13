// Beliaev's edge signal: the energy of the slope over a QRS's length, less its own recent mean.

import { Ints } from "../dsp/arrays";

/** Beliaev's 2w: 96 ms. */
export const WINDOW_PERIODS = 24;
/** A slope is the rise of the band over two periods. At this limit the window sums below 2^29. */
const MAX_SLOPE = 2047;
/** Beliaev's M, as a shift. */
const MEAN_SHIFT = 4;
const TERM_RING = 64;

/** The terms of the running sum. The one that leaves is the one that entered, so it cannot drift. */
const terms = changetype<Ints>(memory.data(TERM_RING * 4, 4));
let energy = 0;
let meanEnergy = 0;

export function reset(): void {
  terms.fill(0, TERM_RING);
  energy = 0;
  meanEnergy = 0;
}

/** One lead's share of a term. `slope` is within ±2^16. */
export function square(slope: i32): i32 {
  return <i32>min(<u32>(slope * slope), <u32>(MAX_SLOPE * MAX_SLOPE));
}

/** Takes the sum of the leads' squared slopes, and returns the edge signal. */
export function push(period: i32, term: i32): i32 {
  energy += term - terms.get((period - WINDOW_PERIODS) & (TERM_RING - 1));
  terms.set(period & (TERM_RING - 1), term);
  meanEnergy += (energy - meanEnergy) >> MEAN_SHIFT;
  return energy - meanEnergy;
}

/** The centre of gravity of the terms from `first` to `last`, at most 32 of the latest 64. */
export function centre(first: i32, last: i32): i32 {
  let mass = 1;
  let moment = 0;
  for (let period = first; period <= last; period++) {
    const term = terms.get(period & (TERM_RING - 1)) >> 3;
    mass += term;
    moment += term * (period - first);
  }
  // A slope belongs to the period between its two samples.
  return first + (moment + (mass >> 1)) / mass - 1;
}
