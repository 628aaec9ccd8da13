// What any input may be, set well above real use. A header's claim is checked before it is acted on.

import type { ByteSource } from "../base/bytes.js";
import { InputError } from "../base/errors.js";
import { DAY_SECONDS } from "./start-time.js";

export const MAX_CHANNELS = 1024;
/** Below this a QRS complex is two or three samples. It binds ECG leads alone. */
export const MIN_ECG_RATE_HZ = 50;
export const MAX_RATE_HZ = 128_000;
/** The recorder's clock stops after 49 days. */
const MAX_DAYS = 45;
export const MAX_HEADER_BYTES = 1 << 20;
export const MAX_SEGMENT_HEADER_BYTES = 1 << 24;
/** Of a file that is held whole, and of what it unpacks to. */
const MAX_HELD_BYTES = 1 << 28;
export const MAX_LINE_CHARACTERS = 1 << 16;
/** Of text whose samples run along its rows. */
export const MAX_ROW_CHARACTERS = 1 << 26;
/** Of the samples that a format stores together: an EDF data record or a WFDB frame. */
export const MAX_RECORD_BYTES = 1 << 26;
export const MAX_GAPS = 200_000;

export function checkChannelCount(file: string, count: number, line?: number): void {
  if (count > MAX_CHANNELS)
    throw new InputError(
      file,
      `${count} channels are more than the limit of ${MAX_CHANNELS}`,
      line,
    );
}

export function checkDuration(file: string, seconds: number): void {
  if (seconds <= MAX_DAYS * DAY_SECONDS) return;
  const days = Number((seconds / DAY_SECONDS).toPrecision(3));
  throw new InputError(file, `a duration of ${days} days is more than the limit of ${MAX_DAYS}`);
}

export function checkHeldSize(file: string, bytes: number): void {
  if (bytes <= MAX_HELD_BYTES) return;
  const cause = `it must be held whole, and is over the limit of ${MAX_HELD_BYTES} bytes for that`;
  throw new InputError(file, `${cause}; convert it to EDF or WFDB`);
}

export function readWhole(source: ByteSource): Uint8Array {
  checkHeldSize(source.name, source.size);
  return source.read(0, source.size);
}
