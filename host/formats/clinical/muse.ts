// The resting ECG that GE's MUSE exports as XML.

import { InputError } from "../../base/errors.js";
import { crc32 } from "../../card/block.js";
import { type NumberType, numberReader, widthOf } from "../numbers.js";
import { endsEarly, type Warn } from "../signal-file.js";
import { parseDate, type StartTime, secondsOfClock } from "../start-time.js";
import { readerOf, type Trace } from "../traces.js";
import { type Study, standardLead } from "./study.js";
import { type Element, findAll, textAt } from "./xml.js";

/** By their size in bytes. */
const SAMPLE_TYPES: Readonly<Record<number, NumberType>> = { 1: "Int8", 2: "Int16", 4: "Int32" };
/** MUSE stores eight leads. The other four are these sums of I and II. */
const LIMB_WEIGHTS = { III: [-1, 1], aVR: [-0.5, -0.5], aVL: [1, -0.5], aVF: [-0.5, 1] };

/** A site's locale may give it a decimal comma. */
function numberAt(element: Element, name: string): number | undefined {
  const value = Number(textAt(element, name)?.replace(",", "."));
  return Number.isFinite(value) ? value : undefined;
}

function dataOf(file: string, lead: Element): Uint8Array {
  try {
    const text = atob(textAt(lead, "WaveFormData") ?? "");
    return new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
  } catch {
    throw new InputError(file, "this lead's <WaveFormData> is not Base64", lead.line);
  }
}

function rateOf(waveform: Element): number | undefined {
  const rate =
    (numberAt(waveform, "SampleBase") ?? 0) * 10 ** (numberAt(waveform, "SampleExponent") ?? 0);
  return rate > 0 && rate < Infinity ? rate : undefined;
}

function traceOf(file: string, lead: Element, rateHz: number | undefined, warn: Warn): Trace {
  const id = (textAt(lead, "LeadID") ?? "lead").slice(0, 40);
  const name = standardLead(id) ?? id;
  const size = numberAt(lead, "LeadSampleSize") ?? 2;
  const type = SAMPLE_TYPES[size];
  if (!type) throw new InputError(file, `samples of ${size} bytes are not read`, lead.line);
  const data = dataOf(file, lead);
  const length = Math.floor(data.length / widthOf(type));
  const claimed = numberAt(lead, "LeadSampleCountTotal") ?? 0;
  if (rateHz && length < claimed)
    warn(endsEarly(`${file}: ${name}`, length / rateHz, claimed / rateHz));
  const countAt = numberReader(data, type, true);
  const step = numberAt(lead, "LeadAmplitudeUnitsPerBit");
  const lateSamples = numberAt(lead, "LeadOffsetFirstSample") ?? 0;
  const crc = numberAt(lead, "LeadDataCRC32");
  const caveats = [
    textAt(lead, "LeadOff") === "TRUE" && "the cart noted that the lead was off",
    // Some writers leave it 0, and some give it a sign.
    crc &&
      crc >>> 0 !== crc32(data, data.length) &&
      "its samples do not match its LeadDataCRC32, so they may be damaged",
  ].filter(Boolean);
  return {
    name,
    unit: step ? (textAt(lead, "LeadAmplitudeUnits") ?? "uV") : "",
    isEcg: true,
    caveat: caveats.length > 0 ? `${name}: ${caveats.join("; ")}` : undefined,
    rateHz,
    startSeconds:
      (numberAt(lead, "LeadTimeOffset") ?? 0) / 1000 || lateSamples / (rateHz ?? Infinity),
    length,
    read: readerOf((at) => countAt(at) * (step || 1)),
  };
}

function limbLeadsOf(stored: readonly Trace[]): Trace[] {
  const [one, two] = ["I", "II"].map((lead) => stored.find(({ name }) => name === lead));
  const shared = ["startSeconds", "length", "rateHz", "unit"] as const;
  if (!one || !two || shared.some((key) => one[key] !== two[key])) return [];
  return Object.entries(LIMB_WEIGHTS)
    .filter(([lead]) => !stored.some(({ name }) => name === lead))
    .map(([name, [ofOne, ofTwo]]) => ({
      ...one,
      name,
      caveat: one.caveat ?? two.caveat,
      read(first, count) {
        const second = two.read(first, count);
        return one.read(first, count).map((value, at) => ofOne * value + ofTwo * second[at]);
      },
    }));
}

/** MUSE writes the month first. */
function startOf(root: Element): StartTime | undefined {
  const [date = "", time = ""] = ["AcquisitionDate", "AcquisitionTime"].map((name) =>
    textAt(root, "TestDemographics", name),
  );
  if (!/^\d\d?:\d\d:\d\d$/.test(time)) return undefined;
  return {
    date: parseDate(date.replace(/^(\d\d?)([-/])(\d\d?)\b/, "$3$2$1")) ?? parseDate(date),
    seconds: secondsOfClock(time.split(":")),
  };
}

export function museStudy(file: string, root: Element, warn: Warn): Study {
  const stored = findAll(root, "Waveform")
    .filter((waveform) => !/median/i.test(textAt(waveform, "WaveformType") ?? ""))
    .flatMap((waveform) => {
      const rateHz = rateOf(waveform);
      return findAll(waveform, "LeadData").map((lead) => traceOf(file, lead, rateHz, warn));
    });
  return {
    kind: "MUSE XML",
    traces: [...stored, ...limbLeadsOf(stored)],
    start: startOf(root),
    identifiers: ["PatientID", "PatientLastName", "PatientFirstName"].map((name) =>
      textAt(root, "PatientDemographics", name),
    ),
  };
}
