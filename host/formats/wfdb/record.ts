// Streams the signals of a WFDB record, from one segment to the next.

import type { ByteSource, FileStore } from "../../base/bytes.js";
import { combine, type Piece } from "../combine.js";
import { checkDuration } from "../limits.js";
import { type Channel, endsEarly, type SignalFile, type Warn } from "../signal-file.js";
import { FLAC_BITS, STORAGE } from "../storage.js";
import { millivoltsPer } from "../units.js";
import { DEFAULT_GAIN, parseHeader, type WfdbSignal } from "./header.js";
import { type Contents, type Segment, segmentsOf } from "./segments.js";
import { openSignal, type StoredSignal } from "./signal.js";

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
  const { signals, segments, startTime } = segmentsOf(record, store);
  const distinct = [...new Set(segments.flatMap(({ contents }) => contents ?? []))];
  const partsOf = (index: number): WfdbSignal[] =>
    distinct.flatMap((contents) => contents.signals[index] ?? []);
  const channels = signals.map((signal, index) => channelOf(signal, partsOf(index), rateHz));

  const open = ({ header, signals }: Contents, index: number): StoredSignal | undefined => {
    const signal = signals[index];
    if (!signal) return undefined;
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
    startTime,
    frameRateHz: rateHz,
    select(indexes) {
      const widths = indexes.map((index) => partsOf(index)[0].samplesPerFrame);
      const opened = new Map(
        distinct.map((contents) => [contents, indexes.map((index) => open(contents, index))]),
      );
      const plan = segments.map((segment) => {
        const stored = (segment.contents && opened.get(segment.contents)) ?? [];
        const frames = framesOf(
          segment,
          stored.flatMap((signal) => signal ?? []),
        );
        return { stored, frames };
      });
      async function* samplesOf(lead: number, borrows: boolean): AsyncGenerator<Piece> {
        for (const [at, { stored, frames }] of plan.entries()) {
          const isLast = at === plan.length - 1;
          yield* stored[lead]?.read(frames, isLast, borrows) ?? [frames * widths[lead]];
        }
      }
      const total = plan.reduce((sum, { frames }) => sum + frames, 0);
      return {
        frameCount: total === Infinity ? undefined : total * Math.max(...widths),
        blocks: (borrows = false) =>
          combine(widths.map((rate, lead) => ({ rate, samples: samplesOf(lead, borrows) }))),
      };
    },
  };
}
