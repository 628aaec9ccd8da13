// Where on the card the blocks of one kind lie, by time.

import { firstIndex } from "../search.js";

export interface PeriodRange {
  readonly start: number;
  readonly end: number;
}

export class BlockIndex {
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly offsets: number[] = [];

  /** The period after the last block. */
  get end(): number {
    return this.ends.at(-1) ?? 0;
  }

  /** Returns false, and adds nothing, for a block that goes back in time. */
  add(start: number, periods: number, offset: number): boolean {
    if (start < this.end) return false;
    if (periods > 0) {
      this.starts.push(start);
      this.ends.push(start + periods);
      this.offsets.push(offset);
    }
    return true;
  }

  /** The blocks that overlap a range, in order. */
  *within(start: number, end: number): Generator<PeriodRange & { offset: number }> {
    let index = firstIndex(this.ends.length, (at) => this.ends[at] > start);
    for (; index < this.starts.length && this.starts[index] < end; index++) {
      yield { start: this.starts[index], end: this.ends[index], offset: this.offsets[index] };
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
