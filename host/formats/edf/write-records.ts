// How a signal and its notes are cut into the data records of an EDF+ file.

import { numberField } from "./fields.js";
import { type Note, type NoteSignal, noteSignal } from "./write-notes.js";

interface Records {
  /** Of one lead in one record. */
  readonly samples: number;
  readonly count: number;
  /** A record's length, as its field gives it. */
  readonly seconds: string;
  readonly annotations: NoteSignal;
}

/** EDF+ allows no larger data record. */
const MAX_DATA_RECORD_BYTES = 61_440;
/** A record that divides the signal evenly is looked for between these lengths. */
const RECORD_SECONDS = { least: 0.1, greatest: 10 };

/** The samples of a data record: one whose length fits its field, needs no padding, and is near 1 s. */
function recordSamples(rateHz: number, frameCount: number, most: number): number {
  const least = Math.ceil(Math.min(RECORD_SECONDS.least * rateHz, most / 10));
  const greatest = Math.min(Math.ceil(RECORD_SECONDS.greatest * rateHz), most);
  const costOf = (samples: number): number => {
    const seconds = samples / rateHz;
    const drift = Math.abs(Number(numberField(seconds)) / seconds - 1);
    return 1e15 * drift + (frameCount % samples === 0 ? 0 : 10) + Math.abs(Math.log(seconds));
  };
  let best = least;
  for (let samples = least; samples <= greatest; samples++) {
    if (costOf(samples) < costOf(best)) best = samples;
  }
  return best;
}

export function planRecords(
  { rateHz, frameCount, frameBytes }: Record<"rateHz" | "frameCount" | "frameBytes", number>,
  notes: readonly Note[],
): Records {
  // The room that the notes need is known only once the records are, so shorter ones may be tried.
  for (let most = Math.floor(MAX_DATA_RECORD_BYTES / frameBytes); ; ) {
    const samples = recordSamples(rateHz, frameCount, most);
    const count = Math.ceil(frameCount / samples);
    const seconds = numberField(samples / rateHz);
    const annotations = noteSignal(notes, {
      count,
      seconds: Number(seconds),
      endSeconds: frameCount % samples === 0 ? undefined : (frameCount / samples) * Number(seconds),
    });
    const bytes = samples * frameBytes + annotations.bytesPerRecord;
    if (bytes <= MAX_DATA_RECORD_BYTES || samples === 1)
      return { samples, count, seconds, annotations };
    most = Math.floor(0.9 * samples);
  }
}
