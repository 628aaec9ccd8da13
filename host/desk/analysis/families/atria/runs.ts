// A supraventricular run sets in or ends at a stroke, and the sinus node does neither. So the beats
// between two such strokes are one run, and a row of early beats that has neither stroke is none.

import { median } from "../../../../base/statistics.js";
import type { Column } from "../columns.js";

/** A stroke changes the interval to this share of what it was, or back. */
const STROKE = 0.8;
/** A run's intervals stay within this factor of the one before. */
const STEADY = 1.2;
/** A longer run is left to each beat's own odds, since the sinus rate may have changed meanwhile. */
const LONGEST_BEATS = 60;
const LEAST_BEATS = 3;
/** The sinus interval is the median of so many before the run. */
const SINUS_BEATS = 8;
/** The least that the odds of a run's likeliest beat may be. */
const LEAST_ODDS = -1;

/**
 * Which beats are supraventricular, given each one's log odds. `rr` is the interval before
 * each beat that can be one, and `NaN` for the rest.
 */
export function earlyBeats(odds: Column, rr: Column): Uint8Array {
  const isEarly = new Uint8Array(odds.length).map((_, at) => Number(odds[at] > 0));
  const setsIn = (at: number): boolean => rr[at] < STROKE * rr[at - 1];
  const ends = (at: number): boolean => rr[at - 1] < STROKE * rr[at];
  for (let first = 0, end = 0; first < odds.length; first = ++end) {
    while (isEarly[end]) end++;
    const isSmooth = (at: number): boolean => Math.abs(Math.log(rr[at] / rr[at - 1])) < 0.12;
    if (end - first >= LEAST_BEATS && [first, first + 1, end, end + 1].every(isSmooth))
      isEarly.fill(0, first, end);
  }
  for (let first = 2; first < odds.length; first++) {
    if (!setsIn(first)) continue;
    // A pause, as after an early beat or a blocked P wave, is no measure of the sinus rhythm.
    const before = rr.subarray(Math.max(first - SINUS_BEATS, 0), first).filter((own) => own > 0);
    const sinus = Math.min(rr[first - 1], median(before));
    if (!(rr[first] < STROKE * sinus)) continue;
    let end = first + 1;
    while (end - first <= LONGEST_BEATS && rr[end] < Math.min(STEADY * rr[end - 1], 0.85 * sinus))
      end++;
    if (end - first < LEAST_BEATS || !ends(end)) continue;
    if (odds.subarray(first, end).some((own) => own > LEAST_ODDS)) isEarly.fill(1, first, end);
    first = end;
  }
  return isEarly;
}
