// Reads the notes at the back of a timeline block.

import { BODY_BYTES, NOTE_KIND_BITS, type NoteKind } from "../../assembly/contract/card.js";
import { PERIOD_MILLIS, SLOW_RATE_HZ } from "../../assembly/contract/signal.js";
import type { Block } from "./block.js";
import { unzigzag } from "./rice.js";

export interface Note {
  readonly kind: NoteKind;
  readonly period: number;
  /** Indexed by the kind's enum in the contract. A later firmware may write more. */
  readonly fields: readonly number[];
}

export function secondsOf(periods: number): number {
  return periods / SLOW_RATE_HZ;
}

/** To the nearest whole period, which is one sample of the record. */
export function periodsOf(millis: number): number {
  return Math.round(millis / PERIOD_MILLIS);
}

export function readNotes({ body, byteCount, firstPeriod }: Block): Note[] {
  const floor = BODY_BYTES - byteCount;
  const notes: Note[] = [];
  for (let at = BODY_BYTES; at > floor; ) {
    const head = body[--at];
    const fields = new Array<number>(head >> NOTE_KIND_BITS);
    let period = firstPeriod;
    // The time comes before the fields.
    for (let field = -1; field < fields.length; field++) {
      let value = 0;
      for (let shift = 0, byte = 0x80; byte & 0x80 && shift < 35; shift += 7) {
        byte = body[--at];
        value |= (byte & 0x7f) << shift;
      }
      if (field < 0) period += unzigzag(value);
      else fields[field] = unzigzag(value);
    }
    if (at >= floor) notes.push({ kind: head & ((1 << NOTE_KIND_BITS) - 1), period, fields });
  }
  return notes;
}
