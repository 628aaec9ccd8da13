// Two levels of the Haar transform in its integer lifting form, which loses no bit.
//
// The lowest band of four 1 kHz samples is nearly the 250 Hz record, and the details nearly follow
// the record's slope. So the record, which is on the card anyway, predicts all four, and only the
// four differences are kept. They are not zero because the record comes from another converter.

import { BitWriter, RiceCoder } from "../card/rice";
import { MISSING } from "../contract/signal";
import { Ints } from "../dsp/arrays";
import { zigzag } from "../dsp/math";

/** Packs one lead, a period at a time. With samples of 20 bits the values coded stay within 23. */
@unmanaged
export class HaarPacker extends RiceCoder {
  /** The record's sample at the held period's start. */
  private here: i32;
  private lowestAboveHere: i32;
  private coarseDetail: i32;
  /** The fine details are predicted from the coarse one, and wait ready to be coded. */
  private firstValue: i32;
  private secondValue: i32;

  @inline hold(samples: Ints, here: i32): void {
    const at = changetype<usize>(samples);
    const firstDetail = load<i32>(at, 4) - load<i32>(at);
    const firstMean = load<i32>(at) + (firstDetail >> 1);
    const secondDetail = load<i32>(at, 12) - load<i32>(at, 8);
    const secondMean = load<i32>(at, 8) + (secondDetail >> 1);
    const coarseDetail = secondMean - firstMean;
    const lowest = firstMean + (coarseDetail >> 1);

    this.here = here;
    this.lowestAboveHere = lowest - (here === MISSING ? 0 : here);
    this.coarseDetail = coarseDetail;
    this.firstValue = zigzag(firstDetail - ((coarseDetail + 1) >> 1));
    this.secondValue = zigzag(secondDetail - ((coarseDetail + 1) >> 1));
  }

  /** What the record rises by in half a period; `next` is its sample at the held period's end. */
  @inline private halfRise(next: i32): i32 {
    return this.here === MISSING || next === MISSING ? 0 : (next - this.here) >> 1;
  }

  @inline writeHeld(out: BitWriter, next: i32): void {
    const rise = this.halfRise(next);
    const lowest = zigzag(this.lowestAboveHere - rise);
    this.writeFour(
      out,
      lowest,
      zigzag(this.coarseDetail - rise),
      this.firstValue,
      this.secondValue,
    );
  }
}
