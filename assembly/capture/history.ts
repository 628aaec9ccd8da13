// The last seconds of the 1 kHz signal, kept so that a capture can begin before its trigger.
//
// Eight raw seconds of three leads would take more RAM than the whole firmware has. So the signal
// is packed as it arrives, straight into a ring of card blocks; a capture only has to post them.

import { Block } from "../card/block";
import { BitWriter, MAX_CODE_BITS, RiceCoder } from "../card/rice";
import { BLOCK_BYTES, BlockKind, BODY_BYTES } from "../contract/card";
import { CAPTURE_SAMPLES_PER_PERIOD, MAX_LEADS, MISSING } from "../contract/signal";
import { Ints, Shorts, Table } from "../dsp/arrays";
import { zigzag } from "../dsp/math";
import { leads } from "../settings";
import { pack } from "./haar";

/** Holds 10 s of three leads at up to 4 bits a sample. Heavier noise shortens a capture's lead-in. */
const SLOTS = 32;
const BANDS = CAPTURE_SAMPLES_PER_PERIOD;
const VALUES = MAX_LEADS * BANDS;
const NONE = -1;

const slots = memory.data(SLOTS * BLOCK_BYTES, 4);
const bits = changetype<BitWriter>(memory.data(offsetof<BitWriter>(), 4));
const coders = changetype<Table<RiceCoder>>(memory.data(VALUES * offsetof<RiceCoder>(), 4));
const packed = Ints.at(memory.data(VALUES * 4, 4));

// A period is packed one period late, when the record's sample at its far end is known.
let heldPeriod = NONE;
const heldSamples = Ints.at(memory.data(VALUES * 4, 4));
const heldRecord = Ints.at(memory.data(MAX_LEADS * 4, 4));

/** Blocks are counted from the start. Those before this one are closed. */
export let openIndex = 0;

export function reset(): void {
  heldPeriod = NONE;
  openIndex = 0;
  get(0).periods = 0;
}

export function get(index: i32): Block {
  return Block.at(slots + (index % SLOTS) * BLOCK_BYTES);
}

/** The oldest block still held. */
export function oldestIndex(): i32 {
  return max(openIndex - (SLOTS - 1), 0);
}

function closeBlock(): void {
  if (get(openIndex).periods > 0) get(++openIndex).periods = 0;
}

function fits(): bool {
  let free = BODY_BYTES * 8 - bits.bitCount;
  if (free >= VALUES * MAX_CODE_BITS) return true;
  for (let at = 0; at < leads * BANDS; at++) free -= coders.get(at).measure(zigzag(packed.get(at)));
  return free >= 0;
}

function writePacked(): void {
  if (!fits()) closeBlock();
  const block = get(openIndex);
  if (block.periods === 0) {
    block.begin(BlockKind.Capture, heldPeriod);
    bits.begin(block.body);
    for (let at = 0; at < VALUES; at++) coders.get(at).reset();
  }
  for (let at = 0; at < leads * BANDS; at++) coders.get(at).write(bits, zigzag(packed.get(at)));
  block.periods += 1;
}

function packHeld(lead: i32, next: i32): void {
  pack(heldSamples.from(lead * BANDS), heldRecord.get(lead), next, packed.from(lead * BANDS));
}

/** Takes a period's frame as the card stores it, and its four 1 kHz samples a lead. */
export function remember(now: i32, record: Shorts, kilohertz: Ints): void {
  if (heldPeriod !== NONE) {
    for (let lead = 0; lead < leads; lead++) packHeld(lead, record.get(lead));
    writePacked();
  }
  heldPeriod = now;
  for (let lead = 0; lead < leads; lead++) heldRecord.set(lead, record.get(lead));
  for (let at = 0; at < leads * BANDS; at++) heldSamples.set(at, kilohertz.get(at));
}

/** The input has broken off: packs what is held and closes the block. */
export function interrupt(): void {
  if (heldPeriod === NONE) return;
  for (let lead = 0; lead < leads; lead++) packHeld(lead, MISSING);
  writePacked();
  closeBlock();
  heldPeriod = NONE;
}
