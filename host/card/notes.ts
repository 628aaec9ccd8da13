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

export function readNotes(block: Block): Note[] {
  const floor = BODY_BYTES - block.byteCount;
  let at = BODY_BYTES;
  const readNumber = (): number => {
    let value = 0;
    for (let shift = 0, byte = 0x80; byte & 0x80 && shift < 35; shift += 7) {
      byte = block.body[--at];
      value |= (byte & 0x7f) << shift;
    }
    return unzigzag(value);
  };
  const notes: Note[] = [];
  while (at > floor) {
    const head = block.body[--at];
    const period = block.firstPeriod + readNumber();
    const fields: number[] = [];
    while (fields.length < head >> NOTE_KIND_BITS) fields.push(readNumber());
    if (at >= floor) notes.push({ kind: head & ((1 << NOTE_KIND_BITS) - 1), period, fields });
  }
  return notes;
}
