// A ventricular tachycardia in progress. It stays one run when its shape changes, and its shape
// does not become the normal one by lasting.

import { BeatLabel } from "../contract/beats";
import { LONG_AGO } from "../dsp/math";

/** A run is a tachycardia above 115 a minute. */
const FAST_PERIODS = 130;
/** So many ventricular beats in a row establish it. */
const MIN_BEATS = 3;
/** Once it is established, it outlives a lost cycle or a captured beat. */
const SURE_BEATS = 8;

let beats = 0;
let lastPeriod = 0;
let isSlipping = false;

export function reset(): void {
  beats = 0;
  lastPeriod = LONG_AGO;
  isSlipping = false;
}

/** Whether a beat at `period` keeps the pace of a run. */
export function reaches(period: i32): bool {
  const cycles = beats >= SURE_BEATS && !isSlipping ? 2 : 1;
  return beats >= MIN_BEATS && period - lastPeriod <= cycles * FAST_PERIODS;
}

export function learn(period: i32, label: BeatLabel): void {
  const isVentricular = label === BeatLabel.Ventricular;
  const isInStep = isVentricular && period - lastPeriod <= FAST_PERIODS;
  const isForgiven = !isInStep && beats >= SURE_BEATS && !isSlipping && reaches(period);
  if (isInStep) beats = min(beats + 1, SURE_BEATS);
  else if (!isForgiven) beats = <i32>isVentricular;
  isSlipping = isForgiven;
  lastPeriod = period;
}
