// Parses the header of an EDF, EDF+ or BDF file.

import type { ByteSource } from "../../base/bytes.js";
import { fieldText } from "../../base/encoding.js";
import { InputError } from "../../base/errors.js";
import { checkChannelCount, MAX_RECORD_BYTES } from "../limits.js";
import type { Channel } from "../signal-file.js";
import { parseDate, type StartTime, secondsOfClock } from "../start-time.js";
import { INT_16, INT_24, type Layout, type Storage } from "../storage.js";
import {
  ANNOTATIONS_LABEL,
  FILE_FIELDS,
  type FileFields,
  FRACTION_KEY,
  LEAD_NOTE,
  MISSING_NOTE,
  PART_BYTES,
  SIGNAL_FIELDS,
  type SignalFields,
  UNKNOWN_DATE,
} from "./fields.js";

export interface EdfHeader {
  readonly storage: Storage;
  readonly headerBytes: number;
  readonly recordBytes: number;
  readonly recordSeconds: number;
  /** Absent if the recorder never came back to write it. */
  readonly recordCount?: number;
  readonly isDiscontinuous: boolean;
  readonly start?: StartTime;
  readonly signals: readonly { readonly channel: Channel; readonly layout: Layout }[];
  /** The bytes of a data record that begin with its time. */
  readonly annotations?: { readonly at: number; readonly length: number };
}

function readFields<Name extends string>(
  bytes: Uint8Array,
  widths: Readonly<Record<Name, number>>,
  count: number,
): Record<Name, string>[] {
  return Array.from({ length: count }, (_, index) => {
    let start = 0;
    const entries = Object.entries<number>(widths).map(([name, width]) => {
      const at = start + index * width;
      start += count * width;
      return [name, fieldText(bytes.subarray(at, at + width))];
    });
    return Object.fromEntries(entries);
  });
}

/** Some writers follow their locale. */
function numberOf(field: string): number {
  const value = field === "" ? Number.NaN : Number(field.replace(",", "."));
  return Number.isFinite(value) ? value : Number.NaN;
}

function startOf({ recording, startDate, startTime }: FileFields): StartTime | undefined {
  const time = /^(\d\d?)\D+(\d\d?)\D+(\d\d?)$/.exec(startTime)?.slice(1).map(Number);
  if (!time || time[0] > 23 || time[1] > 59 || time[2] > 60) return undefined;
  const long = /^Startdate (\S+)/.exec(recording)?.[1] ?? "";
  const short = startDate === UNKNOWN_DATE ? "" : startDate.replace(/\D+/g, ".");
  return {
    date: parseDate(long) ?? parseDate(short),
    seconds: secondsOfClock(time) + (Number(recording.split(FRACTION_KEY)[1]) || 0),
  };
}

function signalOf(
  fields: SignalFields,
  place: Pick<Layout, "first" | "run" | "stride">,
  { storage, recordSeconds, index }: { storage: Storage; recordSeconds: number; index: number },
): EdfHeader["signals"][number] {
  const { physicalMin, physicalMax, digitalMin, digitalMax } = fields;
  const [low, high, least, greatest] = [physicalMin, physicalMax, digitalMin, digitalMax].map(
    numberOf,
  );
  const scale = (high - low) / (greatest - least);
  let fault: string | undefined;
  if (place.run === 0) fault = "it has no samples";
  else if (scale === 0 || !Number.isFinite(scale))
    fault = `its range, "${digitalMin}" to "${digitalMax}" for "${physicalMin}" to "${physicalMax}", gives no scale`;
  // Converters from WFDB keep its missing value, which then lies below the stated range.
  const inherited = storage.missing < least - 1 ? storage.missing : Number.NaN;
  const ownName =
    fields.transducer.startsWith(LEAD_NOTE) && fields.transducer.slice(LEAD_NOTE.length);
  return {
    channel: {
      name: ownName || fields.label || `signal ${index + 1}`,
      aliases: [fields.label],
      unit: fields.unit,
      rateHz: Number((place.run / recordSeconds).toPrecision(12)),
      isEcg: /\bE[CK]G\b/i.test(fields.transducer) || undefined,
      fault,
    },
    layout: {
      ...place,
      scale,
      // Rounding keeps a baseline that is a whole count from turning zeros into 1e-14.
      baseline: Math.round((least - low / scale) * 1e6) / 1e6,
      missing: fields.prefiltering.includes(MISSING_NOTE) ? least : inherited,
    },
  };
}

export function parseEdfHeader(source: ByteSource): EdfHeader {
  const refuse = (cause: string): InputError => new InputError(source.name, cause);
  const part = (at: number, length: number): Uint8Array => {
    const bytes = source.read(at, length);
    if (bytes.length < length) throw refuse("the file ends inside its EDF header");
    return bytes;
  };
  const start = part(0, PART_BYTES);
  const [file] = readFields(start, FILE_FIELDS, 1);
  const count = numberOf(file.signalCount);
  if (!Number.isInteger(count) || count < 1)
    throw refuse(`the EDF header's number of signals is "${file.signalCount}"`);
  checkChannelCount(source.name, count);
  const all = readFields(part(PART_BYTES, count * PART_BYTES), SIGNAL_FIELDS, count);
  const storage = start[0] === 0xff ? INT_24 : INT_16;

  let stride = 0;
  const placed = all.map((fields) => {
    const run = numberOf(fields.samplesPerRecord);
    if (!Number.isInteger(run) || run < 0)
      throw refuse(`the samples a record of ${fields.label} are "${fields.samplesPerRecord}"`);
    stride += run;
    return { fields, first: stride - run, run, isNotes: ANNOTATIONS_LABEL.test(fields.label) };
  });
  const width = storage.groupBytes;
  if (stride * width > MAX_RECORD_BYTES)
    throw refuse(`a data record is larger than the limit of ${MAX_RECORD_BYTES} bytes`);
  const signals = placed.filter(({ isNotes }) => !isNotes);
  if (signals.length === 0 || stride === 0)
    throw refuse("the file holds no signals, at most annotations");
  const recordSeconds = numberOf(file.recordSeconds);
  if (!(recordSeconds > 0))
    throw refuse(`the duration of a data record is "${file.recordSeconds}"`);
  const notes = placed.find(({ isNotes }) => isNotes);
  const recordCount = numberOf(file.recordCount);
  return {
    storage,
    headerBytes: (count + 1) * PART_BYTES,
    recordBytes: stride * width,
    recordSeconds,
    recordCount: recordCount >= 1 ? Math.floor(recordCount) : undefined,
    isDiscontinuous: /^[EB]DF\+D/.test(file.reserved),
    start: startOf(file),
    signals: signals.map(({ fields, first, run }, index) =>
      signalOf(fields, { first, run, stride }, { storage, recordSeconds, index }),
    ),
    annotations: notes && { at: notes.first * width, length: notes.run * width },
  };
}
