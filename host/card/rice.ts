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

  private code(stream: number): number {
    const lowBits = 31 - Math.clz32(((this.means[stream] + RICE_MEAN_BIAS) >> RICE_MEAN_BITS) | 1);
    const zeros = ~this.peek() | (1 << RICE_ESCAPE_ONES);
    const ones = 31 - Math.clz32(zeros & -zeros);
    const isEscape = ones === RICE_ESCAPE_ONES;
    this.bit += isEscape ? ones : ones + 1;
    return isEscape ? this.bits(RICE_ESCAPE_BITS) : (ones << lowBits) | this.bits(lowBits);
  }

  private follow(stream: number, scaledValue: number): void {
    this.means[stream] += (scaledValue - this.means[stream]) >> RICE_RATE_SHIFT;
  }

  read(stream: number): number {
    const value = this.code(stream);
    this.follow(stream, value << RICE_MEAN_BITS);
    return value;
  }

  /** Reads four signed values that share one parameter. */
  readFour(stream: number, out: Int32Array, first: number): void {
    let sum = 0;
    for (let at = first; at < first + 4; at++) {
      const value = this.code(stream);
      sum += value;
      out[at] = unzigzag(value);
    }
    this.follow(stream, sum << (RICE_MEAN_BITS - 2));
  }
}
