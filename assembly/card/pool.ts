// The blocks that the capture history and the outbox share. The history needs them all only in
// heavy noise, and the outbox only while the card stalls: then it takes the history's oldest.

import { BLOCK_BYTES } from "../contract/card";
import { Bytes } from "../dsp/arrays";
import { Block } from "./block";

/** With the open one, 8 s and a trigger's delay of three leads at 4.5 bits a sample. */
const HISTORY_BLOCKS = 37;
/** One more is open, and a prompt board has at most one of the timeline and one capture to write. */
const BLOCKS = HISTORY_BLOCKS + 3;

const storage = memory.data(BLOCKS * BLOCK_BYTES, 4);
/** For each block in a queue, the one behind it. */
const links = changetype<Bytes>(memory.data(BLOCKS, 4));

function blockAt(index: i32): Block {
  return Block.at(storage + index * BLOCK_BYTES);
}

function indexOf(block: Block): u32 {
  return <u32>(block.address - storage) / BLOCK_BYTES;
}

@unmanaged
class Queue {
  count: i32;
  private first: i32;
  private last: i32;

  @inline get oldest(): Block {
    return blockAt(this.first);
  }

  push(block: Block): void {
    const index = <i32>indexOf(block);
    if (this.count++ === 0) this.first = index;
    else links.set(this.last, index);
    this.last = index;
  }

  shift(): Block {
    const block = this.oldest;
    this.first = links.get(this.first);
    this.count--;
    return block;
  }
}

const unused = changetype<Queue>(memory.data(offsetof<Queue>(), 4));
/** The history's closed blocks. */
export const kept = changetype<Queue>(memory.data(offsetof<Queue>(), 4));

export function reset(): void {
  kept.count = 0;
  unused.count = 0;
  for (let index = 0; index < BLOCKS; index++) unused.push(blockAt(index));
}

/** There is always one, since the outbox holds far fewer than there are. */
export function take(): Block {
  return (unused.count > 0 ? unused : kept).shift();
}

/** A block from elsewhere stays its owner's. */
export function giveBack(block: Block): void {
  if (indexOf(block) < <u32>BLOCKS) unused.push(block);
}

/** Adds a block to the history, which forgets its oldest once it is full. */
export function keep(block: Block): void {
  if (kept.count === HISTORY_BLOCKS) giveBack(kept.shift());
  kept.push(block);
}
