// A flash card in memory.

import { BLOCK_BYTES } from "../../assembly/contract/card.js";
import { memorySource } from "../../host/base/bytes.js";
import { Card } from "../../host/card/card.js";
import type { Flash } from "../../host/recorder/recorder.js";

const ERASED = 0xff;

export class VirtualFlash implements Flash {
  /** While this is set, the card takes no block. */
  isStalled = false;
  private cells = new Uint8Array(0);
  private length = 0;
  private bytesUntilCut = Infinity;

  constructor(readonly capacityBlocks?: number) {}

  /** What has been written. It is a view of the card, not a copy. */
  get bytes(): Uint8Array {
    return this.cells.subarray(0, this.length);
  }

  get hasPower(): boolean {
    return this.bytesUntilCut > 0;
  }

  readyBlocks(): number {
    return this.isStalled ? 0 : Infinity;
  }

  write(blocks: Uint8Array): void {
    const written = blocks.subarray(0, Math.min(blocks.length, this.bytesUntilCut));
    this.bytesUntilCut -= written.length;
    // A block that was begun is spent, even if the power failed before its end.
    const end = this.length + BLOCK_BYTES * Math.ceil(written.length / BLOCK_BYTES);
    if (end > (this.capacityBlocks ?? Infinity) * BLOCK_BYTES)
      throw new RangeError("write past the card's end");
    if (end > this.cells.length) {
      const cells = new Uint8Array(2 * end).fill(ERASED);
      cells.set(this.bytes);
      this.cells = cells;
    }
    this.cells.set(written, this.length);
    this.length = end;
  }

  /** The power fails when this many more bytes have been written. */
  cutPowerAfter(bytes: number): void {
    this.bytesUntilCut = bytes;
  }

  restorePower(): void {
    this.bytesUntilCut = Infinity;
  }

  /** Leaves a block as if its writing had stopped after `keptBytes`. */
  tear(block: number, keptBytes: number): void {
    this.bytes.fill(ERASED, block * BLOCK_BYTES + keptBytes, (block + 1) * BLOCK_BYTES);
  }

  flipBit(bit: number): void {
    this.bytes[Math.floor(bit / 8)] ^= 1 << (bit % 8);
  }

  /** Opens what has been written, as the desk would. */
  read(name = "virtual card"): Card {
    return new Card(memorySource(name, this.bytes));
  }
}
