// Decodes the samples of a timeline block.

import type { Block } from "./block.js";
import { RiceReader, unzigzag } from "./rice.js";

export interface DecodedRecord {
  readonly leads: readonly Int16Array[];
  /** All zero on a card without the pace channel. */
  readonly pace: Int32Array;
}

export function decodeRecord(block: Block): DecodedRecord {
  const leads = Array.from({ length: block.leads }, () => new Int16Array(block.periods));
  const pace = new Int32Array(block.periods);
  const reader = new RiceReader(block.body, block.leads + 1);
  for (let period = 0; period < block.periods; period++) {
    for (let lead = 0; lead < block.leads; lead++) {
      leads[lead][period] =
        (period > 0 ? leads[lead][period - 1] : 0) + unzigzag(reader.read(lead));
    }
    if (block.hasPace) pace[period] = reader.read(block.leads);
  }
  return { leads, pace };
}
