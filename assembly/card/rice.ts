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

/** Appends bits to zeroed memory. It may touch, without changing, three bytes past its last bit. */
@unmanaged
export class BitWriter {
  private bytes: usize;
  bitCount: i32;

  begin(bytes: Bytes): void {
    this.bytes = changetype<usize>(bytes);
    this.bitCount = 0;
  }

  /** `value` has at most `bits` bits, and `bits` is at most 25. */
  @inline write(value: i32, bits: i32): void {
    const at = this.bytes + (this.bitCount >>> 3);
    store<u32>(at, load<u32>(at, 0, 1) | (value << (this.bitCount & 7)), 0, 1);
    this.bitCount += bits;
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

  /** The length of the code that `write` would give. */
  measure(value: i32): i32 {
    const ones = value >> this.lowBits;
    return ones < RICE_ESCAPE_ONES ? ones + 1 + this.lowBits : MAX_CODE_BITS;
  }

  write(out: BitWriter, value: i32): void {
    const lowBits = this.lowBits;
    const ones = value >> lowBits;
    if (ones < RICE_ESCAPE_ONES) {
      out.write((1 << ones) - 1, ones + 1);
      out.write(value & ((1 << lowBits) - 1), lowBits);
    } else {
      out.write((1 << RICE_ESCAPE_ONES) - 1, RICE_ESCAPE_ONES);
      out.write(value, RICE_ESCAPE_BITS);
    }
    this.mean += ((value << RICE_MEAN_BITS) - this.mean) >> RICE_RATE_SHIFT;
  }
}
