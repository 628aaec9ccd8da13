// The mean of what follows the patient's normal beats. A beat that takes another way through the
// ventricles recovers by another way too, whereas noise that bends a QRS leaves its T wave alone.

import { MAX_LEADS } from "../contract/signal";
import { Ints, Shorts } from "../dsp/arrays";
import { clamp } from "../dsp/math";
import { FINE_OCTAVE, fineOctaves } from "../dsp/octaves";
import { leads } from "../settings";
import { Band } from "./band";
import { weightedSum } from "./quality";

/** Each tap is the band's rise over 32 ms, from 80 to 368 ms after the QRS's middle. */
const TAPS = 9;
const TAP_PERIODS = 8;
const GAP_PERIODS = 20;
const MEMORY_BEATS = 8;
const FRACTION_BITS = 2;
/** At this limit a lead's squared errors sum below 2^30. */
const MAX_RISE = 1023;
/** The misfit of a few microvolts, so that a clean signal does not make every change a large one. */
const FLOOR = 4096;
/** Until two have been compared, T waves are taken to differ by a quarter of their size. */
const FIRST_MISFIT_SHIFT = 4;
/** One beat's misfit counts for no more than four times the usual one. */
const OUTLIER_SHIFT = 2;
/** From a quarter of the usual misfit to 256 times it. */
const LEAST_CHANGE = -2 * FINE_OCTAVE;
const MOST_CHANGE = 8 * FINE_OCTAVE;

const means = changetype<Shorts>(memory.data(MAX_LEADS * TAPS * 2, 4));
/** By lead, how far the beat in hand is from the mean, and how far normal beats usually are. */
const misfits = changetype<Ints>(memory.data(MAX_LEADS * 4, 4));
const usualMisfits = changetype<Ints>(memory.data(MAX_LEADS * 4, 4));
let beats = 0;

export function reset(): void {
  beats = 0;
}

function tapOf(lead: i32, centre: i32, tap: i32): i32 {
  const at = centre + GAP_PERIODS + tap * TAP_PERIODS;
  const rise = Band.of(lead).get(at + TAP_PERIODS) - Band.of(lead).get(at);
  return clamp(rise, -MAX_RISE, MAX_RISE) << FRACTION_BITS;
}

/** How many times further from the mean than usual a beat's T wave is, in fine steps of energy. */
export function change(centre: i32): i32 {
  if (beats === 0) return 0;
  for (let lead = 0; lead < leads; lead++) {
    let misfit = FLOOR;
    for (let tap = 0; tap < TAPS; tap++) {
      const error = tapOf(lead, centre, tap) - means.get(lead * TAPS + tap);
      misfit += error * error;
    }
    misfits.set(lead, misfit);
  }
  const ratio = fineOctaves(weightedSum(misfits)) - fineOctaves(weightedSum(usualMisfits));
  return clamp(ratio, LEAST_CHANGE, MOST_CHANGE);
}

/** Learns from the beat whose `change` has just been measured. */
export function learn(centre: i32): void {
  beats = min(beats + 1, MEMORY_BEATS);
  const gain = 256 / beats;
  for (let lead = 0; lead < leads; lead++) {
    let energy = 0;
    for (let tap = 0; tap < TAPS; tap++) {
      const mean = means.get(lead * TAPS + tap);
      const value = tapOf(lead, centre, tap);
      means.set(lead * TAPS + tap, mean + (((value - mean) * gain + 128) >> 8));
      energy += value * value;
    }
    const misfit = beats === 1 ? FLOOR + (energy >> FIRST_MISFIT_SHIFT) : misfits.get(lead);
    const usual = beats <= 2 ? misfit : usualMisfits.get(lead);
    const counted = misfit >> OUTLIER_SHIFT > usual ? usual << OUTLIER_SHIFT : misfit;
    usualMisfits.set(lead, usual + ((counted - usual) >> 8) * gain);
  }
}
