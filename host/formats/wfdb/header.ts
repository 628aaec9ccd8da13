// Parses a WFDB header, as the WFDB Applications Guide's header(5) describes it.

import type { ByteSource } from "../../base/bytes.js";
import { decodeText } from "../../base/encoding.js";
import { InputError } from "../../base/errors.js";
import { checkChannelCount, MAX_HEADER_BYTES, MAX_LINE_CHARACTERS } from "../limits.js";
import { formatStartTime, parseDate, secondsOfClock } from "../start-time.js";

const DEFAULT_RATE_HZ = 250;
export const DEFAULT_GAIN = 200;

const DECIMAL = String.raw`[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?`;
const RATE_FIELD = new RegExp(String.raw`^(${DECIMAL})(?:/${DECIMAL}(?:\(${DECIMAL}\))?)?$`, "i");
const GAIN_FIELD = new RegExp(String.raw`^(${DECIMAL})?(?:\((${DECIMAL})\))?(?:/(.*))?$`, "i");
const FORMAT_FIELD = /^(\d+)(?:x(\d+))?(?::(\d+))?(?:\+(\d+))?$/;
/** Resolution, zero, initial value, checksum and block size stand between the gain and the name. */
const INTEGER_FIELDS = 5;

export interface WfdbSignal {
  readonly file: string;
  readonly format: number;
  readonly samplesPerFrame: number;
  /** The frames by which the file holds it late. */
  readonly skew: number;
  readonly byteOffset: number;
  /** Counts per unit; absent for an uncalibrated signal. */
  readonly gain?: number;
  readonly baseline: number;
  readonly initialValue: number;
  /** The sum of its counts, to 16 bits. Writers that work none out put 0. */
  readonly checksum: number;
  readonly unit: string;
  readonly name: string;
}

export interface WfdbHeader {
  readonly name: string;
  readonly isRateStated: boolean;
  readonly rateHz: number;
  readonly frameCount?: number;
  readonly startTime?: string;
  /** A header lists either signals or segments. */
  readonly signals: readonly WfdbSignal[];
  readonly segments: readonly { readonly name: string; readonly frameCount: number }[];
}

interface Line {
  readonly fields: readonly string[];
  readonly number: number;
}

function linesOf(text: string): Line[] {
  // DOS ended a file with control-Z.
  return text
    .replaceAll("\x1a", "")
    .split(/\r*\n|\r/)
    .map((line, index) => ({ fields: line.trim().split(/\s+/), number: index + 1 }))
    .filter(({ fields }) => fields[0] !== "" && !fields[0].startsWith("#"));
}

/** For a header under another name: a record line, then one that names a file and its format. */
export function looksLikeHeader(text: string): boolean {
  const [record, signal] = linesOf(text).map(({ fields }) => fields.join(" "));
  return /^[\w-]+ \d+( \d|$)/.test(record ?? "") && /^[\w-]+\.[a-z]\w* \d+\b/i.test(signal ?? "");
}

/** The time comes first, but some databases put the date there. Neither is worth refusing for. */
function startTimeOf(fields: readonly string[]): string | undefined {
  const time = fields.find((field) => /^(\d\d?:){0,2}\d\d?(\.\d+)?$/.test(field));
  if (time === undefined) return undefined;
  const seconds = secondsOfClock(time.split(":"));
  return formatStartTime({ date: fields.map(parseDate).find(Boolean), seconds });
}

function parseSignal(file: string, { fields, number }: Line, index: number): WfdbSignal {
  const refuse = (wanted: string, found = ""): InputError =>
    new InputError(file, `expected ${wanted}, not "${found.slice(0, 40)}"`, number);
  const storage = FORMAT_FIELD.exec(fields[1] ?? "");
  if (!storage) throw refuse("a storage format such as 16 or 212 after the file's name", fields[1]);
  const gain = GAIN_FIELD.exec(fields[2] ?? "");
  if (!gain || !Number.isFinite(Number(gain[1] ?? 0) + Number(gain[2] ?? 0)))
    throw refuse("a gain such as 200 or 200(0)/mV", fields[2]);
  const rest = fields.slice(3);
  const firstWord = rest.findIndex((field) => !/^[-+]?\d+(\.0*)?$/.test(field));
  const integers = rest.slice(0, Math.min(firstWord < 0 ? rest.length : firstWord, INTEGER_FIELDS));
  const words = rest.slice(integers.length);
  if (integers.length < INTEGER_FIELDS && /^\W*\d[^a-z]*$/i.test(words[0] ?? ""))
    throw refuse("a whole number", words[0]);
  const [, zero = 0, initialValue = zero, checksum = 0] = integers.map(Number);
  return {
    file: fields[0],
    format: Number(storage[1]),
    samplesPerFrame: Number(storage[2]) || 1,
    skew: Number(storage[3] ?? 0),
    byteOffset: Number(storage[4] ?? 0),
    gain: Number(gain[1]) || undefined,
    baseline: Number(gain[2] ?? zero),
    initialValue,
    checksum,
    unit: gain[3] || "mV",
    name: words.join(" ") || `signal ${index + 1}`,
  };
}

function parseSegment(file: string, { fields, number }: Line): WfdbHeader["segments"][number] {
  if (!/^\d+$/.test(fields[1] ?? ""))
    throw new InputError(file, "expected a segment's name and its length", number);
  return { name: fields[0], frameCount: Number(fields[1]) };
}

export function parseHeader(source: ByteSource): WfdbHeader {
  const { name } = source;
  if (source.size > MAX_HEADER_BYTES)
    throw new InputError(name, `the header is larger than the limit of ${MAX_HEADER_BYTES} bytes`);
  const lines = linesOf(decodeText(source.read(0, source.size)));
  const long = lines.find(({ fields }) => fields.join(" ").length > MAX_LINE_CHARACTERS);
  if (long) {
    const cause = `the line is longer than the limit of ${MAX_LINE_CHARACTERS} characters`;
    throw new InputError(name, cause, long.number);
  }
  const [{ fields, number } = { fields: [], number: 1 }, ...rest] = lines;
  const refuse = (cause: string): InputError => new InputError(name, cause, number);
  const [record = "", signalCount = "", rate, length = "0"] = fields;
  if (!/^\d+$/.test(signalCount))
    throw refuse("expected a record's name and its number of signals");
  if (Number(signalCount) === 0) throw refuse("the record has no signals");
  checkChannelCount(name, Number(signalCount), number);
  const rateHz = rate === undefined ? DEFAULT_RATE_HZ : Number(RATE_FIELD.exec(rate)?.[1]);
  if (!(rateHz > 0 && rateHz < Infinity)) throw refuse(`"${rate}" is not a sampling rate`);
  if (!/^\d+(\.0*)?$/.test(length)) throw refuse(`"${length}" is not a number of samples`);

  const segmentCount = /\/(\d+)$/.exec(record)?.[1];
  const count = Number(segmentCount ?? signalCount);
  if (rest.length < count || count === 0) {
    const things = segmentCount ? "segments" : "signals";
    throw refuse(`${count} ${things} are announced but ${rest.length} described`);
  }
  const described = rest.slice(0, count);
  return {
    name,
    isRateStated: rate !== undefined,
    rateHz,
    frameCount: Number(length) || undefined,
    startTime: startTimeOf(fields.slice(4)),
    signals: segmentCount ? [] : described.map((line, index) => parseSignal(name, line, index)),
    segments: segmentCount ? described.map((line) => parseSegment(name, line)) : [],
  };
}
