// Finished blocks wait here until the board has written them. Each is numbered and checksummed as
// its turn comes, so one block may wait in two places.

import { Setting, Status } from "../contract/abi";
import { Ints } from "../dsp/arrays";
import * as settings from "../settings";
import { Block } from "./block";
import * as pool from "./pool";

/** Holds 2 s of three leads of full-scale noise, on top of a backlog that stops captures. */
const SLOTS = 12;
/** Captures wait in their own history from here on. A prompt board never has this many waiting. */
const BACKLOG_BLOCKS = 4;
/** Kept back so that the last signal and the closing notes always fit on the card. */
const CLOSING_BLOCKS = 4;
/** Captures stop when the card is down to this share of its size: they give way to the record. */
const RECORD_RESERVE_SHIFT = 2;

const addresses = changetype<Ints>(memory.data(SLOTS * 4, 4));
let first = 0;
let count = 0;
let nextNumber = 0;
let capacity = 0;

export function reset(): void {
  pool.reset();
  first = 0;
  count = 0;
  nextNumber = settings.get(Setting.FirstBlock);
  capacity = settings.get(Setting.CapacityBlocks);
}

export function waiting(): i32 {
  return count;
}

export function oldest(): Block {
  return Block.at(addresses.get(first));
}

export function release(): Status {
  if (count === 0) return Status.WrongState;
  pool.giveBack(oldest());
  first = (first + 1) % SLOTS;
  if (--count > 0) oldest().seal(nextNumber - count);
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

function hasRoom(): bool {
  return count < SLOTS && nextNumber < capacity;
}

/** Queues a block of the pool, or one that never changes, if the queue and the card have room. */
export function post(block: Block): void {
  if (!hasRoom()) {
    pool.giveBack(block);
    return;
  }
  addresses.set((first + count) % SLOTS, <i32>block.address);
  if (count++ === 0) block.seal(nextNumber);
  nextNumber++;
}

/** Queues a copy of the block. Returns false if the queue or the card has no room for it. */
export function postCopy(block: Block): bool {
  if (!hasRoom()) return false;
  const copy = pool.take();
  copy.copyFrom(block);
  post(copy);
  return true;
}
