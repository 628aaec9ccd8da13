// An electrode's offset can be ±300 mV, and the record holds ±164 mV. A high-pass filter would tilt
// every ST segment, so the offset that is taken out stands still while the signal has room. Near
// the range's end it gives way as a filter of 0.02 Hz would, and after a sudden step it jumps.

import { FAST_COUNTS_PER_MV, FAST_MAX } from "../contract/signal";
import { clamp } from "../dsp/math";

/** A lead that begins within this of zero is recorded as it is. */
const NEGLIGIBLE = 32 * FAST_COUNTS_PER_MV;
/** The level may wander this far before the offset follows it. */
const FREE_RANGE = 100 * FAST_COUNTS_PER_MV;
/** The level is a mean over 2^this periods, 0.26 s, in which a pacing pulse counts for little. */
const WINDOW_BITS = 6;
/** The excess over the free range decays over 2^this periods, 8 s. */
const DECAY_BITS = 11;
/** No drift adds this much to the excess in one window. */
const STEP = 8 * FAST_COUNTS_PER_MV;
/** With this excess the record is about to clip. */
const MAX_EXCESS = 56 * FAST_COUNTS_PER_MV;

@unmanaged
export class Offset {
  /** In fast counts. */
  value: i32;
  private slope: i32;
  /** Of the window's levels so far: 25 bits each, so 31 in all. */
  private sum: i32;
  private periodsLeft: i32;
  private excess: i32;

  /** Starts afresh, as a lead that has just been put on. */
  begin(sample: i32): void {
    this.moveTo(abs(sample) > NEGLIGIBLE ? sample : 0);
    this.sum = 0;
    this.periodsLeft = 1 << WINDOW_BITS;
  }

  /** Takes a period's sample, and returns the offset. */
  @inline follow(sample: i32): i32 {
    const value = this.value + this.slope;
    this.value = value;
    this.sum += sample - value;
    if (--this.periodsLeft === 0) this.review();
    return this.value;
  }

  private moveTo(value: i32): void {
    this.value = clamp(value, -FAST_MAX, FAST_MAX);
    this.slope = 0;
    this.excess = 0;
  }

  private review(): void {
    const level = this.sum >> WINDOW_BITS;
    const excess = level - clamp(level, -FREE_RANGE, FREE_RANGE);
    this.sum = 0;
    this.periodsLeft = 1 << WINDOW_BITS;
    if (abs(excess) > min(abs(this.excess) + STEP, MAX_EXCESS)) {
      this.moveTo(this.value + level);
    } else {
      this.excess = excess;
      this.slope = excess >> DECAY_BITS;
    }
  }
}
