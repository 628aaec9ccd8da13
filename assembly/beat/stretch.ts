// The signal around one candidate, as the band's rise over each 8 ms. Rises, unlike levels, owe
// little to a wandering baseline.

import { MAX_LEADS } from "../contract/signal";
import { Shorts } from "../dsp/arrays";
import { clamp } from "../dsp/math";
import { FINE_OCTAVE, fineOctaves } from "../dsp/octaves";
import { leads } from "../settings";
import { Band } from "./band";
import { weights } from "./quality";

/** A QRS is compared from 88 ms before its centre to 104 ms after. */
export const TAPS = 24;
export const TAP_PERIODS = 2;
export const LEAD_IN_PERIODS = 22;
/** A candidate's centre may be this far from a template's. */
export const MAX_SHIFT_PERIODS = 6;
export const SPAN = TAPS * TAP_PERIODS + 2 * MAX_SHIFT_PERIODS;
/** At this limit, the squared differences of two stretches sum below 2^31. */
const MAX_RISE = 4095;

const all = changetype<Shorts>(memory.data(MAX_LEADS * SPAN * 2, 4));
/** The sum of the taps' squares, over the leads by their weights. */
export let energy: i64 = 0;

/** A lead's rises at every period, from the first tap moved on by `shift`. */
export function rises(lead: i32, shift: i32): Shorts {
  return all.from((lead & MAX_LEADS) * SPAN + MAX_SHIFT_PERIODS + shift);
}

export function weightedSquares(taps: Shorts, stride: i32, lead: i32): i64 {
  let sum = 0;
  for (let at = 0; at < TAPS * stride; at += stride) sum += taps.get(at) * taps.get(at);
  return <i64>sum * (weights.get(lead) * weights.get(lead));
}

/** The energy of the rises over 32 ms against that of the taps, in fine steps. */
export function slowness(): i32 {
  let slow: i64 = 0;
  for (let lead = 0; lead < leads; lead++) {
    const taps = rises(lead, 0);
    let sum = 0;
    for (let at = 0; at < (TAPS - 2) * TAP_PERIODS; at += 2 * TAP_PERIODS) {
      const rise = (taps.get(at) + taps.get(at + 2) + taps.get(at + 4) + taps.get(at + 6)) >> 1;
      sum += rise * rise;
    }
    slow += <i64>sum * (weights.get(lead) * weights.get(lead));
  }
  return max(fineOctaves(slow) - fineOctaves(energy), -4 * FINE_OCTAVE);
}

export function take(centre: i32): void {
  const first = centre - LEAD_IN_PERIODS - MAX_SHIFT_PERIODS;
  energy = 0;
  for (let lead = 0; lead < leads; lead++) {
    const levels = Band.of(lead).window(first, SPAN + TAP_PERIODS);
    const out = rises(lead, -MAX_SHIFT_PERIODS);
    levels.confine(SPAN + TAP_PERIODS);
    let margins = 0;
    for (let at = 0; at < SPAN; at += 2) {
      const from = changetype<usize>(levels.from(at));
      const even = <i32>load<i16>(from, 2 * TAP_PERIODS) - load<i16>(from);
      const odd = <i32>load<i16>(from, 2 * TAP_PERIODS + 2) - load<i16>(from, 2);
      margins |= (even + MAX_RISE) | (odd + MAX_RISE) | (MAX_RISE - even) | (MAX_RISE - odd);
      store<i16>(changetype<usize>(out.from(at)), even);
      store<i16>(changetype<usize>(out.from(at)), odd, 2);
    }
    if (margins < 0)
      for (let at = 0; at < SPAN; at++) out.set(at, clamp(out.get(at), -MAX_RISE, MAX_RISE));
    energy += weightedSquares(rises(lead, 0), TAP_PERIODS, lead);
  }
}
