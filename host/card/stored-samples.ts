// Reads any stretch of a card's three signals as they are stored, in the converter's own time.

import { BLOCK_BYTES } from "../../assembly/contract/card.js";
import { CAPTURE_SAMPLES_PER_PERIOD, MISSING } from "../../assembly/contract/signal.js";
import type { ByteSource } from "../base/bytes.js";
import { InputError } from "../base/errors.js";
import { type Block, parseBlock } from "./block.js";
import type { BlockIndex } from "./block-index.js";
import { decodeCapture } from "./capture-decoder.js";
import { decodePace, decodeRecord } from "./record-decoder.js";
import type { Scan } from "./scan.js";

/** A capture's sample that the card does not hold. */
export const MISSING_IN_CAPTURE = -(2 ** 31);

/** At most this many neighbouring blocks are read from the file at once. */
const BATCH_BLOCKS = 512;

/** Copies `from` into `to` at `offset`, which may be negative, leaving out what does not fit. */
function place(from: Int32Array, to: Int32Array, offset: number): void {
  to.set(from.subarray(Math.max(-offset, 0), to.length - offset), Math.max(offset, 0));
}

export class StoredSamples {
  constructor(
    private readonly source: ByteSource,
    private readonly scan: Scan,
    private readonly leadCount: number,
  ) {}

  readRecord(firstPeriod: number, periods: number): Int16Array[] {
    const leads = Array.from({ length: this.leadCount }, () =>
      new Int16Array(periods).fill(MISSING),
    );
    for (const block of this.blocksWithin(this.scan.timeline, firstPeriod, periods)) {
      if (block.hasSamples) decodeRecord(block, leads, block.firstPeriod - firstPeriod);
    }
    return leads;
  }

  readPace(firstPeriod: number, periods: number): Int32Array {
    const pace = new Int32Array(periods).fill(-1);
    for (const block of this.blocksWithin(this.scan.timeline, firstPeriod, periods)) {
      if (block.hasPace) decodePace(block, pace, block.firstPeriod - firstPeriod);
    }
    return pace;
  }

  readKilohertz(firstPeriod: number, periods: number): Int32Array[] {
    const step = CAPTURE_SAMPLES_PER_PERIOD;
    const leads = Array.from({ length: this.leadCount }, () =>
      new Int32Array(periods * step).fill(MISSING_IN_CAPTURE),
    );
    for (const block of this.blocksWithin(this.scan.captureBlocks, firstPeriod, periods)) {
      const record = this.readRecord(block.firstPeriod, block.periods + 1);
      const decoded = decodeCapture(block, record);
      const holes = this.scan.timeline.holes(
        block.firstPeriod,
        block.firstPeriod + block.periods + 1,
      );
      for (const [lead, samples] of decoded.entries()) {
        const drop = (at: number) => samples.fill(MISSING_IN_CAPTURE, at * step, (at + 1) * step);
        for (let at = 0; at < block.periods; at++) if (record[lead][at] === MISSING) drop(at);
        // A period is packed against the record's next sample too, and is lost with it.
        for (const { start } of holes) {
          if (start > block.firstPeriod && !this.scan.inputBreaks.has(start))
            drop(start - 1 - block.firstPeriod);
        }
        place(samples, leads[lead], (block.firstPeriod - firstPeriod) * step);
      }
    }
    return leads;
  }

  private *blocksWithin(index: BlockIndex, firstPeriod: number, periods: number): Generator<Block> {
    const offsets = Array.from(index.within(firstPeriod, firstPeriod + periods), (at) => at.offset);
    const end = (offsets.at(-1) ?? 0) + BLOCK_BYTES;
    let batch: Uint8Array = new Uint8Array();
    let batchStart = 0;
    for (const offset of offsets) {
      if (offset >= batchStart + batch.length) {
        batchStart = offset;
        batch = this.source.read(offset, Math.min(end - offset, BATCH_BLOCKS * BLOCK_BYTES));
      }
      const block = parseBlock(
        batch.subarray(offset - batchStart, offset - batchStart + BLOCK_BYTES),
      );
      if (typeof block === "string")
        throw new InputError(this.source.name, "the card changed while it was read");
      if (block.leads === this.leadCount) yield block;
    }
  }
}
