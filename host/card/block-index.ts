// Where on the card the blocks of one kind lie, by time.

import { BLOCK_BYTES } from "../../assembly/contract/card.js";
import { firstIndex } from "../base/search.js";

export interface PeriodRange {
  readonly start: number;
  readonly end: number;
}

/** An entry is a block's first period, the period after its last, and its place on the card. */
const ENTRY = 3;

export class BlockIndex {
  private entries = new Int32Array(64 * ENTRY);
  private count = 0;
  /** The period after the last block. */
  end = 0;

  /** Returns false, and adds nothing, for a block that goes back in time. */
  add(start: number, periods: number, offset: number): boolean {
    if (start < this.end) return false;
    if (periods === 0) return true;
    if (this.count * ENTRY === this.entries.length) {
      const larger = new Int32Array(2 * this.entries.length);
      larger.set(this.entries);
      this.entries = larger;
    }
    this.end = start + periods;
    const at = this.count++ * ENTRY;
    this.entries[at] = start;
    this.entries[at + 1] = this.end;
    this.entries[at + 2] = offset / BLOCK_BYTES;
    return true;
  }

  /** The blocks that overlap a range, in order. */
  *within(start: number, end: number): Generator<PeriodRange & { offset: number }> {
    const { entries } = this;
    let at = ENTRY * firstIndex(this.count, (index) => entries[index * ENTRY + 1] > start);
    for (; at < this.count * ENTRY && entries[at] < end; at += ENTRY) {
      yield { start: entries[at], end: entries[at + 1], offset: entries[at + 2] * BLOCK_BYTES };
    }
  }

  /** The parts of a range that no block covers. */
  holes(start: number, end: number): PeriodRange[] {
    const holes: PeriodRange[] = [];
    let covered = start;
    for (const block of this.within(start, end)) {
      if (block.start > covered) holes.push({ start: covered, end: block.start });
      covered = block.end;
    }
    if (covered < end) holes.push({ start: covered, end });
    return holes;
  }
}
