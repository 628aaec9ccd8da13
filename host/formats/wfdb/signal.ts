// One signal of a single-segment record, from its file.

import { type ByteSource, type FileStore, viewOf } from "../../base/bytes.js";
import { InputError } from "../../base/errors.js";
import type { Piece, Samples } from "../combine.js";
import { MAX_RECORD_BYTES } from "../limits.js";
import { BLOCK_SAMPLES, type Warn } from "../signal-file.js";
import {
  DIFFERENCE_FORMAT,
  extract,
  FLAC_BITS,
  type Layout,
  STORAGE,
  type Storage,
  samplesIn,
} from "../storage.js";
import { DEFAULT_GAIN, type WfdbHeader, type WfdbSignal } from "./header.js";

export interface StoredSignal {
  readonly file: string;
  /** The frames that the file holds, where that is known before reading. */
  readonly heldFrames?: number;
  /**
   * `frames` frames, missing where the file has none. A compressed file shows that it was cut short
   * only as it is read, and if it `isLast` the signal stops there.
   */
  read(frames: number, isLast: boolean, borrows: boolean): Samples;
}

type Stored = AsyncIterable<Float32Array> | Iterable<Float32Array>;
/** Hears the sum of the next `count` counts. */
type Tally = (sum: number, count: number) => void;

/** A read takes no more than about this many samples of all signals together. */
const READ_SAMPLES = 1 << 20;
/** `fLaC` and the STREAMINFO block, up to its count of samples. */
const FLAC_HEAD_BYTES = 26;

/** A header reaches no file outside its own folder. Old media changed the case of names. */
export function openBeside(header: string, name: string, store: FileStore): ByteSource | undefined {
  const folder = header.replace(/[^/\\]*$/, "");
  const leaves = /^([/\\]|\w:)|(^|[/\\])\.\.[/\\]/.test(name);
  const inside = leaves ? name.replace(/^.*[/\\]/, "") : name;
  return (
    store.open(folder + inside) ??
    store.open(folder + inside.toUpperCase()) ??
    store.open(folder + inside.toLowerCase())
  );
}

function* packed(
  file: ByteSource,
  byteOffset: number,
  storage: Storage,
  layout: Layout,
  { frames, borrows }: { frames: number; borrows: boolean },
  tally?: Tally,
): Generator<Float32Array> {
  const { groupSamples, groupBytes } = storage;
  const { run, stride } = layout;
  const step = Math.ceil(Math.min(BLOCK_SAMPLES / run, READ_SAMPLES / stride));
  // Fresh memory costs more than the unpacking does.
  const bytes = new Uint8Array(
    (Math.ceil((Math.min(step, frames) * stride) / groupSamples) + 1) * groupBytes,
  );
  const room = borrows ? new Float32Array(Math.min(step, frames) * run) : undefined;
  for (let frame = 0; frame < frames; frame += step) {
    const count = Math.min(step, frames - frame);
    const group = Math.floor((frame * stride) / groupSamples);
    const before = (frame * stride) % groupSamples;
    const length = Math.ceil((before + count * stride) / groupSamples) * groupBytes;
    const read = file.read(byteOffset + group * groupBytes, length, bytes);
    const shifted = { ...layout, first: layout.first + before };
    yield extract(read, storage, shifted, count * run, tally, room?.subarray(0, count * run));
  }
}

function* summed(steps: Iterable<Float32Array>, initial: number): Generator<Float32Array> {
  let sum = initial;
  for (const block of steps) {
    for (let at = 0; at < block.length; at++) {
      sum += block[at];
      block[at] = sum;
    }
    yield block;
  }
}

async function* scaled(counts: Stored, layout: Layout, tally: Tally): AsyncGenerator<Float32Array> {
  const { baseline, scale, missing } = layout;
  for await (const block of counts) {
    let sum = 0;
    for (let at = 0; at < block.length; at++) {
      sum = (sum + block[at]) | 0;
      block[at] = block[at] === missing ? Number.NaN : (block[at] - baseline) * scale;
    }
    tally(sum, block.length);
    yield block;
  }
}

/** Drops `skip` samples and keeps `count` of the rest. If they are too few, adds up to `pad`. */
async function* fitted(
  samples: Stored,
  { skip, count, pad }: Record<"skip" | "count" | "pad", number>,
): AsyncGenerator<Piece> {
  let toSkip = skip;
  let left = count;
  for await (const block of samples) {
    const kept = block.subarray(toSkip, toSkip + left);
    toSkip = Math.max(0, toSkip - block.length);
    left -= kept.length;
    yield kept;
    if (left === 0) return;
  }
  yield Math.min(left, pad);
}

