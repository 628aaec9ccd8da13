// The Waveform module of DICOM (PS3.3, C.10.9): 12-lead, general and ambulatory ECG among others.

import type { DataSet } from "dicom-parser";
import type { ByteSource } from "../../base/bytes.js";
import { fieldText } from "../../base/encoding.js";
import { InputError } from "../../base/errors.js";
import { checkChannelCount } from "../limits.js";
import { type NumberType, numberReader, widthOf } from "../numbers.js";
import { endsEarly, type SignalFile, type Warn } from "../signal-file.js";
import { readerOf, secondsOfTrace, type Trace } from "../traces.js";
import { bytesOf, itemsOf, parseDicom } from "./dicom-data-set.js";
import { fileOfStudy, parseTimestamp, standardLead } from "./study.js";

enum Tag {
  StudyDate = "x00080020",
  ContentDate = "x00080023",
  AcquisitionDateTime = "x0008002a",
  StudyTime = "x00080030",
  ContentTime = "x00080033",
  CodeValue = "x00080100",
  CodeMeaning = "x00080104",
  PatientName = "x00100010",
  PatientId = "x00100020",
  GroupOffsetMs = "x00181068",
  ChannelCount = "x003a0005",
  SampleCount = "x003a0010",
  RateHz = "x003a001a",
  GroupLabel = "x003a0020",
  Channels = "x003a0200",
  ChannelLabel = "x003a0203",
  Source = "x003a0208",
  Sensitivity = "x003a0210",
  Unit = "x003a0211",
  Correction = "x003a0212",
  Baseline = "x003a0213",
  OffsetSeconds = "x003a0218",
  Groups = "x54000100",
  Interpretation = "x54001006",
  Padding = "x5400100a",
  Data = "x54001010",
}

const SAMPLE_TYPES: ReadonlyMap<string, NumberType> = new Map([
  ["SB", "Int8"],
  ["UB", "Uint8"],
  ["SS", "Int16"],
  ["US", "Uint16"],
  ["SL", "Int32"],
  ["UL", "Uint32"],
  ["SV", "BigInt64"],
  ["UV", "BigUint64"],
]);
/** SCP-ECG and ISO/IEEE 11073 number the leads alike. */
const LEAD_CODE = /^(?:5\.6\.3-9-|2:)(\d+)$/;
const LEADS_FROM_1 = "I II V1 V2 V3 V4 V5 V6 V7 V2R V3R V4R V5R V6R V7R X Y Z".split(" ");
const LEADS_FROM_61 = "III aVR aVL aVF -aVR V8 V9".split(" ");
const AVERAGED = /median|average|mean|representative|template|beat|complex/i;
/** An averaged beat that is not labelled as one is no longer than this. */
const LONGEST_BEAT_SECONDS = 2;
const MAX_TEXT_BYTES = 256;

function textOf(set: DataSet | undefined, tag: Tag): string {
  return fieldText(bytesOf(set, tag).subarray(0, MAX_TEXT_BYTES));
}

/** Some writers follow their locale. */
function decimalOf(set: DataSet, tag: Tag): number | undefined {
  const value = Number.parseFloat(textOf(set, tag).replace(",", "."));
  return Number.isFinite(value) ? value : undefined;
}

