// Where a beat's QRS begins, peaks and ends, in the band's time.

import { Ints } from "../dsp/arrays";
import { clamp } from "../dsp/math";
import { SCRATCH, SCRATCH_BYTES } from "../dsp/shared";
import { leads } from "../settings";
import { Band } from "./band";
import { weights } from "./quality";
import * as stretch from "./stretch";
import { LEAD_IN_PERIODS, MAX_SHIFT_PERIODS, SPAN, TAP_PERIODS, TAPS } from "./stretch";
import { Template } from "./templates";

/** The QRS lasts while its slope is above this many 64ths of its steepest. */
const QUIET_SLOPE = 14;
/** The slope passes through zero at each peak, so only a longer lull ends the QRS. */
const LULL_PERIODS = 5;
/** Beats are stamped in the first lead unless another is this many times better. */
const FIRST_LEAD_FAVOUR = 4;
/** The template says where the peak is to within this much. */
const PEAK_SEARCH_PERIODS = 3;
/** The middle of a QRS is sought among the slopes within 88 ms, and small moves are not made. */
const MIDDLE_REACH = 22;
const MIN_MOVE_PERIODS = 3;
const MAX_MOVE_PERIODS = 12;
/** Later than this after its candidate, a swing is the T wave of a wide beat. */
const MAX_PEAK_LAG = 11;
/** A broad QRS measures 112 ms, or has twice the wide resonance of its narrow one. */
const WIDE_PERIODS = 28;
const BLUNT = 256;
/** Its baseline is taken 176 ms before its candidate. */
const RUN_UP_PERIODS = 44;

if (SPAN * 4 > SCRATCH_BYTES) ERROR("The scratch memory is too small");
const slopes = changetype<Ints>(SCRATCH);
export let onset = 0;
export let width = 0;

/** A wide QRS's candidate lies on one of its slopes. This is the centre of gravity of them all. */
export function middleOf(found: i32): i32 {
  let middle = found;
  for (let pass = 0; pass < 2; pass++) {
    let mass: i64 = 1;
    let moment: i64 = 0;
    for (let lead = 0; lead < leads; lead++) {
      const band = Band.of(lead);
      for (let offset = -MIDDLE_REACH; offset <= MIDDLE_REACH; offset += TAP_PERIODS) {
        const rise =
          (band.get(middle + offset + 1) - band.get(middle + offset - 1)) * weights.get(lead);
        mass += <i64>rise * rise;
        moment += <i64>rise * rise * offset;
      }
    }
    const move = <i32>(moment / mass);
    if (abs(move) < MIN_MOVE_PERIODS) break;
    middle = clamp(middle + move, found - MAX_MOVE_PERIODS, found + MAX_MOVE_PERIODS);
  }
  return middle;
}

function lastSteep(from: i32, step: i32, threshold: i32): i32 {
  let last = from;
  for (let at = from; <u32>at < <u32>SPAN && abs(at - last) <= LULL_PERIODS; at += step)
    if (slopes.get(at) > threshold) last = at;
  return last;
}

/** Sets `onset` and `width` from the stretch in hand, which was taken at `centre`. */
export function measure(centre: i32): void {
  const middle = LEAD_IN_PERIODS + MAX_SHIFT_PERIODS;
  let steepest = middle;
  slopes.fill(0, SPAN);
  for (let lead = 0; lead < leads; lead++) {
    const rises = stretch.rises(lead, -MAX_SHIFT_PERIODS);
    const weight = weights.get(lead);
    for (let at = 0; at < SPAN; at++) slopes.set(at, slopes.get(at) + abs(rises.get(at)) * weight);
  }
  for (let at = middle - 12; at <= middle + 12; at++)
    if (slopes.get(at) > slopes.get(steepest)) steepest = at;
  const threshold = (slopes.get(steepest) * QUIET_SLOPE) >> 6;
  const first = lastSteep(steepest, -1, threshold);
  onset = centre - middle + first + 1;
  width = lastSteep(steepest, 1, threshold) - first + 1;
}

/** Whether the QRS just measured is wide, or its template blunt. */
export function isBroad(template: Template): bool {
  return width >= WIDE_PERIODS || template.bluntness > BLUNT;
}

/**
 * The R peak of a beat that lines up with its template at `centre`: the largest swing of either
 * sign. The template chooses the wave, and keeps its choice unless another is a quarter larger, so
 * that the stamp does not jump between an R and an S of one size.
 */
export function findPeak(template: Template, centre: i32, found: i32): i32 {
  const lastTap = min((found + MAX_PEAK_LAG - centre + LEAD_IN_PERIODS) >> 1, TAPS - 1);
  let largest = -1;
  let peakLead = 0;
  let peakTap = 0;
  let sign = 1;
  for (let lead = 0; lead < leads; lead++) {
    const rises = template.rises(lead);
    const weight = weights.get(lead) * (lead === 0 ? FIRST_LEAD_FAVOUR : 1);
    const band = Band.of(lead);
    // A wide QRS has begun before its template does, so its swings count from further back.
    const start = centre - LEAD_IN_PERIODS;
    let level = isBroad(template) ? band.get(start) - band.get(found - RUN_UP_PERIODS) : 0;
    for (let tap = 1; tap <= lastTap; tap++) {
      level += rises.get(tap - 1);
      let swing = abs(level) * weight;
      if (lead === template.peakLead && abs(tap - template.peakTap) <= 1) swing += swing >> 2;
      if (swing <= largest) continue;
      largest = swing;
      peakLead = lead;
      peakTap = tap;
      sign = level < 0 ? -1 : 1;
    }
  }
  template.peakLead = peakLead;
  template.peakTap = peakTap;

  const band = Band.of(peakLead);
  const guess = centre - LEAD_IN_PERIODS + peakTap * TAP_PERIODS;
  let peak = guess;
  for (let at = guess - PEAK_SEARCH_PERIODS; at <= guess + PEAK_SEARCH_PERIODS; at++)
    if ((band.get(at) - band.get(peak)) * sign > 0) peak = at;
  return peak;
}
