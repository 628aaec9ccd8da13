// A band-pass from 1.3 to 19 Hz with zeros at the mains frequencies. Its low-pass is the kernel
// 1 1 2 2 2 1 1, which has the delay of Beliaev's but takes 50 Hz out and 60 Hz down by 39 dB.
//
// Its state is one level, which its caller keeps: at most 10 × 65534 × 2^6, and 0 at rest.

import { Shorts } from "./arrays";

/** It reads this many samples before the present one. */
export const HISTORY = 7;
/** The high-pass forgets 1/32 of its level in each period. */
const LEAK_SHIFT = 5;
const FRACTION_BITS = 6;
/** 13/32 turns the kernel's gain of 10 into quarters of a count, within 2%. */
const GAIN = 13;
const GAIN_SHIFT = 5;

/** What a step of one count adds to the level. */
export const STEP_GAIN = 1 << FRACTION_BITS;

/** `samples` is the history and then the present sample. With a `gain` of 0, the level only fades. */
export function nextLevel(level: i32, samples: Shorts, gain: i32): i32 {
  const at = changetype<usize>(samples);
  const entering = <i32>load<i16>(at, 2 * HISTORY) + load<i16>(at, 2 * (HISTORY - 2));
  const leaving = <i32>load<i16>(at, 2 * (HISTORY - 5)) + load<i16>(at);
  return level - (level >> LEAK_SHIFT) + (entering - leaving) * gain;
}

/** In quarters of a count. */
export function outputOf(level: i32): i32 {
  return (level * GAIN) >> (GAIN_SHIFT + FRACTION_BITS);
}
