// A virtual heart whose waves are cut from LUDB's or MIT-BIH's records, so that a score does not
// rest on the model's own shapes.

import { join } from "node:path";
import { InputError } from "../../../../host/base/errors.js";
import { openFile } from "../../../../host/base/node/files.js";
import { clamp } from "../../../../host/base/numbers.js";
import type { Random } from "../../../../host/base/random.js";
import { readAnnotations } from "../../../../host/formats/wfdb/annotations.js";
import type { LeadName } from "../../../patient/dipole.js";
import { excerpt } from "../../../patient/materials.js";
import { type Complex, MODEL_SHAPES, type Shapes, type Wave } from "../../../patient/waves.js";
import { openInput } from "../../../player/input.js";

export type Database = "ludb" | "mitdb";

/** Records by what their beats stand for. Right bundle branch block looks like pacing of both sides. */
const SOURCES = {
  ludb: {
    conducted: [2, 6, 12, 14, 16, 18, 20, 26, 28, 30, 40, 42, 46, 50, 56, 58, 62, 64],
    paced: [34, 74, 104, 90],
    biventricular: [10, 108, 116],
    ectopic: [24, 44, 10, 108],
  },
  mitdb: {
    conducted: [101, 105, 112, 115, 116, 122, 205, 209, 212, 220, 230, 234],
    paced: [107, 217],
    biventricular: [118, 231],
    ectopic: [119, 200, 221, 233],
  },
} as const;
type Role = keyof (typeof SOURCES)[Database];

/** MIT-BIH marks only R peaks, so its waves are cut at these usual times from them. */
const MIT_BEATS = {
  conducted: { symbols: "N", before: 0.05, after: 0.05, end: 0.42 },
  paced: { symbols: "/", before: 0.035, after: 0.12, end: 0.5 },
  biventricular: { symbols: "R", before: 0.06, after: 0.08, end: 0.46 },
  ectopic: { symbols: "V", before: 0.07, after: 0.09, end: 0.46 },
} as const;
const MIT_P_SECONDS = { onset: 0.23, end: 0.08 };
/** What is left of a real spike lasts this long, and is left out. */
const SPIKE_SECONDS = 0.02;
/** The QRS gives way to the T wave over this long, so that the two can move apart. */
const JOIN_SECONDS = 0.08;
/** Electrodes are placed where a beat is at least this high in some lead, so a lower one is scaled up. */
const LEAST_QRS_MV = 0.7;
const TAPER_SECONDS = 0.012;

/** One real beat. The times are on its record's clock. */
interface Cut {
  readonly p?: readonly [number, number];
  readonly onset: number;
  readonly peak: number;
  readonly qrsEnd: number;
  readonly end: number;
  millivolts(seconds: number, lead: LeadName): number;
}

async function cutBeat(
  folder: string,
  database: Database,
  role: Role,
  leads: readonly LeadName[],
  random: Random,
  isAllowed: (record: string) => boolean,
): Promise<Cut> {
  const paths = SOURCES[database][role].map((name) => join(folder, database, String(name)));
  const path = random.pick(paths.filter(isAllowed));
  const isLudb = database === "ludb";
  const recording = await openInput(path, isLudb ? { leads } : {});
  const { rateHz } = recording;
  const labels = readAnnotations(openFile(`${path}.${isLudb ? "ii" : "atr"}`), rateHz);
  const { symbols, before, after, end } = MIT_BEATS[role];
  const at = (index: number): number => labels[index].seconds;
  const symbolsAt = (first: number, count: number): string =>
    labels
      .slice(first, first + count)
      .map(({ symbol }) => symbol)
      .join("");
  const whole = [...labels.keys()].filter((index) =>
    isLudb
      ? index > 3 && symbolsAt(index, 5) === "N)(t)"
      : labels[index].symbol === symbols &&
        index > 3 &&
        labels[index + 1]?.seconds > at(index) + 0.6,
  );
  if (whole.length === 0) throw new InputError(path, `it has no whole ${role} beat to cut`);
  const index = random.pick(whole.slice(0, 20));
  const peak = at(index);
  const first = Math.round((peak - 0.6) * rateHz);
  const samples = await excerpt(recording, Math.max(first, 0), first + Math.round(1.4 * rateHz));
  const millivolts = (seconds: number, lead: LeadName): number => {
    const row = samples[leads.indexOf(lead)];
    const place = seconds * rateHz - Math.max(first, 0);
    const low = Math.floor(place);
    return row[low] + (row[low + 1] - row[low]) * (place - low);
  };
  if (!isLudb) {
    const p = [peak - MIT_P_SECONDS.onset, peak - MIT_P_SECONDS.end] as const;
    return { p, onset: peak - before, peak, qrsEnd: peak + after, end: peak + end, millivolts };
  }
  // Where a spike is marked as the peak, no onset may be marked before it.
  const onset = symbolsAt(index - 1, 1) === "(" ? at(index - 1) : peak;
  const p =
    symbolsAt(index - 4, 3) === "(p)" ? ([at(index - 4), at(index - 2)] as const) : undefined;
  const rest = { qrsEnd: at(index + 1), end: at(index + 4), millivolts };
  return { p, onset, peak: Math.max(peak, onset + 2 * SPIKE_SECONDS), ...rest };
}

