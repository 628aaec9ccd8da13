// Writes a recording as continuous EDF+, or as BDF+ if its samples need more than 16 bits.

import { joinBytes } from "../../base/bytes.js";
import type { Recording } from "../../base/recording.js";
import type { Warn } from "../signal-file.js";
import { clockOf, FIRST_EDF_YEAR, MONTHS, parseStartTime, twoDigits } from "../start-time.js";
import { fits, greatestCount, oneLine, packFrames, survey, toCounts } from "../writing.js";
import {
  ANNOTATIONS_LABEL,
  BDF_VERSION,
  FILE_FIELDS,
  type FileFields,
  FRACTION_KEY,
  MISSING_NOTE,
  PART_BYTES,
  SIGNAL_FIELDS,
  type SignalFields,
  UNKNOWN_DATE,
} from "./fields.js";
import { type Note, noteSignal } from "./write-notes.js";

export interface EdfOptions {
  readonly countsPerMv: number;
  readonly notes?: readonly Note[];
}

const NUMBER_WIDTH = 8;
/** A record that divides the signal evenly is looked for between these lengths. */
const RECORD_SECONDS = { least: 0.1, greatest: 10 };

function numberField(value: number): string {
  const whole = String(Math.trunc(Math.abs(value))).length + (value < 0 ? 1 : 0);
  return String(Number(value.toFixed(Math.max(0, NUMBER_WIDTH - whole - 1))));
}

/** The samples of a data record: one whose length fits its field, needs no padding, and is near 1 s. */
function recordSamples(rateHz: number, frameCount: number): number {
  const least = Math.ceil(RECORD_SECONDS.least * rateHz);
  const length = Math.ceil(RECORD_SECONDS.greatest * rateHz) - least + 1;
  const costOf = (samples: number): number => {
    const seconds = samples / rateHz;
    const drift = Math.abs(Number(numberField(seconds)) / seconds - 1);
    return 1e15 * drift + (frameCount % samples === 0 ? 0 : 10) + Math.abs(Math.log(seconds));
  };
  let best = least;
  for (let samples = least; samples < least + length; samples++) {
    if (costOf(samples) < costOf(best)) best = samples;
  }
  return best;
}

/** The widest range that holds the peak and whose ends can be written exactly, so no gain is lost. */
function rangeOf(bits: number, countsPerMv: number, peakMv: number): [number, number] {
  const isExact = (count: number): boolean =>
    Math.abs(Number(numberField(count / countsPerMv)) * countsPerMv - count) < 1e-6;
  const greatest = greatestCount(bits);
  const end = (from: number, step: number): number => {
    for (let count = from; Math.abs(count) > peakMv * countsPerMv; count += step)
      if (isExact(count)) return count;
    return from;
  };
  return [end(-greatest - 1, 1), end(greatest, -1)];
}

function fieldBytes<Name extends string>(
  widths: Readonly<Record<Name, number>>,
  records: readonly Partial<Record<Name, string>>[],
): Uint8Array {
  const text = (Object.keys(widths) as Name[])
    .flatMap((name) =>
      records.map((record) => (record[name] ?? "").slice(0, widths[name]).padEnd(widths[name])),
    )
    .join("");
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

/** A header takes printable ASCII alone. */
function labelOf(name: string, warn: Warn): string {
  const ascii = oneLine(name)
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/[^ -~]/gu, "_");
  const short = ascii.slice(0, SIGNAL_FIELDS.label).trim();
  const label = ANNOTATIONS_LABEL.test(short) ? `_${short}` : short;
  if (label !== name) warn(`EDF labels are 16 ASCII characters, so "${name}" is "${label}"`);
  return label;
}

function startFields(startTime: string | undefined): Partial<FileFields> {
  const { date, seconds } = parseStartTime(startTime);
  const { fields, fraction } = clockOf(seconds);
  const isHeld = date && date.year >= FIRST_EDF_YEAR && date.year < FIRST_EDF_YEAR + 100;
  const long = isHeld ? `${twoDigits(date.day)}-${MONTHS[date.month - 1]}-${date.year}` : "X";
  const short = isHeld && [date.day, date.month, date.year % 100].map(twoDigits).join(".");
  return {
    recording: `Startdate ${long} X X holter-wasm ${fraction && `${FRACTION_KEY}0${fraction}`}`,
    startDate: short || UNKNOWN_DATE,
    startTime: fields.map(twoDigits).join("."),
  };
}

export async function* edfBytes(
  recording: Recording,
  { countsPerMv, notes = [] }: EdfOptions,
  warn: Warn,
): AsyncGenerator<Uint8Array> {
  const { rateHz, leads } = recording;
  const { frameCount, peakMv } = await survey(recording);
  const bits = fits(16, peakMv, countsPerMv) ? 16 : 24;
  const kind = bits === 16 ? "EDF" : "BDF";
  if (bits === 24)
    warn(
      `a peak of ${Math.round(peakMv)} mV needs 24 bits, so the file is BDF+, EDF+'s 24-bit form`,
    );
  const samples = recordSamples(rateHz, frameCount);
  const count = Math.ceil(frameCount / samples);
  const seconds = numberField(samples / rateHz);
  const annotations = noteSignal(notes, {
    count,
    seconds: Number(seconds),
    endSeconds: frameCount % samples === 0 ? undefined : (frameCount / samples) * Number(seconds),
  });
  const [least, greatest] = rangeOf(bits, countsPerMv, peakMv);
  const signals = leads.map(
    (name): Partial<SignalFields> => ({
      label: labelOf(name, warn),
      transducer: "ECG electrode",
      unit: "mV",
      physicalMin: numberField(least / countsPerMv),
      physicalMax: numberField(greatest / countsPerMv),
      digitalMin: String(least),
      digitalMax: String(greatest),
      prefiltering: MISSING_NOTE,
      samplesPerRecord: String(samples),
    }),
  );
  signals.push({
    label: `${kind} Annotations`,
    physicalMin: "-1",
    physicalMax: "1",
    digitalMin: String(-greatestCount(bits) - 1),
    digitalMax: String(greatestCount(bits)),
    samplesPerRecord: String((8 * annotations.bytesPerRecord) / bits),
  });
  const file: Partial<FileFields> = {
    version: bits === 16 ? "0" : BDF_VERSION,
    patient: "X X X X",
    ...startFields(recording.startTime),
    headerBytes: String((signals.length + 1) * PART_BYTES),
    reserved: `${kind}+C`,
    recordCount: String(count),
    recordSeconds: seconds,
    signalCount: String(signals.length),
  };
  yield joinBytes([fieldBytes(FILE_FIELDS, [file]), fieldBytes(SIGNAL_FIELDS, signals)]);

  const record = new Int32Array(leads.length * samples);
  const recordParts = (): Uint8Array[] => {
    const counts = record.map((value) => Math.max(value, least));
    record.fill(0);
    return [packFrames([counts], bits), annotations.next()];
  };
  let filled = 0;
  for await (const chunk of recording.chunks()) {
    const counts = chunk.leads.map((lead) => toCounts(lead, countsPerMv, bits));
    const parts: Uint8Array[] = [];
    for (let at = 0; at < counts[0].length; ) {
      const length = Math.min(samples - filled, counts[0].length - at);
      for (const [lead, values] of counts.entries())
        record.set(values.subarray(at, at + length), lead * samples + filled);
      at += length;
      filled = (filled + length) % samples;
      if (filled === 0) parts.push(...recordParts());
    }
    yield joinBytes(parts);
  }
  if (filled > 0) yield joinBytes(recordParts());
}
