// One lead from 8 kHz to 250 Hz, with linear phase.
//
//   8 kHz ─[1 2 1]─► 4 kHz ─[1 3 3 1]─► 2 kHz ─[1 3 3 1]─► 1 kHz ─[1 5 10 10 5 1]─► 500 Hz ─[33 taps]─► 250 Hz
//
// The binomial stages cost only additions, and delay by 30 frames. So they stop at frames 14 and 30
// of a period, which centres their outputs on its frames −16 and 0: the result has no skew.

import { FAST_FRAMES_PER_PERIOD } from "../contract/signal";
import { Ints } from "../dsp/arrays";

/** How late the 250 Hz sample comes out. */
export const DELAY_PERIODS = 8;

/** The last stage's taps count in 8192ths. */
const TAP_BITS = 13;
/** The taps' sizes add up to just under 2^14, so their input may have 18 bits: ±327 mV in 2.5 µV. */
const LEVEL_BITS = 18;
const FAST_TO_LEVEL_BITS = 4;
const LEVEL_TO_SLOW_BITS = 1;
/** The first three stages turn 24 bits into 32. This leaves room for the fourth's gain of 32. */
const SPARED_BITS = 6;
const GAIN_BITS = 8 - SPARED_BITS + 5;

/** The period's four samples at 1 kHz. */
const millis = changetype<Ints>(memory.data(4 * 4, 4));

/** A clamp to so many bits, which costs one comparison while the value fits. */
export function saturate(value: i32, bits: i32): i32 {
  const limit = (1 << (bits - 1)) - 1;
  if (<u32>(value + limit) <= <u32>(2 * limit)) return value;
  return value < 0 ? -limit : limit;
}

function levelOf(fastCounts: i32): i32 {
  return saturate((fastCounts + (1 << (FAST_TO_LEVEL_BITS - 1))) >> FAST_TO_LEVEL_BITS, LEVEL_BITS);
}

/** Every stage is in transposed form: a field holds what past input adds to a coming output. */
@unmanaged
export class Decimator {
  /** The period's two samples at 500 Hz, in fast counts. */
  early: i32;
  late: i32;
  private first: i32;
  private second: i32;
  private third: i32;
  private fourthNext: i32;
  private fourthAfter: i32;
  private sum0: i32;
  private sum1: i32;
  private sum2: i32;
  private sum3: i32;
  private sum4: i32;
  private sum5: i32;
  private sum6: i32;
  private sum7: i32;
  private sum8: i32;
  private sum9: i32;
  private sum10: i32;
  private sum11: i32;
  private sum12: i32;
  private sum13: i32;
  private sum14: i32;
  private sum15: i32;

  /** Sets the binomial stages as if the input had always been `sample`. */
  prime(sample: i32): void {
    this.first = 3 * sample;
    this.second = 16 * sample;
    this.third = 128 * sample;
    this.fourthNext = 26 * (sample << (8 - SPARED_BITS));
    this.fourthAfter = 6 * (sample << (8 - SPARED_BITS));
    this.late = sample;
  }

  /** Likewise the last stage, for the latest sample less `offset`. */
  settle(offset: i32): void {
    for (let run = 0; run < 2 * DELAY_PERIODS; run++) this.hold(offset);
  }

  /** Takes a period's samples. `Frame`'s size makes the offsets constant, which spares checks. */
  @inline take<Frame>(samples: Ints): void {
    const STRIDE = offsetof<Frame>();
    samples.confine((FAST_FRAMES_PER_PERIOD - 1) * (<i32>STRIDE >> 2) + 1);
    let at = changetype<usize>(samples);
    let first = this.first;
    let second = this.second;
    let third = this.third;
    for (let milli = 0; milli < 4; milli++) {
      const x0 = load<i32>(at);
      const x2 = load<i32>(at, 2 * STRIDE);
      const a = first + x0;
      const b = x0 + 2 * load<i32>(at, STRIDE) + x2;
      const e = second + 3 * a + b;
      const x4 = load<i32>(at, 4 * STRIDE);
      const c = x2 + 2 * load<i32>(at, 3 * STRIDE) + x4;
      const x6 = load<i32>(at, 6 * STRIDE);
      const d = x4 + 2 * load<i32>(at, 5 * STRIDE) + x6;
      first = x6 + 2 * load<i32>(at, 7 * STRIDE);
      const f = a + d + 3 * (b + c);
      second = c + 3 * d;
      millis.set(milli, (third + 3 * e + f) >> SPARED_BITS);
      third = e + 3 * f;
      at += 8 * STRIDE;
    }
    this.first = first;
    this.second = second;
    this.third = third;
  }

  /** Brings what `take` took to 500 Hz. */
  @inline halve(): void {
    const a = millis.get(0);
    const b = millis.get(1);
    const c = millis.get(2);
    const d = millis.get(3);
    this.early = (this.fourthNext + 5 * a + b) >> GAIN_BITS;
    this.late = (this.fourthAfter + 10 * (a + b) + 5 * c + d) >> GAIN_BITS;
    this.fourthNext = a + 5 * b + 10 * (c + d);
    this.fourthAfter = c + 5 * d;
  }

  /**
   * Returns the slow sample of `DELAY_PERIODS` ago, less `offset` and not yet clipped. The taps were
   * found by linear programming: with the stages before them and the converter's sinc³, they are
   * flat within 0.6% to 90 Hz and 60 dB down from 135 Hz, or 56 dB where those stages fold.
   */
  finish(offset: i32): i32 {
    const early = levelOf(this.early - offset);
    const late = levelOf(this.late - offset);
    const sum = this.sum0 - 2 * late + 33 * early;
    this.sum0 = this.sum1 + 17 * late - 51 * early;
    this.sum1 = this.sum2 - 79 * late + 53 * early;
    this.sum2 = this.sum3 + 164 * late - 4 * early;
    this.sum3 = this.sum4 - 280 * late - 131 * early;
    this.sum4 = this.sum5 + 395 * late + 421 * early;
    this.sum5 = this.sum6 - 457 * late - 1029 * early;
    this.sum6 = this.sum7 + 226 * late + 2769 * early;
    this.sum7 = this.sum8 + 4102 * late + 2769 * early;
    this.sum8 = this.sum9 + 226 * late - 1029 * early;
    this.sum9 = this.sum10 - 457 * late + 421 * early;
    this.sum10 = this.sum11 + 395 * late - 131 * early;
    this.sum11 = this.sum12 - 280 * late - 4 * early;
    this.sum12 = this.sum13 + 164 * late + 53 * early;
    this.sum13 = this.sum14 - 79 * late - 51 * early;
    this.sum14 = this.sum15 + 17 * late + 33 * early;
    this.sum15 = -2 * late;
    const BITS = TAP_BITS + LEVEL_TO_SLOW_BITS;
    return (sum + (1 << (BITS - 1))) >> BITS;
  }

  /** As `finish`, for a period without input: the latest sample stands in for it. */
  hold(offset: i32): i32 {
    this.early = this.late;
    return this.finish(offset);
  }
}
