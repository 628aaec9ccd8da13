// One lead from 8 kHz to 250 Hz, with linear phase.
//
//   8 kHz ─[1 2 1]─► 4 kHz ─[1 3 3 1]─► 2 kHz ─[1 3 3 1]─► 1 kHz ─[1 5 10 10 5 1]─► 500 Hz ─[33 taps]─► 250 Hz
//
// The binomial stages cost only additions, and delay by 30 frames. So they stop at frames 14 and 30
// of a period, which centres their outputs on its frames −16 and 0: the result has no skew.

import { Ints } from "../dsp/arrays";
import { clamp } from "../dsp/math";

/** How late the 250 Hz sample comes out. */
export const DELAY_PERIODS = 8;
const STATES = 2 * DELAY_PERIODS;

/**
 * By linear programming, in 8192ths. With the stages before it and the converter's sinc³, it is flat
 * within 0.6% to 90 Hz and 60 dB down from 135 Hz, or 56 dB where the earlier stages fold.
 */
// biome-ignore format: a table
const TAPS = Ints.at(memory.data<i32>([
  -2, 33, 17, -51, -79, 53, 164, -4, -280, -131, 395, 421, -457, -1029, 226, 2769, 4102,
  2769, 226, -1029, -457, 421, 395, -131, -280, -4, 164, 53, -79, -51, 17, 33, -2, 0,
]));
const TAP_BITS = 13;
/** The taps' sizes add up to just under 2^14, so their input may have 18 bits: ±327 mV in 2.5 µV. */
const MAX_LEVEL = (1 << 17) - 1;
const FAST_TO_LEVEL_BITS = 4;
const LEVEL_TO_SLOW_BITS = 1;
/** The first three stages turn 24 bits into 32. This leaves room for the fourth's gain of 32. */
const SPARED_BITS = 6;
const GAIN_BITS = 8 - SPARED_BITS + 5;

/** The period's four samples at 1 kHz. */
const millis = Ints.at(memory.data(4 * 4, 4));

function levelOf(fastCounts: i32): i32 {
  const level = (fastCounts + (1 << (FAST_TO_LEVEL_BITS - 1))) >> FAST_TO_LEVEL_BITS;
  return clamp(level, -MAX_LEVEL - 1, MAX_LEVEL);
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

  /** With the last stage's sums, which follow the fields. The last of them stays 0. */
  static readonly BYTES: i32 = offsetof<Decimator>() + 4 * (STATES + 1);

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
    for (let run = 0; run < STATES; run++) this.hold(offset);
  }

  /** Takes a period's samples. `Frame`'s size makes the offsets constant, which spares checks. */
  @inline take<Frame>(samples: Ints): void {
    const STRIDE = offsetof<Frame>();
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

  /** Returns the slow sample of `DELAY_PERIODS` ago, less `offset` and not yet clipped. */
  finish(offset: i32): i32 {
    const early = levelOf(this.early - offset);
    const late = levelOf(this.late - offset);
    const sums = changetype<usize>(this);
    const SUMS_AT = offsetof<Decimator>();
    const sum = load<i32>(sums, SUMS_AT) + TAPS.get(0) * late + TAPS.get(1) * early;
    for (let at = 0; at < STATES; at++) {
      const added = TAPS.get(2 * at + 2) * late + TAPS.get(2 * at + 3) * early;
      store<i32>(sums + 4 * at, load<i32>(sums + 4 * at, SUMS_AT + 4) + added, SUMS_AT);
    }
    const BITS = TAP_BITS + LEVEL_TO_SLOW_BITS;
    return (sum + (1 << (BITS - 1))) >> BITS;
  }

  /** As `finish`, for a period without input: the latest sample stands in for it. */
  hold(offset: i32): i32 {
    this.early = this.late;
    return this.finish(offset);
  }
}
