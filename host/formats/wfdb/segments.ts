// The segments of a WFDB record. An ordinary one has a single segment.

import type { FileStore } from "../../base/bytes.js";
import { InputError } from "../../base/errors.js";
import { MAX_SEGMENT_HEADER_BYTES } from "../limits.js";
import { shiftStartTime } from "../start-time.js";
import { NULL_FORMAT } from "../storage.js";
import { parseHeader, type WfdbHeader, type WfdbSignal } from "./header.js";
import { openBeside } from "./signal.js";

/** The name of a segment that is a gap, and of the file of a signal that has none. */
const NOTHING = "~";

/** Segments of one name share one of these. */
export interface Contents {
  readonly header: WfdbHeader;
  /** What it stores of each of the record's signals. */
  readonly signals: readonly (WfdbSignal | undefined)[];
}

export interface Segment {
  /** Absent for a gap. */
  readonly contents?: Contents;
  readonly frameCount?: number;
}

interface Segmented {
  readonly signals: readonly WfdbSignal[];
  readonly segments: readonly Segment[];
  readonly startTime?: string;
}

function ifStored(signal: WfdbSignal | undefined): WfdbSignal | undefined {
  return signal?.format === NULL_FORMAT || signal?.file === NOTHING ? undefined : signal;
}

/** By name. Each is parsed once, however often it is listed. */
function segmentHeaders(record: WfdbHeader, store: FileStore): Map<string, WfdbHeader> {
  const headers = new Map<string, WfdbHeader>();
  let bytes = 0;
  for (const { name } of record.segments) {
    if (name === NOTHING || headers.has(name)) continue;
    const source = openBeside(record.name, `${name}.hea`, store);
    if (!source) throw new InputError(record.name, `its segment ${name}.hea is missing`);
    bytes += source.size;
    if (bytes > MAX_SEGMENT_HEADER_BYTES) {
      const limit = `the limit of ${MAX_SEGMENT_HEADER_BYTES} bytes`;
      throw new InputError(record.name, `its segments' headers are together over ${limit}`);
    }
    const header = parseHeader(source);
    if (header.segments.length > 0)
      throw new InputError(header.name, "a segment cannot have segments of its own");
    if (header.isRateStated && Math.abs(header.rateHz / record.rateHz - 1) > 1e-6)
      throw new InputError(header.name, `its rate is not its record's ${record.rateHz} Hz`);
    headers.set(name, header);
  }
  return headers;
}

/** The record's own or else that of the first segment that has one, less the time before it. */
function startTimeOf(record: WfdbHeader, headers: Map<string, WfdbHeader>): string | undefined {
  if (record.startTime) return record.startTime;
  let frames = 0;
  for (const { name, frameCount } of record.segments) {
    const startTime = headers.get(name)?.startTime;
    if (startTime) return shiftStartTime(startTime, -frames / record.rateHz);
    frames += frameCount;
  }
  return undefined;
}

/** A first segment of length 0 lists the signals; the others then hold any of them, by name. */
export function segmentsOf(record: WfdbHeader, store: FileStore): Segmented {
  if (record.segments.length === 0) {
    const { signals, frameCount, startTime } = record;
    const contents = { header: record, signals: signals.map(ifStored) };
    return { signals, startTime, segments: [{ contents, frameCount }] };
  }
  const headers = segmentHeaders(record, store);
  const [first] = headers.values();
  if (!first) throw new InputError(record.name, "all of its segments are gaps");
  const hasLayout = record.segments[0].frameCount === 0;
  const contents = new Map<string, Contents>();
  for (const [segment, header] of headers) {
    const unclaimed = [...header.signals];
    const claim = ({ name }: WfdbSignal): WfdbSignal | undefined => {
      const index = hasLayout ? unclaimed.findIndex((other) => other.name === name) : 0;
      return index < 0 ? undefined : unclaimed.splice(index, 1)[0];
    };
    contents.set(segment, { header, signals: first.signals.map(claim).map(ifStored) });
  }
  return {
    signals: first.signals,
    startTime: startTimeOf(record, headers),
    segments: record.segments
      .filter(({ frameCount }) => frameCount !== 0)
      .map(({ name, frameCount }) => ({ contents: contents.get(name), frameCount })),
  };
}
