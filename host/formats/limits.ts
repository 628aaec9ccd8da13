// What any input may be, set well above real use. A header's claim is checked before it is acted on.

import { InputError } from "../base/errors.js";
import { DAY_SECONDS } from "./start-time.js";

const MAX_CHANNELS = 1024;
/** Below this a QRS complex is two or three samples. It binds ECG leads alone. */
export const MIN_ECG_RATE_HZ = 50;
export const MAX_RATE_HZ = 128_000;
/** The recorder's clock stops after 49 days. */
const MAX_DAYS = 45;
export const MAX_HEADER_BYTES = 1 << 20;
export const MAX_LINE_CHARACTERS = 1 << 16;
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