function namingOf(channel: DataSet | undefined, index: number): Pick<Trace, "name" | "isEcg"> {
  const [source] = itemsOf(channel, Tag.Source);
  const meaning = textOf(source, Tag.CodeMeaning);
  const label = textOf(channel, Tag.ChannelLabel);
  const code = Number(LEAD_CODE.exec(textOf(source, Tag.CodeValue))?.[1]);
  const lead =
    LEADS_FROM_1[code - 1] ?? LEADS_FROM_61[code - 61] ?? standardLead(meaning.split(/[,(]/)[0]);
  // Code 0 is an unspecified lead, of which there may be several.
  const name = lead ?? standardLead(label) ?? (label || (code !== 0 && meaning));
  return { name: name || `lead ${index + 1}`, isEcg: code >= 0 || lead !== undefined || undefined };
}

/** A multiplex group: channels of one rate, interleaved. */
function tracesOf(file: string, group: DataSet, isLittleEndian: boolean, warn: Warn): Trace[] {
  const whole = (tag: Tag, type: NumberType): number | undefined => {
    const bytes = bytesOf(group, tag);
    return bytes.length < widthOf(type) ? undefined : numberReader(bytes, type, isLittleEndian)(0);
  };
  const channels = itemsOf(group, Tag.Channels);
  const count = whole(Tag.ChannelCount, "Uint16") ?? channels.length;
  checkChannelCount(file, count);
  const interpretation = textOf(group, Tag.Interpretation) || "SS";
  const type = SAMPLE_TYPES.get(interpretation);
  if (!type) {
    warn(`${file}: left out a waveform whose samples are of the kind "${interpretation}"`);
    return [];
  }
  const rateHz = Math.max(0, decimalOf(group, Tag.RateHz) ?? 0) || undefined;
  const data = bytesOf(group, Tag.Data);
  const held = Math.floor(data.length / widthOf(type) / count);
  const claimed = whole(Tag.SampleCount, "Uint32") || held;
  if (rateHz && held < claimed) warn(endsEarly(file, held / rateHz, claimed / rateHz));
  const countAt = numberReader(data, type, isLittleEndian);
  // Some writers pad with 0, which is a sample like any other.
  const padding = whole(Tag.Padding, type) || undefined;
  const namings = Array.from({ length: count }, (_, index) => namingOf(channels[index], index));
  return namings.map(({ name, isEcg }, index) => {
    const channel = channels[index] ?? group;
    const sensitivity = decimalOf(channel, Tag.Sensitivity);
    const scale = (sensitivity || 1) * (decimalOf(channel, Tag.Correction) || 1);
    const baseline = decimalOf(channel, Tag.Baseline) ?? 0;
    const isRepeat = namings.findIndex((other) => other.name === name) < index;
    return {
      name: isRepeat ? `${name} (${index + 1})` : name,
      isEcg,
      unit: sensitivity ? textOf(itemsOf(channel, Tag.Unit)[0], Tag.CodeValue) : "",
      rateHz,
      startSeconds:
        (decimalOf(group, Tag.GroupOffsetMs) ?? 0) / 1000 +
        (decimalOf(channel, Tag.OffsetSeconds) ?? 0),
      length: Math.min(held, claimed),
      read: readerOf((at) => {
        const sample = countAt(at * count + index);
        return sample === padding ? Number.NaN : sample * scale + baseline;
      }),
    };
  });
}

export function openDicom(source: ByteSource, warn: Warn): SignalFile {
  const { name } = source;
  const { root, isLittleEndian } = parseDicom(source);
  const groups = itemsOf(root, Tag.Groups);
  if (groups.length === 0)
    throw new InputError(
      name,
      "this DICOM file holds no waveform; an image or a PDF of an ECG is not read",
    );
  checkChannelCount(name, groups.length);
  const traces = groups
    .filter((group) => {
      const label = textOf(group, Tag.GroupLabel);
      return /rhythm/i.test(label) || !AVERAGED.test(label);
    })
    .flatMap((group) => tracesOf(name, group, isLittleEndian, warn));
  const strips = traces.filter((trace) => secondsOfTrace(trace) > LONGEST_BEAT_SECONDS);
  const text = (tag: Tag): string => textOf(root, tag);
  const start =
    parseTimestamp(text(Tag.AcquisitionDateTime)) ??
    parseTimestamp(text(Tag.ContentDate) + text(Tag.ContentTime)) ??
    parseTimestamp(text(Tag.StudyDate) + text(Tag.StudyTime));
  const identifiers = [text(Tag.PatientName), text(Tag.PatientId)];
  return fileOfStudy(
    name,
    { kind: "DICOM", traces: strips.length > 0 ? strips : traces, start, identifiers },
    warn,
  );
}