/** For one pass. It speaks only once it has heard just the samples that the header counts. */
function checksumTally(header: WfdbHeader, signal: WfdbSignal, warn: Warn): Tally {
  let left = (header.frameCount ?? 0) * signal.samplesPerFrame;
  let rest = signal.checksum;
  return (sum, count) => {
    left -= count;
    rest = (rest - sum) & 0xffff;
    if (left !== 0 || rest === 0 || signal.checksum === 0 || count === 0) return;
    const cause = `the checksum of ${signal.name} is wrong, so ${signal.file} may be damaged or edited`;
    warn(`${header.name}: ${cause}; it was read as it stands`);
  };
}

/** The samples of each channel that the stream says it holds, or 0 if it does not say. */
function flacLength(file: ByteSource, channels: number): number {
  const head = file.read(0, FLAC_HEAD_BYTES);
  if (head.length < FLAC_HEAD_BYTES || String.fromCharCode(...head.subarray(0, 4)) !== "fLaC")
    throw new InputError(file.name, "its header says that it is FLAC, but it is not");
  const held = ((head[20] >> 1) & 7) + 1;
  if (held !== channels)
    throw new InputError(file.name, `it has ${held} channels, but its header lists ${channels}`);
  return (head[21] & 15) * 2 ** 32 + viewOf(head).getUint32(22);
}

/** `factor` converts from the signal's unit to the one that the caller wants. */
export function openSignal(
  header: WfdbHeader,
  signal: WfdbSignal,
  { store, factor, warn }: { store: FileStore; factor: number; warn: Warn },
): StoredSignal {
  const file = openBeside(header.name, signal.file, store);
  if (!file) throw new InputError(header.name, `its signal file ${signal.file} is missing`);
  const group = header.signals.filter((other) => other.file === signal.file);
  if (group.some((other) => other.format !== signal.format))
    throw new InputError(header.name, `the signals of ${signal.file} differ in storage format`);
  const widthOf = (signals: readonly WfdbSignal[]): number =>
    signals.reduce((sum, other) => sum + other.samplesPerFrame, 0);
  const { samplesPerFrame: run, baseline } = signal;
  const stride = widthOf(group);
  if (4 * stride > MAX_RECORD_BYTES)
    throw new InputError(header.name, `a frame is over the limit of ${MAX_RECORD_BYTES} bytes`);
  const storage = STORAGE.get(signal.format);
  const layout: Layout = {
    first: widthOf(group.slice(0, group.indexOf(signal))),
    run,
    stride,
    baseline,
    scale: factor / (signal.gain ?? DEFAULT_GAIN),
    missing: storage?.missing ?? -(2 ** ((FLAC_BITS.get(signal.format) ?? 0) - 1)),
  };
  const { byteOffset } = group[0];
  const skip = signal.skew * run;

  if (storage) {
    const heldFrames = Math.floor(samplesIn(storage, file.size - byteOffset) / stride);
    const values = (wanted: number, borrows: boolean): Stored => {
      const extent = { frames: Math.min(heldFrames, wanted + signal.skew), borrows };
      const tally = checksumTally(header, signal, warn);
      if (signal.format !== DIFFERENCE_FORMAT)
        return packed(file, byteOffset, storage, layout, extent, tally);
      const steps = packed(file, byteOffset, storage, { ...layout, baseline: 0, scale: 1 }, extent);
      return scaled(summed(steps, signal.initialValue), layout, tally);
    };
    return {
      file: file.name,
      heldFrames,
      read: (frames, _, borrows) =>
        fitted(values(frames, borrows), { skip, count: frames * run, pad: Infinity }),
    };
  }

  const length = flacLength(file, group.length);
  async function* counts(source: ByteSource): AsyncGenerator<Float32Array> {
    const { flacCounts } = await import("./flac.js");
    let read = 0;
    for await (const block of flacCounts(source, group.indexOf(signal))) {
      read += block.length;
      yield block;
    }
    const claimed = length || (header.frameCount ?? 0) * run;
    if (read < claimed)
      warn(`${source.name} ends early or is damaged: it gave ${read} of ${claimed} samples`);
  }
  // In these formats the offset counts samples.
  return {
    file: file.name,
    heldFrames: length > 0 ? Math.max(0, Math.floor((length - byteOffset) / run)) : undefined,
    read: (frames, isLast) =>
      fitted(scaled(counts(file), layout, checksumTally(header, signal, warn)), {
        skip: skip + byteOffset,
        count: frames * run,
        pad: isLast ? skip : Infinity,
      }),
  };
}
