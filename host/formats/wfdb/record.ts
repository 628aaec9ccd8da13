// A WFDB record. An ordinary one is read as a multi-segment record with a single segment.

import type { ByteSource, FileStore } from "../../base/bytes.js";
import { InputError } from "../../base/errors.js";
import { combine } from "../combine.js";
import { checkDuration } from "../limits.js";
import {
  type Channel,
  endsEarly,
  missingSamples,
  type SignalFile,
  type Warn,
} from "../signal-file.js";
import { FLAC_BITS, NULL_FORMAT, STORAGE } from "../storage.js";
import { millivoltsPer } from "../units.js";
import { DEFAULT_GAIN, parseHeader, type WfdbHeader, type WfdbSignal } from "./header.js";
import { openBeside, openSignal, type StoredSignal } from "./signal.js";

/** The name of a segment that is a gap, and of the file of a signal that has none. */
const NOTHING = "~";

interface Segment {
  /** Absent for a gap. */
  readonly header?: WfdbHeader;
  readonly frameCount?: number;
  /** What it stores of each of the record's signals. */
  readonly signals: readonly (WfdbSignal | undefined)[];
}

function ifStored(signal: WfdbSignal | undefined): WfdbSignal | undefined {
  return signal?.format === NULL_FORMAT || signal?.file === NOTHING ? undefined : signal;
}

function segmentHeader(record: WfdbHeader, name: string, store: FileStore): WfdbHeader | undefined {
  if (name === NOTHING) return undefined;
  const source = openBeside(record.name, `${name}.hea`, store);
  if (!source) throw new InputError(record.name, `its segment ${name}.hea is missing`);
  const header = parseHeader(source);
  if (header.segments.length > 0)
    throw new InputError(header.name, "a segment cannot have segments of its own");
  if (header.isRateStated && Math.abs(header.rateHz / record.rateHz - 1) > 1e-6)
    throw new InputError(header.name, `its rate is not its record's ${record.rateHz} Hz`);
  return header;
}

/** A first segment of length 0 lists the signals; the others then hold any of them, by name. */
function segmentsOf(
  record: WfdbHeader,
  store: FileStore,
): { signals: readonly WfdbSignal[]; segments: Segment[] } {
  if (record.segments.length === 0) {
    const { signals, frameCount } = record;
    return { signals, segments: [{ header: record, frameCount, signals: signals.map(ifStored) }] };
  }
  const headers = record.segments.map(({ name }) => segmentHeader(record, name, store));
  const signals = headers.find(Boolean)?.signals;
  if (!signals) throw new InputError(record.name, "all of its segments are gaps");
  const hasLayout = record.segments[0].frameCount === 0;
  const segments = record.segments.map(({ frameCount }, at): Segment => {
    const unclaimed = [...(headers[at]?.signals ?? [])];
    const claim = ({ name }: WfdbSignal): WfdbSignal | undefined => {
      const index = hasLayout ? unclaimed.findIndex((other) => other.name === name) : 0;
      return index < 0 ? undefined : unclaimed.splice(index, 1)[0];
    };
    return { header: headers[at], frameCount, signals: signals.map(claim).map(ifStored) };
  });
  return { signals, segments: segments.filter(({ frameCount }) => frameCount !== 0) };
}

/** `parts` are the signal as each segment stores it. */
function channelOf(signal: WfdbSignal, parts: readonly WfdbSignal[], frameRateHz: number): Channel {
  const { name } = signal;
  const { unit, samplesPerFrame } = parts[0] ?? signal;
  const strange = parts.find(({ format }) => !STORAGE.has(format) && !FLAC_BITS.has(format));
  let fault: string | undefined;
  if (parts.length === 0) fault = "the record stores no samples of it";
  else if (strange) fault = `WFDB has no storage format ${strange.format}`;
  else if (parts.some((part) => part.samplesPerFrame !== samplesPerFrame))
    fault = "its rate changes from one segment to another";
  const caveat = parts.some(({ gain }) => gain === undefined)
    ? `${name}: the header gives no gain; assumed ${DEFAULT_GAIN} counts to the ${unit} (see --unit)`
    : undefined;
  return { name, unit, rateHz: frameRateHz * samplesPerFrame, fault, caveat };
}

export function openWfdb(source: ByteSource, store: FileStore, warn: Warn): SignalFile {
  const record = parseHeader(source);
  const { rateHz } = record;
  const listedFrames = record.segments.reduce((sum, { frameCount }) => sum + frameCount, 0);
  checkDuration(record.name, Math.max(record.frameCount ?? 0, listedFrames) / rateHz);
  if (!record.isRateStated)
    warn(`${record.name} states no rate; assumed WFDB's ${rateHz} Hz (set it with --rate)`);
  const { signals, segments } = segmentsOf(record, store);
  const partsOf = (index: number): WfdbSignal[] =>
    segments.flatMap((segment) => segment.signals[index] ?? []);
  const channels = signals.map((signal, index) => channelOf(signal, partsOf(index), rateHz));

  const open = ({ header, signals }: Segment, index: number): StoredSignal | undefined => {
    const signal = signals[index];
    if (!header || !signal) return undefined;
    const ratio = Number(millivoltsPer(signal.unit)) / Number(millivoltsPer(channels[index].unit));
    return openSignal(header, signal, { store, factor: ratio || 1, warn });
  };

  /** The last segment ends with its longest file. Any other keeps its length, to keep the time. */
  const framesOf = (segment: Segment, stored: readonly StoredSignal[]): number => {
    const claimed = segment.frameCount;
    const held = stored.map(({ heldFrames }) => heldFrames ?? claimed ?? Infinity);
    for (const [at, { file }] of stored.entries()) {
      if (claimed && held[at] < claimed) warn(endsEarly(file, held[at] / rateHz, claimed / rateHz));
    }
    if (segment !== segments.at(-1) || held.length === 0) return claimed ?? 0;
    return Math.min(claimed ?? Infinity, Math.max(...held));
  };

  return {
    name: source.name.replace(/\.hea$/i, ""),
    channels,
    startTime: record.startTime,
    frameRateHz: rateHz,
    select(indexes) {
      const widths = indexes.map((index) => partsOf(index)[0].samplesPerFrame);
      const plan = segments.map((segment) => {
        const stored = indexes.map((index) => open(segment, index));
        const frames = framesOf(
          segment,
          stored.flatMap((signal) => signal ?? []),
        );
        return { stored, frames };
      });
      async function* samplesOf(lead: number): AsyncGenerator<Float32Array> {
        for (const [at, { stored, frames }] of plan.entries()) {
          const isLast = at === plan.length - 1;
          yield* stored[lead]?.read(frames, isLast) ?? missingSamples(frames * widths[lead]);
        }
      }
      const total = plan.reduce((sum, { frames }) => sum + frames, 0);
      return {
        frameCount: total === Infinity ? undefined : total * Math.max(...widths),
        blocks: () => combine(widths.map((rate, lead) => ({ rate, samples: samplesOf(lead) }))),
      };
    },
  };
}
