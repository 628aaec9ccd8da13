// The card's main stream. A timeline block holds a few seconds of samples, growing from the front
// of its body, and the notes written meanwhile, growing from the back. It closes when they meet.

import { Setting } from "../contract/abi";
import {
  BLOCK_BYTES,
  BlockKind,
  BODY_BYTES,
  HAS_PACE,
  HAS_SAMPLES,
  IS_FILTERED,
  MAX_BLOCK_PERIODS,
  MAX_NOTE_FIELDS,
  NOTE_KIND_BITS,
  NoteKind,
} from "../contract/card";
import { EventType } from "../contract/events";
import { Ints, Shorts } from "../dsp/arrays";
import { zigzag } from "../dsp/math";
import * as settings from "../settings";
import * as attachments from "./attachments";
import { Block } from "./block";
import * as outbox from "./outbox";
import * as coder from "./record-coder";
import { bits } from "./record-coder";

/** The attachments are repeated after the first block and then this often, to outlive damage. */
const BLOCKS_BETWEEN_ATTACHMENTS = 1024;
const NO_LOSS = -1;

const block = changetype<Block>(memory.data(BLOCK_BYTES, 4));
let kind = 0;
let blocksClosed = 0;
/** Where the run of blocks that the outbox refused began. */
let lossStart = NO_LOSS;

/** The fields of the next note. Set them by their enum in `contract/`, then call `note`. */
export const fields = changetype<Ints>(memory.data(MAX_NOTE_FIELDS * 4, 4));

export function reset(now: i32): void {
  kind = BlockKind.Timeline;
  if (settings.get(Setting.StoreSamples))
    kind |= HAS_SAMPLES | (settings.hasFastPath ? HAS_PACE : 0);
  if (settings.get(Setting.RecordFilter)) kind |= IS_FILTERED;
  coder.reset();
  blocksClosed = 0;
  lossStart = NO_LOSS;
  open(now);
}

function open(firstPeriod: i32): void {
  block.begin(kind, firstPeriod);
  bits.begin(block.body, BODY_BYTES);
  if (kind & HAS_SAMPLES) coder.beginBlock();
}

function freeBits(): i32 {
  return bits.freeBits - 8 * block.byteCount;
}

/** Sends the open block on its way and opens the next at `nextPeriod`. */
function turnOver(nextPeriod: i32): void {
  if (block.periods > 0 || block.byteCount > 0) {
    bits.finish(block.byteCount);
    if (outbox.postCopy(block)) {
      lossStart = NO_LOSS;
      const isDue = blocksClosed++ % BLOCKS_BETWEEN_ATTACHMENTS === 0;
      if (isDue && !outbox.isBacklogged() && !outbox.isNearlyFull()) attachments.write();
    } else if (lossStart === NO_LOSS) {
      lossStart = block.firstPeriod;
    }
  }
  open(nextPeriod);
  if (lossStart !== NO_LOSS) noteLoss(nextPeriod);
}

/** Each block after a refused one tells of the loss, until one of them reaches the card. */
function noteLoss(end: i32): void {
  putNoteHead(NoteKind.Event, lossStart, 3);
  putNumber(EventType.DataLoss);
  putNumber(0);
  putNumber(end - lossStart);
}

function writeSamples(now: i32, frame: Shorts, paceLevel: i32): void {
  const free = inline.always(freeBits());
  if (free < coder.MAX_PERIOD_BITS && free < coder.measure(frame, paceLevel)) turnOver(now);
  inline.always(coder.write(frame, paceLevel));
}

export function append(now: i32, frame: Shorts, paceLevel: i32): void {
  if (now !== block.endPeriod || block.periods === MAX_BLOCK_PERIODS) turnOver(now);
  if (kind & HAS_SAMPLES) writeSamples(now, frame, paceLevel);
  block.periods += 1;
}

/** How many periods from `now` on would only lengthen the open block. */
export function plainPeriods(now: i32): i32 {
  const isPlain = !(kind & (HAS_SAMPLES | IS_FILTERED)) && now === block.endPeriod;
  return isPlain ? MAX_BLOCK_PERIODS - block.periods : 0;
}

export function appendPlain(periods: i32): void {
  block.periods += periods;
}

function putByte(byte: i32): void {
  block.byteCount += 1;
  block.body.set(BODY_BYTES - block.byteCount, byte);
}

/** Seven bits a byte, lowest first; the top bit says that more follow. */
function putNumber(value: i32): void {
  let rest = <u32>zigzag(value);
  for (; rest >= 0x80; rest >>= 7) putByte(rest | 0x80);
  putByte(rest);
}

function numberBytes(value: i32): i32 {
  return (38 - clz(zigzag(value) | 1)) / 7;
}

function putNoteHead(noteKind: NoteKind, period: i32, fieldCount: i32): void {
  putByte(noteKind | (fieldCount << NOTE_KIND_BITS));
  putNumber(period - block.firstPeriod);
}

/** Writes a note with the first `fieldCount` of `fields`. */
export function note(noteKind: NoteKind, period: i32, fieldCount: i32): void {
  let bytes = 1 + numberBytes(period - block.firstPeriod);
  for (let field = 0; field < fieldCount; field++) bytes += numberBytes(fields.get(field));
  if (bytes * 8 > freeBits()) turnOver(block.endPeriod);
  putNoteHead(noteKind, period, fieldCount);
  for (let field = 0; field < fieldCount; field++) putNumber(fields.get(field));
}

/** Closes the open block early, so that it does not wait out a long gap in RAM. */
export function flush(): void {
  turnOver(block.endPeriod);
}

export function finish(end: i32): void {
  note(NoteKind.End, end, 0);
  flush();
}
