// Decodes a capture block: the inverse of the firmware's Haar packing.

import { CAPTURE_SAMPLES_PER_PERIOD, MISSING } from "../../assembly/contract/signal.js";
import type { Block } from "./block.js";
import { RiceReader } from "./rice.js";

const BANDS = CAPTURE_SAMPLES_PER_PERIOD;

/** Turns a period's four stored values back into its four samples, in place. */
function unpackHaar(values: Int32Array, at: number, here: number, next: number): void {
  const level = here === MISSING ? 0 : here;
  const slope = here === MISSING || next === MISSING ? 0 : next - here;
  const lowest = values[at] + level + (slope >> 1);
  const coarseDetail = values[at + 1] + (slope >> 1);
  const firstDetail = values[at + 2] + ((coarseDetail + 1) >> 1);
  const secondDetail = values[at + 3] + ((coarseDetail + 1) >> 1);
  const firstMean = lowest - (coarseDetail >> 1);
  values[at] = firstMean - (firstDetail >> 1);
  values[at + 1] = values[at] + firstDetail;
  values[at + 2] = firstMean + coarseDetail - (secondDetail >> 1);
  values[at + 3] = values[at + 2] + secondDetail;
}

/** `record` holds each lead's samples for the block's periods and one more. */
export function decodeCapture(block: Block, record: readonly Int16Array[]): Int32Array[] {
  const leads = Array.from({ length: block.leads }, () => new Int32Array(block.periods * BANDS));
  const reader = new RiceReader(block.body, block.leads);
  for (let period = 0; period < block.periods; period++) {
    for (let lead = 0; lead < block.leads; lead++) {
      reader.readFour(lead, leads[lead], period * BANDS);
      unpackHaar(leads[lead], period * BANDS, record[lead][period], record[lead][period + 1]);
    }
  }
  return leads;
}
