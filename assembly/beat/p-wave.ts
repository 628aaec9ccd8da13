// The mean of what comes before the patient's normal beats. In sinus rhythm that is a P wave; in
// atrial fibrillation it is nothing.

import { MAX_LEADS } from "../contract/signal";
import { clear, Shorts } from "../dsp/arrays";
import { octaves } from "../dsp/octaves";
import { leads } from "../settings";
import { Band } from "./band";
import { weights } from "./quality";

/** Each tap is the band's bend over 40 ms. They are 20 ms apart, and end 80 ms before the QRS's middle. */
const TAPS = 9;
const TAP_PERIODS = 5;
const GAP_PERIODS = 20;
const MEMORY_SHIFT = 4;
const FRACTION_BITS = 3;
const BYTES = MAX_LEADS * TAPS * 2;
/** At this limit a lead's squared errors sum below 2^30. */
const MAX_BEND = 511;
/** The energy of a wave of a few microvolts, so that silence explains nothing. */
const FLOOR = 4096;

/** A bundle-branch block moves the QRS's middle up to 36 ms further from its P wave. */
const BLOCK_PERIODS = 9;
const SEARCH_STEP_PERIODS = 3;
/** The band holds no more than this before a candidate's P wave. */
const MAX_LEAD_PERIODS = 25;

const means = changetype<Shorts>(memory.data(BYTES, 4));

export function reset(): void {
  clear(changetype<usize>(means), BYTES);
}

/** Points at the last tap's end. */
function levelsBefore(centre: i32, lead: i32): Shorts {
  const reach = (TAPS + 1) * TAP_PERIODS;
  return Band.of(lead)
    .window(centre - GAP_PERIODS - reach, reach + 1)
    .from(reach);
}

function tapOf(levels: Shorts, tap: i32): i32 {
  const at = changetype<usize>(levels.from(-(tap + 2) * TAP_PERIODS));
  const bend =
    2 * <i32>load<i16>(at, 2 * TAP_PERIODS) - load<i16>(at, 4 * TAP_PERIODS) - load<i16>(at);
  return min(max(bend, -MAX_BEND), MAX_BEND) << FRACTION_BITS;
}

/** How much of the signal before a beat the mean explains, in steps of `OCTAVE`. */
export function fit(centre: i32): i32 {
  let energy: i64 = 0;
  let misfit: i64 = 0;
  for (let lead = 0; lead < leads; lead++) {
    const levels = levelsBefore(centre, lead);
    let squares = 0;
    let errors = 0;
    for (let tap = 0; tap < TAPS; tap++) {
      const value = inline.always(tapOf(levels, tap));
      const error = value - means.get(lead * TAPS + tap);
      squares += value * value;
      errors += error * error;
    }
    const weight = weights.get(lead) * weights.get(lead);
    energy += <i64>(squares + FLOOR) * weight;
    misfit += <i64>(errors + FLOOR) * weight;
  }
  return octaves(energy) - octaves(misfit);
}

/** The best `fit` a little before `centre`, the middle of the candidate at `found`. */
export function earlierFit(centre: i32, found: i32): i32 {
  let best = i32.MIN_VALUE;
  for (let back = SEARCH_STEP_PERIODS; back <= BLOCK_PERIODS; back += SEARCH_STEP_PERIODS)
    best = max(best, fit(max(centre - back, found - MAX_LEAD_PERIODS)));
  return best;
}

export function learn(centre: i32): void {
  for (let lead = 0; lead < leads; lead++) {
    const levels = levelsBefore(centre, lead);
    for (let tap = 0; tap < TAPS; tap++) {
      const mean = means.get(lead * TAPS + tap);
      means.set(
        lead * TAPS + tap,
        mean + ((tapOf(levels, tap) - mean + (1 << (MEMORY_SHIFT - 1))) >> MEMORY_SHIFT),
      );
    }
  }
}
