// The last seconds of the 1 kHz signal, kept so that a capture can begin before its trigger.
//
// Eight raw seconds of three leads would take more RAM than the whole firmware has. So the signal
// is packed as it arrives, straight into card blocks; a capture only has to post them.

import { Block } from "../card/block";
import * as pool from "../card/pool";
import { BitWriter, MAX_CODE_BITS } from "../card/rice";
import { BlockKind, BODY_BYTES } from "../contract/card";
import { CAPTURE_SAMPLES_PER_PERIOD, MAX_LEADS } from "../contract/signal";
import { Ints, Shorts, Table } from "../dsp/arrays";
import { NO_FRAME } from "../input";
import { leads } from "../settings";
import { HaarPacker } from "./haar";

const MAX_PERIOD_BITS = MAX_LEADS * CAPTURE_SAMPLES_PER_PERIOD * MAX_CODE_BITS;
const NONE = -1;

const bits = changetype<BitWriter>(memory.data(offsetof<BitWriter>(), 4));
const packers = changetype<Table<HaarPacker>>(memory.data(MAX_LEADS * offsetof<HaarPacker>(), 4));
/** A period is written one period late, when the record's sample at its far end is known. */
let heldPeriod = NONE;
let openBlock = Block.at(0);

export function reset(): void {
  heldPeriod = NONE;
  openNext();
}

/** The oldest block that no capture has taken or passed over. It may be the open one. */
export function oldest(): Block {
  return pool.kept.count > 0 ? pool.kept.oldest : openBlock;
}

function openNext(): void {
  openBlock = pool.take();
  openBlock.periods = 0;
}

function closeBlock(): void {
  pool.keep(openBlock);
  openNext();
}

function fits(record: Shorts): bool {
  let free = bits.freeBits;
  if (free >= MAX_PERIOD_BITS) return true;
  for (let lead = 0; lead < leads; lead++) free -= packers.get(lead).measureHeld(record.get(lead));
  return free >= 0;
}

/** `record` is the frame after the held period. */
function writeHeld(record: Shorts): void {
  if (openBlock.periods > 0 && !fits(record)) closeBlock();
  if (openBlock.periods === 0) {
    openBlock.begin(BlockKind.Capture, heldPeriod);
    bits.begin(openBlock.body, BODY_BYTES);
    for (let lead = 0; lead < leads; lead++) packers.get(lead).reset();
  }
  for (let lead = 0; lead < leads; lead++) packers.get(lead).writeHeld(bits, record.get(lead));
  openBlock.periods += 1;
}

/** Takes a period's frame as the card stores it, and its four 1 kHz samples a lead. */
export function remember(now: i32, record: Shorts, kilohertz: Ints): void {
  if (heldPeriod !== NONE) writeHeld(record);
  heldPeriod = now;
  for (let lead = 0; lead < leads; lead++) {
    packers.get(lead).hold(kilohertz.from(lead * CAPTURE_SAMPLES_PER_PERIOD), record.get(lead));
  }
}

/** The input has broken off: writes what is held and closes the block. */
export function interrupt(): void {
  if (heldPeriod === NONE) return;
  writeHeld(NO_FRAME);
  closeBlock();
  heldPeriod = NONE;
}
