// WFDB's storage formats, as signal(5) describes them.

export interface Storage {
  readonly bitsPerSample: number;
  /** The value that marks a missing sample. */
  readonly missing: number;
  /** Fills `out` from `bytes`, which begin at an even sample. */
  decode(bytes: Uint8Array, out: Int32Array): void;
}

function littleEndian(byteCount: number): Storage {
  const spareBits = 32 - 8 * byteCount;
  return {
    bitsPerSample: 8 * byteCount,
    missing: -(2 ** (8 * byteCount - 1)),
    decode(bytes, out) {
      for (let at = 0; at < out.length; at++) {
        let value = 0;
        for (let byte = 0; byte < byteCount; byte++)
          value |= bytes[at * byteCount + byte] << (8 * byte);
        out[at] = (value << spareBits) >> spareBits;
      }
    },
  };
}

/** Two 12-bit samples in three bytes; the middle byte holds both high nibbles. */
const PACKED_212: Storage = {
  bitsPerSample: 12,
  missing: -2048,
  decode(bytes, out) {
    for (let at = 0, from = 0; at < out.length; at += 2, from += 3) {
      out[at] = ((bytes[from] | (bytes[from + 1] << 8)) << 20) >> 20;
      out[at + 1] = ((bytes[from + 2] | ((bytes[from + 1] & 0xf0) << 4)) << 20) >> 20;
    }
  },
};

export const STORAGE: ReadonlyMap<number, Storage> = new Map([
  [16, littleEndian(2)],
  [24, littleEndian(3)],
  [32, littleEndian(4)],
  [212, PACKED_212],
]);
