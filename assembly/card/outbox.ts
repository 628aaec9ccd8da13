// Finished blocks wait here, numbered and checksummed, until the board has written them.

import { Setting, Status } from "../contract/abi";
import { BLOCK_BYTES } from "../contract/card";
import * as settings from "../settings";
import { Block } from "./block";

/** Holds 2 s of three leads of full-scale noise, on top of a backlog that stops captures. */
const SLOTS = 12;
/** Captures wait in their own history from here on. A prompt board never has this many waiting. */
const BACKLOG_BLOCKS = 4;
/** Kept back so that the last signal and the closing notes always fit on the card. */
const CLOSING_BLOCKS = 4;
/** Captures stop when the card is down to this share of its size: they give way to the record. */
const RECORD_RESERVE_SHIFT = 2;

const slots = memory.data(SLOTS * BLOCK_BYTES, 4);
let first = 0;
let count = 0;
let nextNumber = 0;
let capacity = 0;

export function reset(): void {
  first = 0;
  count = 0;
  nextNumber = settings.get(Setting.FirstBlock);
  capacity = settings.get(Setting.CapacityBlocks);
}

function slot(index: i32): Block {
  return Block.at(slots + (index % SLOTS) * BLOCK_BYTES);
}

export function waiting(): i32 {
  return count;
}

export function oldest(): Block {
  return slot(first);
}

export function release(): Status {
  if (count === 0) return Status.WrongState;
  first = (first + 1) % SLOTS;
  count--;
  return Status.Ok;
}

export function isBacklogged(): bool {
  return count >= BACKLOG_BLOCKS;
}

export function isNearlyFull(): bool {
  return capacity - nextNumber <= CLOSING_BLOCKS;
}

export function hasRoomForCaptures(): bool {
  return capacity - nextNumber > max(capacity >> RECORD_RESERVE_SHIFT, 2 * CLOSING_BLOCKS);
}

/** Queues a copy of the block. Returns false if the queue or the card has no room for it. */
export function post(block: Block): bool {
  if (count === SLOTS || nextNumber >= capacity) return false;
  const copy = slot(first + count++);
  copy.copyFrom(block);
  copy.seal(nextNumber++);
  return true;
}
