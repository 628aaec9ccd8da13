// The annotation signal of an EDF+ file: each data record's time, then the notes that are due.

import { oneLine } from "../writing.js";
import { DURATION_MARK, END_TEXT, TEXT_MARK } from "./fields.js";

export interface Note {
  readonly seconds: number;
  readonly durationSeconds?: number;
  readonly text: string;
}

export interface Records {
  readonly count: number;
  readonly seconds: number;
  /** Where the signal stops, if padding follows it. */
  readonly endSeconds?: number;
}

export interface NoteSignal {
  readonly bytesPerRecord: number;
  /** Call once for each record, in order. */
  next(): Uint8Array;
}

/** Whole samples of EDF and of BDF. */
const SIZE_STEP = 6;
/** EDF+ readers keep times to 100 ns. */
const DECIMALS = 7;

function figure(seconds: number): string {
  return seconds.toFixed(DECIMALS).replace(/\.?0+$/, "");
}

/** Notes that do not fit their own record wait for the next, so a burst does not widen them all. */
export function noteSignal(notes: readonly Note[], records: Records): NoteSignal {
  const encoder = new TextEncoder();
  const entry = ({ seconds, durationSeconds, text }: Note): string => {
    const duration = durationSeconds ? DURATION_MARK + figure(durationSeconds) : "";
    return `+${figure(seconds)}${duration}${TEXT_MARK}${oneLine(text)}${TEXT_MARK}\0`;
  };
  const all = notes.toSorted((a, b) => a.seconds - b.seconds);
  if (records.endSeconds !== undefined) all.push({ seconds: records.endSeconds, text: END_TEXT });
  const sizes = Uint32Array.from(all, (note) => encoder.encode(entry(note)).length);
  const timeBytes = `+${Math.ceil(records.count * records.seconds + 1)}.`.length + DECIMALS + 3;

  /** The index after the last note that a record takes. The end is in the last, to be found there. */
  const take = (record: number, first: number, room: number): number => {
    const isLast = record === records.count - 1;
    const limit = isLast || records.endSeconds === undefined ? all.length : all.length - 1;
    const due = isLast ? Infinity : (record + 1) * records.seconds;
    let next = first;
    for (let left = room; next < limit && all[next].seconds < due && sizes[next] <= left; next++)
      left -= sizes[next];
    return next;
  };
  const holdsAll = (room: number): boolean => {
    let next = 0;
    for (let record = 0; record < records.count; record++) next = take(record, next, room);
    return next === all.length;
  };
  let room = sizes.reduce((a, b) => Math.max(a, b), 0);
  while (!holdsAll(room)) room = Math.ceil(1.25 * room);

  const bytesPerRecord = Math.ceil((timeBytes + room) / SIZE_STEP) * SIZE_STEP;
  let record = 0;
  let first = 0;
  return {
    bytesPerRecord,
    next() {
      const end = take(record, first, room);
      const time = { seconds: record++ * records.seconds, text: "" };
      const bytes = new Uint8Array(bytesPerRecord);
      encoder.encodeInto([time, ...all.slice(first, end)].map(entry).join(""), bytes);
      first = end;
      return bytes;
    },
  };
}