/** The record between two times, brought to zero at both. */
function levelled(cut: Cut, from: number, to: number): Wave["millivolts"] {
  return (seconds, lead) => {
    const [first, last] = [cut.millivolts(from, lead), cut.millivolts(to, lead)];
    const line = first + ((last - first) * seconds) / (to - from);
    const taper = clamp(Math.min(seconds, to - from - seconds) / TAPER_SECONDS, 0, 1);
    return taper * (cut.millivolts(from + seconds, lead) - line);
  };
}

/** The first `blankSeconds` are left flat. */
function complexOf(cut: Cut, leads: readonly LeadName[], blankSeconds = 0): Complex {
  const { onset, peak, qrsEnd, end } = cut;
  const qrsSeconds = qrsEnd - onset;
  const raw: Wave["millivolts"] = (seconds, lead) =>
    clamp((seconds - blankSeconds) / TAPER_SECONDS, 0, 1) *
    (cut.millivolts(onset + seconds, lead) - cut.millivolts(end, lead));
  const heights = leads.flatMap((lead) =>
    Array.from({ length: Math.floor(qrsSeconds * 250) }, (_, at) => Math.abs(raw(at / 250, lead))),
  );
  const gain = Math.max(LEAST_QRS_MV / Math.max(...heights), 1);
  const level: Wave["millivolts"] = (seconds, lead) => gain * raw(seconds, lead);
  const joined = (seconds: number): number => clamp(seconds / JOIN_SECONDS, 0, 1);
  const tSeconds = end - qrsEnd;
  return {
    qrs: {
      lengthSeconds: qrsSeconds + JOIN_SECONDS,
      peakSeconds: peak - onset,
      millivolts: (seconds, lead) => level(seconds, lead) * (1 - joined(seconds - qrsSeconds)),
    },
    qrsSeconds,
    t: {
      lengthSeconds: tSeconds,
      peakSeconds: 0.62 * tSeconds,
      millivolts: (seconds, lead) => level(qrsSeconds + seconds, lead) * joined(seconds),
    },
    tOnsetSeconds: (rr) => Math.max(qrsSeconds + 0.3 * (Math.cbrt(Math.min(rr, 1)) - 1), 0),
  };
}

function pWaveOf(cut: Cut, gain: number): Wave | undefined {
  if (!cut.p) return undefined;
  const [from, to] = cut.p;
  const level = levelled(cut, from, to);
  return {
    lengthSeconds: to - from,
    peakSeconds: (to - from) / 2,
    millivolts: (seconds, lead) => gain * level(seconds, lead),
  };
}

/** `folder` holds the databases. MIT-BIH's two signals stand for `leads`, whatever they are named. */
export async function realShapes(
  folder: string,
  database: Database,
  leads: readonly LeadName[],
  random: Random,
  isAllowed: (record: string) => boolean = () => true,
): Promise<Shapes> {
  const cut = (role: Role): Promise<Cut> =>
    cutBeat(folder, database, role, leads, random, isAllowed);
  const [own, other] = [await cut("conducted"), await cut("conducted")];
  const { atrial, ventricular } = MODEL_SHAPES;
  const sinus = pWaveOf(own, 1) ?? pWaveOf(other, 1) ?? atrial.sinus;
  return {
    atrial: {
      ...atrial,
      sinus,
      paced: pWaveOf(other, 1) ?? sinus,
      retrograde: pWaveOf(own, -1) ?? atrial.retrograde,
    },
    ventricular: {
      ...ventricular,
      conducted: complexOf(own, leads),
      paced: complexOf(await cut("paced"), leads, SPIKE_SECONDS),
      biventricular: complexOf(await cut("biventricular"), leads),
      left: complexOf(await cut("ectopic"), leads),
      right: complexOf(await cut("ectopic"), leads),
    },
  };
}
