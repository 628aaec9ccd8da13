// Writes a recording as an ISHNE file.
// The size field counts one lead's samples. The pacemaker code is 0 if the reading shows none, and
// 1 (type unknown) if the input was too slow to tell the electrodes.

import { viewOf } from "../../base/bytes.js";
import { InputError } from "../../base/errors.js";
import type { Recording } from "../../base/recording.js";
import { bareName } from "../leads.js";
import type { Warn } from "../signal-file.js";
import { clockOf, parseStartTime } from "../start-time.js";
import { fits, greatestCount, oneLine, packFrames, survey, toCounts } from "../writing.js";
import {
  ABSENT,
  checksumOf,
  FIXED_BYTES,
  Field,
  LEAD_LINE,
  LEAD_NAMES,
  MAGIC,
  MAX_ISHNE_LEADS,
  type PacemakerCode,
  START_LINE,
} from "./layout.js";

const BITS = 16;
const UNKNOWN = 0;
/** The header is padded to this, because BioSig misreads a file whose samples begin sooner. */
const PAGE_BYTES = 4096;

/** A modified limb lead, such as MLII, has the code of the lead that it stands for. */
function codeOf(name: string): number {
  const bare = bareName(name).replace(/^ml/, "");
  return Math.max(
    UNKNOWN,
    LEAD_NAMES.findIndex((known) => known.toLowerCase() === bare),
  );
}

function headerOf(
  recording: Recording,
  { frameCount, nanovolts, pacemaker }: Record<"frameCount" | "nanovolts" | "pacemaker", number>,
): Uint8Array {
  const { leads, startTime } = recording;
  const lines = leads.map((name) => LEAD_LINE + oneLine(name));
  if (startTime?.includes(".")) lines.push(START_LINE + startTime);
  const encoder = new TextEncoder();
  const text = encoder.encode(`${lines.join("\n")}\0`);
  const header = new Uint8Array(Math.ceil((FIXED_BYTES + text.length) / PAGE_BYTES) * PAGE_BYTES);
  const view = viewOf(header);
  const shorts = (field: Field, values: readonly number[]): void => {
    for (const [at, value] of values.entries()) view.setInt16(field + 2 * at, value, true);
  };
  const byLead = (value: (name: string) => number): number[] =>
    Array.from({ length: MAX_ISHNE_LEADS }, (_, at) =>
      at < leads.length ? value(leads[at]) : ABSENT,
    );
  const { date, seconds } = parseStartTime(startTime);
  const noDate = [ABSENT, ABSENT, ABSENT];
  const day = date ? [date.day, date.month, date.year] : noDate;
  header.set(encoder.encode(MAGIC));
  header.set(encoder.encode("digital"), Field.RecorderType);
  header.set(text, FIXED_BYTES);
  view.setInt32(Field.VariableBytes, header.length - FIXED_BYTES, true);
  view.setInt32(Field.SampleCount, frameCount, true);
  view.setInt32(Field.VariableOffset, FIXED_BYTES, true);
  view.setInt32(Field.SamplesOffset, header.length, true);
  shorts(Field.Version, [1]);
  shorts(Field.BirthDate, noDate);
  shorts(Field.RecordDate, day);
  // Today's date would make two exports of one card differ.
  shorts(Field.FileDate, day);
  shorts(Field.StartTime, clockOf(seconds).fields);
  shorts(Field.LeadCount, [leads.length]);
  shorts(Field.LeadCodes, byLead(codeOf));
  shorts(
    Field.LeadQualities,
    byLead(() => UNKNOWN),
  );
  shorts(
    Field.NanovoltsPerCount,
    byLead(() => nanovolts),
  );
  shorts(Field.Pacemaker, [pacemaker]);
  shorts(Field.RateHz, [recording.rateHz]);
  view.setUint16(Field.Checksum, checksumOf(header), true);
  return header;
}

export async function* ishneBytes(
  recording: Recording,
  { countsPerMv, pacemaker }: { readonly countsPerMv: number; readonly pacemaker?: PacemakerCode },
  warn: Warn,
): AsyncGenerator<Uint8Array> {
  const greatest = greatestCount(BITS);
  const { name, rateHz } = recording;
  if (!Number.isInteger(rateHz) || rateHz > greatest) {
    const cause = `ISHNE holds whole rates up to ${greatest} Hz, not ${rateHz} Hz`;
    throw new InputError(name, `${cause}; write WFDB or EDF`);
  }
  const { frameCount, peakMv } = await survey(recording);
  let nanovolts = Math.ceil(1e6 / countsPerMv);
  if (!fits(BITS, peakMv, 1e6 / nanovolts)) {
    nanovolts = Math.min(Math.ceil((1e6 * peakMv) / greatest), greatest);
    const cause = `a peak of ${Math.round(peakMv)} mV needs more than ISHNE's 16 bits`;
    warn(`${cause}, so its step is ${nanovolts / 1000} uV; the other formats lose nothing`);
  }
  yield headerOf(recording, { frameCount, nanovolts, pacemaker: pacemaker ?? ABSENT });
  for await (const { leads } of recording.chunks()) {
    const counts = leads.map((lead) => toCounts(lead, 1e6 / nanovolts, BITS));
    yield packFrames(counts, BITS);
  }
}
