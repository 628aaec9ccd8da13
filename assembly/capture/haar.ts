// Two levels of the Haar transform in its integer lifting form, which loses no bit.
//
// The lowest band of four 1 kHz samples is nearly the 250 Hz record, and the details nearly follow
// the record's slope. So the record, which is on the card anyway, predicts all four, and only the
// four differences are kept. They are not zero because the record comes from another converter.

import { MISSING } from "../contract/signal";
import { Ints } from "../dsp/arrays";

/**
 * Packs one lead's period. `here` and `next` are the record's samples at the period's two ends.
 * With samples of 19 bits the results stay within 22.
 */
export function pack(samples: Ints, here: i32, next: i32, out: Ints): void {
  const firstDetail = samples.get(1) - samples.get(0);
  const firstMean = samples.get(0) + (firstDetail >> 1);
  const secondDetail = samples.get(3) - samples.get(2);
  const secondMean = samples.get(2) + (secondDetail >> 1);
  const coarseDetail = secondMean - firstMean;
  const lowest = firstMean + (coarseDetail >> 1);

  const level = here === MISSING ? 0 : here;
  const slope = here === MISSING || next === MISSING ? 0 : next - here;
  out.set(0, lowest - level - (slope >> 1));
  out.set(1, coarseDetail - (slope >> 1));
  out.set(2, firstDetail - ((coarseDetail + 1) >> 1));
  out.set(3, secondDetail - ((coarseDetail + 1) >> 1));
}
