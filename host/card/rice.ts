// Reads the firmware's adaptive Rice codes.

import * as card from "../../assembly/contract/card.js";

// V8 loads an import at every use, but folds a module's own constant into the code.
const { RICE_ESCAPE_BITS, RICE_ESCAPE_ONES, RICE_FIRST_MEAN } = card;
const { RICE_MEAN_BIAS, RICE_MEAN_BITS, RICE_RATE_SHIFT } = card;

export function unzigzag(value: number): number {
  return (value >>> 1) ^ ((value << 31) >> 31);
}

/** `peek` gives at least this many bits. */
const PEEK_BITS = 25;

function lowBitsOf(mean: number): number {
  return 31 - Math.clz32(((mean + RICE_MEAN_BIAS) >> RICE_MEAN_BITS) | 1);
}

function follow(mean: number, scaledValue: number): number {
  return mean + ((scaledValue - mean) >> RICE_RATE_SHIFT);
}

/** Reads several interleaved streams, each with its own mean. Past the end it reads nonsense. */
export class RiceReader {
  private readonly view: DataView;
  private readonly lastWordAt: number;
  private readonly means: Int32Array;
  private bit = 0;

  /** `body` must lie in its block, as a word read at its end runs on into the checksum. */
  constructor(body: Uint8Array, streams: number) {
    this.view = new DataView(body.buffer, body.byteOffset, body.length + 4);
    this.lastWordAt = body.length;
    this.means = new Int32Array(streams).fill(RICE_FIRST_MEAN);
  }

  private peek(): number {
    return this.view.getInt32(Math.min(this.bit >> 3, this.lastWordAt), true) >> (this.bit & 7);
  }

  /** A plain field of at most `PEEK_BITS`. */
  bits(count: number): number {
    const value = this.peek() & ((1 << count) - 1);
    this.bit += count;
    return value;
  }

  private code(lowBits: number): number {
    const word = this.peek();
    const zeros = ~word | (1 << RICE_ESCAPE_ONES);
    const ones = 31 - Math.clz32(zeros & -zeros);
    if (ones < RICE_ESCAPE_ONES && ones + lowBits < PEEK_BITS) {
      this.bit += ones + 1 + lowBits;
      return (ones << lowBits) | ((word >> (ones + 1)) & ((1 << lowBits) - 1));
    }
    const isEscape = ones === RICE_ESCAPE_ONES;
    this.bit += isEscape ? ones : ones + 1;
    return isEscape ? this.bits(RICE_ESCAPE_BITS) : (ones << lowBits) | this.bits(lowBits);
  }

  /** Reads `count` values, one from each stream in turn. The usual short code is read in place. */
  readInTurn(out: Int32Array, count: number): void {
    const { means, view } = this;
    const streams = means.length;
    const endBit = 8 * this.lastWordAt;
    let bit = this.bit | 0;
    for (let at = 0, stream = 0; at < count; at++) {
      const mean = means[stream];
      const lowBits = lowBitsOf(mean);
      const word = bit < endBit ? view.getInt32(bit >> 3, true) >> (bit & 7) : -1;
      const ones = 31 - Math.clz32(~word & (word + 1));
      let value = (ones << lowBits) | ((word >> (ones + 1)) & ~(-1 << lowBits));
      if (ones >>> 0 < RICE_ESCAPE_ONES && ones + lowBits < PEEK_BITS) {
        bit = (bit + ones + 1 + lowBits) | 0;
      } else {
        this.bit = bit;
        value = this.code(lowBits) | 0;
        bit = this.bit | 0;
      }
      means[stream] = follow(mean, value << RICE_MEAN_BITS);
      out[at] = value;
      if (++stream === streams) stream = 0;
    }
    this.bit = bit;
  }

  /** Reads four signed values that share one parameter. */
  readFour(stream: number, out: Int32Array, first: number): void {
    const lowBits = lowBitsOf(this.means[stream]);
    let sum = 0;
    for (let at = first; at < first + 4; at++) {
      const value = this.code(lowBits);
      sum += value;
      out[at] = unzigzag(value);
    }
    this.means[stream] = follow(this.means[stream], sum << (RICE_MEAN_BITS - 2));
  }
}
