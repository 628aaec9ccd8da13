// A band-pass from 1.3 to 19 Hz with zeros at the mains frequencies. Its low-pass is the kernel
// 1 1 2 2 2 1 1, which has the delay of Beliaev's but takes 50 Hz out and 60 Hz down by 39 dB.

import { MISSING } from "../contract/signal";
import { Shorts } from "./arrays";

const HISTORY = 8;
/** The high-pass forgets 1/32 of its level in each period. */
const LEAK_SHIFT = 5;
const FRACTION_BITS = 6;
/** 13/32 turns the kernel's gain of 10 into quarters of a count, within 2%. */
const GAIN = 13;
const GAIN_SHIFT = 5;

/** One lead's filter. All-zero memory is a filter that has seen nothing. */
@unmanaged
export class HumFilter {
  // The last eight samples lie here, as a ring.
  firstFour: i64;
  lastFour: i64;
  /** How many of them are there since the lead was last missing. */
  private samples: i32;
  /** At most 10 × 65534 × 2^6, so that it can be multiplied by `GAIN`. */
  private level: i32;

  /** Returns quarters of a count. It waits for a full ring, so no start rings, even in hum. */
  @inline filter(period: i32, sample: i32): i32 {
    const history = Shorts.at(changetype<usize>(this));
    let level = this.level;
    level -= level >> LEAK_SHIFT;
    if (sample === MISSING) {
      this.samples = 0;
    } else if (this.samples < HISTORY - 1) {
      this.samples++;
    } else {
      const entering = sample + history.get((period - 2) & (HISTORY - 1));
      const leaving =
        history.get((period - 5) & (HISTORY - 1)) + history.get((period - 7) & (HISTORY - 1));
      level += (entering - leaving) << FRACTION_BITS;
    }
    history.set(period & (HISTORY - 1), sample);
    this.level = level;
    return (level * GAIN) >> (GAIN_SHIFT + FRACTION_BITS);
  }
}
