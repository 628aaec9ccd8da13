// Streams the leads of an ISHNE file.

import { type ByteSource, viewOf } from "../../base/bytes.js";
import { fieldText } from "../../base/encoding.js";
import { InputError } from "../../base/errors.js";
import { checkDuration, MAX_HEADER_BYTES } from "../limits.js";
import { BLOCK_SAMPLES, endsEarly, type SignalFile, type Warn } from "../signal-file.js";
import { formatStartTime, parseStartTime, secondsOfClock } from "../start-time.js";
import { extract, INT_16 } from "../storage.js";
import {
  checksumOf,
  FIXED_BYTES,
  Field,
  LEAD_LINE,
  LEAD_NAMES,
  MAX_ISHNE_LEADS,
  START_LINE,
} from "./layout.js";

/** The header with its variable block, up to the first sample. */
function readHeader(source: ByteSource, warn: Warn): Uint8Array {
  const cut = new InputError(source.name, "the file ends inside its ISHNE header");
  if (source.size < FIXED_BYTES) throw cut;
  const fixed = viewOf(source.read(0, FIXED_BYTES));
  const offset = fixed.getUint32(Field.SamplesOffset, true);
  const size =
    offset >= FIXED_BYTES ? offset : FIXED_BYTES + fixed.getUint32(Field.VariableBytes, true);
  if (size > MAX_HEADER_BYTES) {
    const cause = `a header of ${size} bytes is larger than the limit of ${MAX_HEADER_BYTES}`;
    throw new InputError(source.name, cause);
  }
  if (size > source.size) throw cut;
  const header = source.read(0, size);
  // Writers leave the checksum at 0, or store it in either order of bytes.
  const stored = [true, false].map((isLittle) => fixed.getUint16(Field.Checksum, isLittle));
  if (stored[0] !== 0 && !stored.includes(checksumOf(header)))
    warn(`${source.name}: the header's checksum (CRC) is wrong; it was read as it stands`);
  return header;
}

/** Some writers count the samples of one lead, some those of all, and some none. */
function countFrames(
  file: string,
  { claimed, held, leads, rateHz }: Record<"claimed" | "held" | "leads" | "rateHz", number>,
  warn: Warn,
): number {
  const heldFrames = Math.floor(held / leads);
  if (claimed <= 0 || claimed === heldFrames || claimed === heldFrames * leads) return heldFrames;
  if (claimed < heldFrames) {
    warn(`${file}: ignored ${held - claimed * leads} samples after those that the header counts`);
    return claimed;
  }
  checkDuration(file, claimed / leads / rateHz);
  const early = endsEarly(file, heldFrames / rateHz, claimed / rateHz);
  warn(leads > 1 ? `${early}, if its header counts the samples of one lead` : early);
  return heldFrames;
}

export function openIshne(source: ByteSource, warn: Warn): SignalFile {
  const header = readHeader(source, warn);
  const view = viewOf(header);
  const shorts = (field: Field, length: number): number[] =>
    Array.from({ length }, (_, at) => view.getInt16(field + 2 * at, true));
  const [leads] = shorts(Field.LeadCount, 1);
  if (leads < 1 || leads > MAX_ISHNE_LEADS)
    throw new InputError(
      source.name,
      `it claims ${leads} leads; ISHNE has 1 to ${MAX_ISHNE_LEADS}`,
    );
  const [rateHz] = shorts(Field.RateHz, 1);
  if (rateHz <= 0) throw new InputError(source.name, `its sampling rate is ${rateHz} Hz`);
  const claimed = view.getInt32(Field.SampleCount, true);
  const held = Math.floor((source.size - header.length) / 2);
  const frameCount = countFrames(source.name, { claimed, held, leads, rateHz }, warn);

  const lines = fieldText(header.subarray(FIXED_BYTES)).split("\n");
  const noted = (key: string): string[] =>
    lines.filter((line) => line.startsWith(key)).map((line) => line.slice(key.length));
  const [day, month, year] = shorts(Field.RecordDate, 3);
  const time = shorts(Field.StartTime, 3);
  const seconds = time.some((part) => part < 0) ? Number.NaN : secondsOfClock(time);
  const [exactStart] = noted(START_LINE);
  const nanovolts = shorts(Field.NanovoltsPerCount, leads);
  return {
    name: source.name,
    startTime: formatStartTime(
      exactStart ? parseStartTime(exactStart) : { date: { year, month, day }, seconds },
    ),
    channels: shorts(Field.LeadCodes, leads).map((code, lead) => ({
      name: noted(LEAD_LINE)[lead] || LEAD_NAMES[code] || `lead ${lead + 1}`,
      unit: nanovolts[lead] > 0 ? "mV" : "",
      rateHz,
      isEcg: true,
    })),
    select: (indexes) => ({
      frameCount,
      *blocks() {
        for (let frame = 0; frame < frameCount; frame += BLOCK_SAMPLES) {
          const count = Math.min(BLOCK_SAMPLES, frameCount - frame);
          const bytes = source.read(header.length + 2 * leads * frame, 2 * leads * count);
          yield indexes.map((first) => {
            const scale = nanovolts[first] > 0 ? nanovolts[first] / 1e6 : 1;
            const { missing } = INT_16;
            const layout = { first, run: 1, stride: leads, baseline: 0, scale, missing };
            return extract(bytes, INT_16, layout, count);
          });
        }
      },
    }),
  };
}
