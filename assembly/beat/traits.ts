// What the classifier knows of a beat. Each trait is in fine steps (see `dsp/octaves.ts`), and a
// template keeps their means.

import { Ints } from "../dsp/arrays";

@unmanaged
export class Traits {
  /** How much shorter than usual its interval is. */
  earliness: i32;
  /** Its wide resonance over its narrow one. */
  bluntness: i32;
  /** The logarithm of its QRS's width in periods. */
  width: i32;
  /** How well the patient's mean P wave explains what comes before it. */
  pWave: i32;
  /** The same, or more if the P wave lies further from the middle, as before a wide QRS. */
  earlierPWave: i32;
  /** How unlike the normal T wave its own is. */
  tWaveChange: i32;
  /** `FINE_OCTAVE` if a pulse evoked it, or else 0. */
  paced: i32;

  /** Moves each trait a `parts`th of the way towards another's. */
  approach(other: Traits, parts: i32): void {
    const mine = Ints.at(changetype<usize>(this));
    const theirs = Ints.at(changetype<usize>(other));
    for (let at = 0; at < <i32>offsetof<Traits>() >> 2; at++)
      mine.set(at, mine.get(at) + (theirs.get(at) - mine.get(at)) / parts);
  }
}
