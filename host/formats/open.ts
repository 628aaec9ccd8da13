// Opens a recording by its path.

import type { FileStore } from "../bytes.js";
import { InputError } from "../errors.js";
import type { Recording } from "../recording.js";
import { openWfdb } from "./wfdb/record.js";

export interface InputOptions {
  /** Names, or numbers from 1. By default, the first three ECG leads. */
  readonly leads?: readonly string[];
}

const MIN_RATE_HZ = 100;
const MAX_RATE_HZ = 128_000;

export async function openRecording(
  path: string,
  store: FileStore,
  options: InputOptions = {},
): Promise<Recording> {
  const header = store.open(`${path.replace(/\.(hea|dat)$/, "")}.hea`);
  if (!header)
    throw new InputError(path, "no such recording: there is no WFDB header by that name");
  const recording = openWfdb(header, store, options.leads);
  if (!(recording.rateHz >= MIN_RATE_HZ && recording.rateHz <= MAX_RATE_HZ)) {
    throw new InputError(
      header.name,
      `a rate of ${recording.rateHz} Hz is outside ${MIN_RATE_HZ} to ${MAX_RATE_HZ} Hz`,
    );
  }
  return recording;
}
