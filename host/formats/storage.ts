// How samples are packed in bytes: the formats of WFDB's signal(5), which EDF and ISHNE share.

import { viewOf } from "../base/bytes.js";

export interface Storage {
  /** So many samples are packed in so many bytes. */
  readonly groupSamples: number;
  readonly groupBytes: number;
  /** The whole samples in the first 0, 1, 2 … bytes of a group that the file ends in. */
  readonly partial?: readonly number[];
  /** The value that marks a missing sample. */
  readonly missing: number;
  /** `bytes` begin at a group. */
  sampleAt(bytes: Uint8Array, index: number): number;
}

/** Each sample is the change from the one before. */
export const DIFFERENCE_FORMAT = 8;
/** A signal that is described but not stored. */
export const NULL_FORMAT = 0;
/** The compressed formats, and their bits a sample. */
export const FLAC_BITS: ReadonlyMap<number, number> = new Map([
  [508, 8],
  [516, 16],
  [524, 24],
]);

function plain(groupBytes: number, sampleAt: Storage["sampleAt"]): Storage {
  return { groupSamples: 1, groupBytes, missing: -(2 ** (8 * groupBytes - 1)), sampleAt };
}

function word(bytes: Uint8Array, at: number): number {
  return bytes[at] | (bytes[at + 1] << 8);
}

export const INT_16 = plain(2, (bytes, index) => (word(bytes, 2 * index) << 16) >> 16);
export const INT_24 = plain(
  3,
  (bytes, index) => word(bytes, 3 * index) | ((bytes[3 * index + 2] << 24) >> 8),
);
const INT_32 = plain(
  4,
  (bytes, index) => word(bytes, 4 * index) | (word(bytes, 4 * index + 2) << 16),
);

/** Two 12-bit samples in three bytes; the middle byte holds both high nibbles. */
const PACKED_212: Storage = {
  groupSamples: 2,
  groupBytes: 3,
  partial: [0, 0, 1],
  missing: -2048,
  sampleAt(bytes, index) {
    const at = 3 * (index >> 1);
    const bits = index & 1 ? bytes[at + 2] | ((bytes[at + 1] >> 4) << 8) : word(bytes, at);
    return (bits << 20) >> 20;
  },
};

/** Three 10-bit samples in two words: one in bits 1 to 10 of each, the third in their tops. */
const PACKED_310: Storage = {
  groupSamples: 3,
  groupBytes: 4,
  partial: [0, 0, 1, 1],
  missing: -512,
  sampleAt(bytes, index) {
    const place = index % 3;
    const at = (4 * (index - place)) / 3;
    const bits =
      place < 2
        ? word(bytes, at + 2 * place) >> 1
        : (bytes[at + 1] >> 3) | ((bytes[at + 3] >> 3) << 5);
    return (bits << 22) >> 22;
  },
};

/** Three 10-bit samples from the bottom of a 32-bit word. */
const PACKED_311: Storage = {
  ...PACKED_310,
  partial: [0, 0, 1, 2],
  sampleAt: (bytes, index) =>
    (INT_32.sampleAt(bytes, Math.floor(index / 3)) << (22 - 10 * (index % 3))) >> 22,
};

export const STORAGE: ReadonlyMap<number, Storage> = new Map([
  [DIFFERENCE_FORMAT, { ...plain(1, (bytes, at) => (bytes[at] << 24) >> 24), missing: Number.NaN }],
  [16, INT_16],
  [24, INT_24],
  [32, INT_32],
  [61, plain(2, (bytes, index) => ((bytes[2 * index] << 24) >> 16) | bytes[2 * index + 1])],
  [80, plain(1, (bytes, index) => bytes[index] - 128)],
  [160, plain(2, (bytes, index) => word(bytes, 2 * index) - 32_768)],
  [212, PACKED_212],
  [310, PACKED_310],
  [311, PACKED_311],
]);

export function samplesIn({ groupSamples, groupBytes, partial }: Storage, bytes: number): number {
  if (bytes <= 0) return 0;
  return Math.floor(bytes / groupBytes) * groupSamples + (partial?.[bytes % groupBytes] ?? 0);
}

/** Where a channel's samples lie among the others', and what they mean. */
export interface Layout {
  /** A frame holds `stride` samples, of which the channel has `run` in a row from `first` on. */
  readonly first: number;
  readonly run: number;
  readonly stride: number;
  /** A value is `(count - baseline) * scale`, or absent if the count is `missing`. */
  readonly baseline: number;
  readonly scale: number;
  readonly missing: number;
}

/** Returns the sum of the counts. */
function extractShorts(
  view: DataView,
  { first, stride, baseline, scale, missing }: Layout,
  values: Float32Array,
): number {
  const step = (2 * stride) | 0;
  const mark = missing === (missing | 0) ? missing | 0 : 1 << 16;
  let sum = 0;
  for (let at = 0, from = (2 * first) | 0; at < values.length; at++, from = (from + step) | 0) {
    const sample = view.getInt16(from, true);
    sum = (sum + sample) | 0;
    if (sample === mark) values[at] = Number.NaN;
    else values[at] = (sample - baseline) * scale;
  }
  return sum;
}

/**
 * `count` values of one channel. EDF and ISHNE files are laid out in the same way. `tally` hears the
 * sum of their counts, to 32 bits.
 */
export function extract(
  bytes: Uint8Array,
  { sampleAt }: Storage,
  layout: Layout,
  count: number,
  tally?: (sum: number, count: number) => void,
  values: Float32Array = new Float32Array(count),
): Float32Array {
  const { first, run, stride, baseline, scale, missing } = layout;
  let sum = 0;
  if (
    sampleAt === INT_16.sampleAt &&
    run === 1 &&
    bytes.length >= 2 * (first + (count - 1) * stride + 1)
  ) {
    // The commonest case, which a view reads in a third of the time.
    sum = extractShorts(viewOf(bytes), layout, values);
    tally?.(sum, count);
    return values;
  }
  // With one sample a frame, all the frames are one run, and the inner loop stays long.
  const length = run === 1 ? count : run;
  const step = (run === 1 ? stride : 1) | 0;
  for (let at = 0, start = first; at < count; start += stride) {
    const end = Math.min(at + length, count) | 0;
    for (let from = start | 0; at < end; at++, from = (from + step) | 0) {
      const sample = sampleAt(bytes, from);
      sum = (sum + sample) | 0;
      values[at] = sample === missing ? Number.NaN : (sample - baseline) * scale;
    }
  }
  tally?.(sum, count);
  return values;
}
