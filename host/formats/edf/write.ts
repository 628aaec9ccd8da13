// Writes a recording as continuous EDF+, or as BDF+ if its samples need more than 16 bits.

import { joinBytes } from "../../base/bytes.js";
import type { Recording } from "../../base/recording.js";
import type { Warn } from "../signal-file.js";
import { clockOf, FIRST_EDF_YEAR, MONTHS, parseStartTime, twoDigits } from "../start-time.js";
import { fits, greatestCount, oneLine, packFrames, survey, toCounts } from "../writing.js";
import {
  BDF_VERSION,
  FILE_FIELDS,
  type FileFields,
  FRACTION_KEY,
  LEAD_NOTE,
  MISSING_NOTE,
  numberField,
  PART_BYTES,
  SIGNAL_FIELDS,
  type SignalFields,
  UNKNOWN_DATE,
} from "./fields.js";
import type { Note } from "./write-notes.js";
import { planRecords } from "./write-records.js";

export interface EdfOptions {
  readonly countsPerMv: number;
  readonly notes?: readonly Note[];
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

/** EDF+ labels a signal by its type and then its lead. A header takes printable ASCII alone. */
function namesOf(name: string, warn: Warn): Pick<SignalFields, "label" | "transducer"> {
  const ascii = oneLine(name)
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/[^ -~]/gu, "_");
  const whole = `ECG ${ascii.replace(/^E[CK]G[ _-]*/i, "")}`;
  const label = whole.slice(0, SIGNAL_FIELDS.label).trim();
  if (ascii !== name || whole.length > SIGNAL_FIELDS.label)
    warn(`EDF labels are 16 ASCII characters, so "${name}" is "${label}"`);
  return { label, transducer: LEAD_NOTE + ascii };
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
  const frameBytes = (leads.length * bits) / 8;
  const { samples, count, seconds, annotations } = planRecords(
    { rateHz, frameCount, frameBytes },
    notes,
  );
  const [least, greatest] = rangeOf(bits, countsPerMv, peakMv);
  const signals = leads.map(
    (name): Partial<SignalFields> => ({
      ...namesOf(name, warn),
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
