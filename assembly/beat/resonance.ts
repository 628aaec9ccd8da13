// Shchepetov's resonance transform: the band against a QRS-like kernel, stretched to two widths.
// His text takes the largest response over many widths, weighted by the width. Here the two are
// kept apart, each against its own background, because electrode motion spares the narrow one and
// muscle noise the wide one. Their ratio does the weighting's job.

import { Shorts } from "../dsp/arrays";

// The kernel at half and at twice the length that Shchepetov prints: best at about 22 and 7 Hz.
// A width is a type as large as the step between the kernel's taps, which makes their offsets constant.
export type Narrow = i16;
export type Wide = i64;
/** The wide kernel reads this many periods to either side. */
export const REACH_PERIODS = 20;
/** A candidate's centre may lie between two lobes of its QRS, up to 24 ms from either. */
export const SEARCH_PERIODS = 6;

/**
 * The size of the response where `levels` points, below 2^15. The kernel is three triangles, weighted
 * −1, 2 and −1. The band is smooth, so three taps of each are enough.
 */
export function resonance<Width>(levels: Shorts): i32 {
  const STEP = sizeof<Width>();
  const at = changetype<usize>(levels) - 5 * STEP;
  const before = <i32>load<i16>(at) + 2 * <i32>load<i16>(at, STEP) + load<i16>(at, 2 * STEP);
  const middle =
    <i32>load<i16>(at, 4 * STEP) + 2 * <i32>load<i16>(at, 5 * STEP) + load<i16>(at, 6 * STEP);
  const after =
    <i32>load<i16>(at, 8 * STEP) + 2 * <i32>load<i16>(at, 9 * STEP) + load<i16>(at, 10 * STEP);
  return abs(2 * middle - before - after) >> 3;
}

/** The largest response near a candidate's centre. */
export function peakResonance<Width>(centre: Shorts): i32 {
  const STRIDE = sizeof<Width>() === sizeof<Narrow>() ? 2 : SEARCH_PERIODS;
  let peak = 0;
  for (let offset = -SEARCH_PERIODS; offset <= SEARCH_PERIODS; offset += STRIDE)
    peak = max(peak, resonance<Width>(centre.from(offset)));
  return peak;
}
