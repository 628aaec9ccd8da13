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

/** The most bits that one write takes. */
const MAX_WRITE_BITS = 25;
/** Four codes with this many low bits and ones each, or fewer, fit into one write. */
const SHORT_LOW_BITS = 2;
const SHORT_ONES = 3;

/** Appends bits to zeroed memory, by aligned words. It may touch, but not change, one more word. */
@unmanaged
export class BitWriter {
  /** The next bit and the end, as eight times an address. */
  private next: i32;
  private end: i32;

  begin(bytes: Bytes, length: i32): void {
    this.next = changetype<i32>(bytes) << 3;
    this.end = this.next + (length << 3);
  }

  @inline get freeBits(): i32 {
    return this.end - this.next;
  }

  /** `value` has at most `bits` bits, and `bits` is at most `MAX_WRITE_BITS`. */
  @inline write(value: i32, bits: i32): void {
    const next = this.next;
    const end = next + bits;
    const word = (next >>> 5) << 2;
    this.next = end;
    // A shift counts modulo 32.
    store<u32>(word, load<u32>(word) | (value << next));
    if ((next ^ end) & 32) store<u32>(word, load<u32>(word, 4) | (value >>> -next), 4);
  }
}

/** A code is the value's high part as a run of ones, a zero, and then its low bits. */
function codeOf(value: i32, lowBits: i32): i32 {
  return ((((value & ((1 << lowBits) - 1)) << 1) + 1) << (value >> lowBits)) - 1;
}

function lengthOf(value: i32, lowBits: i32): i32 {
  return (value >> lowBits) + 1 + lowBits;
}

function writeCode(out: BitWriter, value: i32, lowBits: i32): void {
  const ones = value >> lowBits;
  if (ones >= RICE_ESCAPE_ONES) {
    out.write((1 << RICE_ESCAPE_ONES) - 1, RICE_ESCAPE_ONES);
    out.write(value, RICE_ESCAPE_BITS);
  } else if (lengthOf(value, lowBits) <= MAX_WRITE_BITS) {
    out.write(codeOf(value, lowBits), lengthOf(value, lowBits));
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
    return 31 - clz(((this.mean + RICE_MEAN_BIAS) >> RICE_MEAN_BITS) | 1);
  }

  @inline private follow(scaledValue: i32): void {
    this.mean += (scaledValue - this.mean) >> RICE_RATE_SHIFT;
  }

  /** The length of the code that the value would get next. */
  measure(value: i32): i32 {
    return value >> this.lowBits < RICE_ESCAPE_ONES ? lengthOf(value, this.lowBits) : MAX_CODE_BITS;
  }

  @inline write(out: BitWriter, value: i32): void {
    const lowBits = this.lowBits;
    this.follow(value << RICE_MEAN_BITS);
    writeCode(out, value, lowBits);
  }

  /** Writes four values under one parameter, which then follows their mean. */
  @inline writeFour(out: BitWriter, a: i32, b: i32, c: i32, d: i32): void {
    const lowBits = this.lowBits;
    this.follow((a + b + c + d) << (RICE_MEAN_BITS - 2));
    if (lowBits <= SHORT_LOW_BITS && (a | b | c | d) >> lowBits <= SHORT_ONES) {
      const first = lengthOf(a, lowBits);
      const second = first + lengthOf(b, lowBits);
      const third = second + lengthOf(c, lowBits);
      const codes =
        codeOf(a, lowBits) |
        (codeOf(b, lowBits) << first) |
        (codeOf(c, lowBits) << second) |
        (codeOf(d, lowBits) << third);
      out.write(codes, third + lengthOf(d, lowBits));
    } else {
      writeCode(out, a, lowBits);
      writeCode(out, b, lowBits);
      writeCode(out, c, lowBits);
      writeCode(out, d, lowBits);
    }
  }
}
