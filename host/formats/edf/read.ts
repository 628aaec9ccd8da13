// Streams the signals of an EDF, EDF+ or BDF file.

import type { ByteSource } from "../../base/bytes.js";
import { InputError } from "../../base/errors.js";
import { combine, type Piece } from "../combine.js";
import { checkDuration, MAX_GAPS } from "../limits.js";
import {
  BLOCK_SAMPLES,
  endsEarly,
  type SignalFile,
  secondsText,
  type Warn,
} from "../signal-file.js";
import { formatStartTime } from "../start-time.js";
import { extract, type Layout } from "../storage.js";
import { END_TEXT, TEXT_MARK } from "./fields.js";
import { type EdfHeader, parseEdfHeader } from "./header.js";

/** Data records that follow each other without a gap. */
interface Run {
  readonly firstRecord: number;
  /** From the first sample. */
  readonly seconds: number;
}

const READ_BYTES = 1 << 20;
/** Writers round their onsets, so a smaller step between records is no gap. */
const LEAST_GAP_SECONDS = 0.0015;
const ONSET = String.raw`([-+]\d+(?:\.\d*)?)`;
const RECORD_ONSET = new RegExp(`^${ONSET}`);
const END_ONSET = new RegExp(`\0${ONSET}${TEXT_MARK}${END_TEXT}${TEXT_MARK}`);

/** The annotations of each of `count` data records, as text. */
function* notesOf(
  source: ByteSource,
  { annotations, headerBytes, recordBytes }: EdfHeader,
  first: number,
  count: number,
): Generator<string> {
  if (!annotations) return;
  const decoder = new TextDecoder();
  const step = Math.ceil(READ_BYTES / recordBytes);
  for (let done = 0; done < count; done += step) {
    const length = Math.min(step, count - done) * recordBytes;
    const bytes = source.read(headerBytes + (first + done) * recordBytes, length);
    for (let at = annotations.at; at < bytes.length; at += recordBytes)
      yield decoder.decode(bytes.subarray(at, at + annotations.length));
  }
}

function onsetIn(notes: string | undefined, pattern: RegExp): number {
  return Number(pattern.exec(notes ?? "")?.[1]);
}

function findRuns(source: ByteSource, header: EdfHeader, records: number, warn: Warn): Run[] {
  const runs: Run[] = [{ firstRecord: 0, seconds: 0 }];
  if (!header.isDiscontinuous) return runs;
  if (!header.annotations) warn(`${source.name} is discontinuous, but its records have no times`);
  let origin: number | undefined;
  let record = 0;
  let gapSeconds = 0;
  for (const notes of notesOf(source, header, 0, records)) {
    const onset = onsetIn(notes, RECORD_ONSET);
    if (Number.isNaN(onset))
      throw new InputError(source.name, `data record ${record + 1} does not begin with its time`);
    origin ??= onset;
    const late = onset - origin - gapSeconds - record * header.recordSeconds;
    if (late < -header.recordSeconds / 2) {
      warn(`${source.name}: the times of its data records go back; they are read in file order`);
      origin += late;
    } else if (late > LEAST_GAP_SECONDS) {
      if (runs.push({ firstRecord: record, seconds: onset - origin }) > MAX_GAPS)
        throw new InputError(source.name, `it has more gaps than the limit of ${MAX_GAPS}`);
      gapSeconds += late;
    }
    record++;
  }
  if (runs.length > 1)
    warn(`${source.name} has ${runs.length - 1} gap(s), ${secondsText(gapSeconds)} in all`);
  return runs;
}

/** The whole data records to read, and the samples of a last one that was cut short. */
function countRecords(source: ByteSource, header: EdfHeader, warn: Warn): [number, number] {
  const { recordCount, recordBytes, recordSeconds } = header;
  checkDuration(source.name, (recordCount ?? 0) * recordSeconds);
  const bytes = source.size - header.headerBytes;
  const held = Math.floor(bytes / recordBytes);
  const spareBytes = bytes - Math.min(held, recordCount ?? held) * recordBytes;
  if (recordCount !== undefined && held < recordCount) {
    warn(endsEarly(source.name, held * recordSeconds, recordCount * recordSeconds));
    // Whether a part of a record follows a gap is written at its end, which is lost.
    return [held, header.isDiscontinuous ? 0 : Math.floor(spareBytes / header.storage.groupBytes)];
  }
  if (spareBytes > 0)
    warn(`${source.name}: ignored ${spareBytes} bytes after the last whole data record`);
  return [recordCount ?? held, 0];
}

export function openEdf(source: ByteSource, warn: Warn): SignalFile {
  const header = parseEdfHeader(source);
  const { recordBytes, recordSeconds, start } = header;
  const [records, spareSamples] = countRecords(source, header, warn);
  const runs = findRuns(source, header, records, warn);
  const [firstNotes] = notesOf(source, header, 0, 1);
  const [lastNotes] = notesOf(source, header, Math.max(records - 1, 0), 1);
  // How much of the last record is signal, in records.
  const used = (onsetIn(lastNotes, END_ONSET) - onsetIn(lastNotes, RECORD_ONSET)) / recordSeconds;
  const padding = used > 0 && used < 1 ? 1 - used : 0;
  const startOf = ({ seconds }: Run, { run }: Layout): number =>
    Math.round((seconds / recordSeconds) * run);

  /** `length` is in records, and may end inside one. */
  function* samplesOf(layout: Layout, length: number): Generator<Piece> {
    const step = Math.ceil(Math.min(BLOCK_SAMPLES / layout.run, READ_BYTES / recordBytes));
    let given = 0;
    for (const [index, run] of runs.entries()) {
      const gap = Math.max(0, startOf(run, layout) - given);
      yield gap;
      given += gap;
      const end = runs[index + 1]?.firstRecord ?? length;
      for (let record = run.firstRecord; record < end; record += step) {
        const count = Math.min(step, end - record);
        const at = header.headerBytes + record * recordBytes;
        const bytes = source.read(at, Math.ceil(count) * recordBytes);
        const samples = extract(bytes, header.storage, layout, Math.round(count * layout.run));
        given += samples.length;
        yield samples;
      }
    }
  }

  const firstOnset = onsetIn(firstNotes, RECORD_ONSET) || 0;
  return {
    name: source.name,
    channels: header.signals.map(({ channel }) => channel),
    startTime: start && formatStartTime({ ...start, seconds: start.seconds + firstOnset }),
    select(indexes) {
      const layouts = indexes.map((index) => header.signals[index].layout);
      const parts = layouts.map(({ first, run }) => Math.max(0, spareSamples - first) / run);
      const length = records - padding + Math.min(1, ...parts);
      const fastest = layouts.reduce((a, b) => (b.run > a.run ? b : a));
      const last = runs[runs.length - 1];
      return {
        frameCount: startOf(last, fastest) + Math.round((length - last.firstRecord) * fastest.run),
        blocks: () =>
          combine(
            layouts.map((layout) => ({ rate: layout.run, samples: samplesOf(layout, length) })),
          ),
      };
    },
  };
}
