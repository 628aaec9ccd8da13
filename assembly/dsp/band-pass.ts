// Beliaev's filters at 250 Hz: a first-order Butterworth high-pass at 1 Hz, then a second-order
// Butterworth low-pass at 20 Hz.

import { MISSING } from "../contract/signal";
import { clamp } from "./math";

/** The output, like the filters' state, has this many fraction bits. */
export const BAND_FRACTION_BITS = 4;

/** Steps past 10 mV a sample and levels past 20 mV are clipped; that keeps every sum in 31 bits. */
const MAX_STEP = 2047;
const MAX_LEVEL = 4095 << BAND_FRACTION_BITS;

const COEFFICIENT_BITS = 12;
const HALF = 1 << (COEFFICIENT_BITS - 1);
const HIGH_PASS_GAIN = 4045;
const HIGH_PASS_POLE = 3994;
const LOW_PASS_GAIN = 189;
const LOW_PASS_FIRST = 5354;
const LOW_PASS_SECOND = -2014;

/** One lead's filters. All-zero memory is a filter that has seen nothing. */
@unmanaged
export class BandPass {
  private hasSample: i32;
  private lastSample: i32;
  private carry: i32;
  private high1: i32;
  private high2: i32;
  private low1: i32;
  private low2: i32;

  /** Neither the first sample nor one after a `MISSING` counts as a step, so neither rings. */
  filter(sample: i32): i32 {
    const isPresent = sample !== MISSING;
    const step =
      isPresent && this.hasSample ? clamp(sample - this.lastSample, -MAX_STEP, MAX_STEP) : 0;
    this.hasSample = <i32>isPresent;
    this.lastSample = sample;

    // What rounding drops is carried to the next sample, so the high-pass comes fully to rest.
    const highSum =
      HIGH_PASS_GAIN * (step << BAND_FRACTION_BITS) + HIGH_PASS_POLE * this.high1 + this.carry;
    this.carry = highSum & ((1 << COEFFICIENT_BITS) - 1);
    const high = clamp(highSum >> COEFFICIENT_BITS, -MAX_LEVEL, MAX_LEVEL);
    const lowSum =
      LOW_PASS_GAIN * (high + 2 * this.high1 + this.high2) +
      LOW_PASS_FIRST * this.low1 +
      LOW_PASS_SECOND * this.low2;
    const low = (lowSum + HALF) >> COEFFICIENT_BITS;
    this.high2 = this.high1;
    this.high1 = high;
    this.low2 = this.low1;
    this.low1 = low;
    return low;
  }
}
