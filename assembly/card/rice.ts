// Adaptive Rice codes, packed from the least significant bit of each byte up.

import {
  RICE_ESCAPE_BITS,
  RICE_ESCAPE_ONES,
  RICE_FIRST_MEAN,
  RICE_MEAN_BIAS,
  RICE_MEAN_BITS,
  RICE_RATE_SHIFT,
} from "../contract/card";
import { Bytes } from "../dsp/arrays";

export const MAX_CODE_BITS = RICE_ESCAPE_ONES + RICE_ESCAPE_BITS;

/** Gathers bits into a word, and stores each word when it is full. */
@unmanaged
export class BitWriter {
  /** The next bit and the end, as eight times an address. */
  next: i32;
  /** The bits of the word that `next` lies in. With `next`, it is all that a write changes. */
  word: i32;
  private end: i32;

  /** The bytes must be whole, aligned words. */
  begin(bytes: Bytes, length: i32): void {
    this.next = changetype<i32>(bytes) << 3;
    this.word = 0;
    this.end = this.next + (length << 3);
  }

  /** Below zero once too much has been written. What did not fit was not stored. */
  @inline get freeBits(): i32 {
    return this.end - this.next;
  }

  /** `value` has at most `bits` bits, and `bits` is at most 31. A shift counts modulo 32. */
  @inline append(value: i32, bits: i32): void {
    const next = this.next;
    const after = next + bits;
    let word = this.word | (value << next);
    if ((next ^ after) & 32) {
      if (next < this.end) store<i32>((next >>> 5) << 2, word);
      word = value >>> -next;
    }
    this.next = after;
    this.word = word;
  }

  /** The same in a call, for all but the codes of every period. */
  write(value: i32, bits: i32): void {
    this.append(value, bits);
  }

  /** Stores the last bits, and zeros after them up to the `spared` bytes at the end. */
  finish(spared: i32): void {
    let word = this.word;
    const end = (this.end >>> 3) - spared;
    for (let at = (this.next >>> 5) << 2; at < end; at++, word >>>= 8) store<u8>(at, word);
  }
}

/**
 * A code is a value's high part as a run of ones, a zero, and its low bits. This puts one before
 * `rest`. Both `rest` and the result are one more than their bits, which spares a subtraction.
 */
function prefixed(rest: i32, value: i32, lowBits: i32): i32 {
  const step = 2 << lowBits;
  return (rest * step + (1 - step + ((value & ((1 << lowBits) - 1)) << 1))) << (value >> lowBits);
}

function writeCode(out: BitWriter, value: i32, lowBits: i32): void {
  const ones = value >> lowBits;
  if (ones >= RICE_ESCAPE_ONES) {
    out.write((1 << RICE_ESCAPE_ONES) - 1, RICE_ESCAPE_ONES);
    out.write(value, RICE_ESCAPE_BITS);
  } else {
    out.write((1 << ones) - 1, ones + 1);
    out.write(value & ((1 << lowBits) - 1), lowBits);
  }
}

/** Codes one stream of values, 0 to 2^24 − 1. Its mean stays below 2^28. */
@unmanaged
export class RiceCoder {
  private mean: i32;

  @inline reset(): void {
    this.mean = RICE_FIRST_MEAN;
  }

  /** How many of a value's low bits are written plainly: the floor of the mean's logarithm. */
  @inline private get lowBits(): i32 {
    return 31 - RICE_MEAN_BITS - clz((this.mean + RICE_MEAN_BIAS) | (1 << RICE_MEAN_BITS));
  }

  @inline private follow(scaledValue: i32): void {
    this.mean += (scaledValue - this.mean) >> RICE_RATE_SHIFT;
  }

  /** The length of the code that the value would get next. */
  measure(value: i32): i32 {
    const lowBits = this.lowBits;
    return value >> lowBits < RICE_ESCAPE_ONES ? (value >> lowBits) + 1 + lowBits : MAX_CODE_BITS;
  }

  @inline write(out: BitWriter, value: i32): void {
    const lowBits = this.lowBits;
    const ones = value >> lowBits;
    this.follow(value << RICE_MEAN_BITS);
    // With under 16 of each, the code is no escape and fits one write.
    if ((ones | lowBits) >= RICE_ESCAPE_ONES) writeCode(out, value, lowBits);
    else out.append(inline.always(prefixed(1, value, lowBits)) - 1, ones + 1 + lowBits);
  }

  /** Writes four values under one parameter, which then follows their mean. */
  @inline writeFour(out: BitWriter, a: i32, b: i32, c: i32, d: i32): void {
    const lowBits = this.lowBits;
    const ones = (a >> lowBits) + (b >> lowBits) + (c >> lowBits) + (d >> lowBits);
    this.follow((a + b + c + d) << (RICE_MEAN_BITS - 2));
    if ((ones | (4 * lowBits)) < RICE_ESCAPE_ONES) {
      let codes = inline.always(prefixed(1, d, lowBits));
      codes = inline.always(prefixed(codes, c, lowBits));
      codes = inline.always(prefixed(codes, b, lowBits));
      out.append(inline.always(prefixed(codes, a, lowBits)) - 1, ones + 4 * lowBits + 4);
    } else {
      writeCode(out, a, lowBits);
      writeCode(out, b, lowBits);
      writeCode(out, c, lowBits);
      writeCode(out, d, lowBits);
    }
  }
}
