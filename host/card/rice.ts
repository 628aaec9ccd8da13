// Reads the firmware's adaptive Rice codes.

import {
  RICE_ESCAPE_BITS,
  RICE_ESCAPE_ONES,
  RICE_FIRST_MEAN,
  RICE_MEAN_BIAS,
  RICE_MEAN_BITS,
  RICE_RATE_SHIFT,
} from "../../assembly/contract/card.js";

export function unzigzag(value: number): number {
  return (value >>> 1) ^ -(value & 1);
}

/** Reads several interleaved streams, each with its own mean. Past the end it reads zeros. */
export class RiceReader {
  private readonly bytes: Uint8Array;
  private readonly means: Int32Array;
  private bit = 0;

  constructor(bytes: Uint8Array, streams: number) {
    this.bytes = bytes;
    this.means = new Int32Array(streams).fill(RICE_FIRST_MEAN);
  }

  /** The next 25 bits or more. */
  private peek(): number {
    const { bytes, bit } = this;
    const at = bit >>> 3;
    return (
      (bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24)) >>>
      (bit & 7)
    );
  }

  /** A plain field of at most 25 bits. */
  bits(count: number): number {
    const value = this.peek() & ((1 << count) - 1);
    this.bit += count;
    return value;
  }

  read(stream: number): number {
    const mean = this.means[stream];
    const lowBits = 31 - Math.clz32(((mean + RICE_MEAN_BIAS) >> RICE_MEAN_BITS) | 1);
    const zeros = ~this.peek() | (1 << RICE_ESCAPE_ONES);
    const ones = 31 - Math.clz32(zeros & -zeros);
    const isEscape = ones === RICE_ESCAPE_ONES;
    this.bit += isEscape ? ones : ones + 1;
    const value = isEscape ? this.bits(RICE_ESCAPE_BITS) : (ones << lowBits) | this.bits(lowBits);
    this.means[stream] = mean + (((value << RICE_MEAN_BITS) - mean) >> RICE_RATE_SHIFT);
    return value;
  }
}
