// The last seconds of the 1 kHz signal, kept so that a capture can begin before its trigger.
//
// Eight raw seconds of three leads would take more RAM than the whole firmware has. So the signal
// is packed as it arrives, straight into card blocks; a capture only has to post them.

import { Block } from "../card/block";
import * as pool from "../card/pool";
import { BitWriter } from "../card/rice";
import { BlockKind, BODY_BYTES } from "../contract/card";
import { CAPTURE_SAMPLES_PER_PERIOD, MAX_LEADS } from "../contract/signal";
import { Ints, Shorts, Table } from "../dsp/arrays";
import { NO_FRAME } from "../input";
import { leads } from "../settings";
import { HaarPacker } from "./haar";

const NONE = -1;

const bits = changetype<BitWriter>(memory.data(offsetof<BitWriter>(), 4));
const packers = changetype<Table<HaarPacker>>(memory.data(MAX_LEADS * offsetof<HaarPacker>(), 4));
/** A period is written one period late, when the record's sample at its far end is known. */
let heldPeriod = NONE;
/** The block that is being filled, with `periods` of them so far. */
let openBlock = Block.at(0);
let periods = 0;

export function reset(): void {
  heldPeriod = NONE;
  periods = 0;
}

/** Whether a block that no capture has taken or passed over, open or closed, begins before `end`. */
export function beginsBefore(end: i32): bool {
  if (pool.kept.count > 0) return pool.kept.oldest.firstPeriod < end;
  return periods > 0 && openBlock.firstPeriod < end;
}

function open(): void {
  openBlock = pool.take();
  openBlock.begin(BlockKind.Capture, heldPeriod);
  bits.begin(openBlock.body, BODY_BYTES);
  for (let lead = 0; lead < MAX_LEADS; lead++) packers.get(lead).reset();
}

function close(): void {
  bits.finish(0);
  openBlock.periods = periods;
  pool.keep(openBlock);
  periods = 0;
}

/** `record` is the frame after the held period. One that does not fit is taken back, and begins a block. */
function writeHeld(record: Shorts): void {
  for (;;) {
    if (periods === 0) open();
    const next = bits.next;
    const word = bits.word;
    const count = leads;
    for (let lead = 0; lead < MAX_LEADS && lead < count; lead++)
      packers.get(lead).writeHeld(bits, record.get(lead));
    if (bits.freeBits >= 0) break;
    bits.next = next;
    bits.word = word;
    close();
  }
  periods++;
}

/** Takes a period's frame as the card stores it, and its four 1 kHz samples a lead. */
export function remember(now: i32, record: Shorts, kilohertz: Ints): void {
  record.confine(MAX_LEADS);
  kilohertz.confine(MAX_LEADS * CAPTURE_SAMPLES_PER_PERIOD);
  if (heldPeriod !== NONE) inline.always(writeHeld(record));
  heldPeriod = now;
  const count = leads;
  for (let lead = 0; lead < MAX_LEADS && lead < count; lead++)
    packers.get(lead).hold(kilohertz.from(lead * CAPTURE_SAMPLES_PER_PERIOD), record.get(lead));
}

/** The input has broken off: writes what is held and closes the block. */
export function interrupt(): void {
  if (heldPeriod === NONE) return;
  // It holds a period of anything, which is never written.
  remember(NONE, NO_FRAME, changetype<Ints>(packers));
  close();
}
