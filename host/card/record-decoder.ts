// Decodes the samples of a timeline block.

import {
  MAX_REMEMBERED_STEP,
  QUIET_ORDER,
  STEEP_COUNTS,
  STEEP_ORDER,
  WEIGHT_BITS,
  WEIGHT_FRACTION_BITS,
} from "../../assembly/contract/card.js";
import type { Block } from "./block.js";
import { RiceReader, unzigzag } from "./rice.js";

export interface DecodedRecord {
  readonly leads: readonly Int16Array[];
  /** All zero on a card without the pace channel. */
  readonly pace: Int32Array;
}

interface LeadHead {
  /** The sample before the block's first. */
  readonly last: number;
  readonly quiet: readonly number[];
  readonly steep: readonly number[];
}

function readHead(reader: RiceReader): LeadHead {
  const signed = (bits: number): number => (reader.bits(bits) << (32 - bits)) >> (32 - bits);
  const weights = (order: number): number[] => {
    const read: number[] = [];
    for (let at = 0; at < QUIET_ORDER; at++) read.push(at < order ? signed(WEIGHT_BITS) : 0);
    return read;
  };
  return { last: signed(16), quiet: weights(QUIET_ORDER), steep: weights(STEEP_ORDER) };
}

/** Turns a lead's errors into its samples, in place. Errors wrap at 16 bits, as the samples do. */
function restore(samples: Int16Array, { last, quiet, steep }: LeadHead): void {
  let sample = last;
  // The last six steps, the latest first.
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  let e = 0;
  let f = 0;
  for (let at = 0; at < samples.length; at++) {
    const w = Math.abs(a) + Math.abs(b) >= STEEP_COUNTS ? steep : quiet;
    const sum =
      Math.imul(w[0], a) +
      Math.imul(w[1], b) +
      Math.imul(w[2], c) +
      Math.imul(w[3], d) +
      Math.imul(w[4], e) +
      Math.imul(w[5], f);
    samples[at] += sample + ((sum + (1 << (WEIGHT_FRACTION_BITS - 1))) >> WEIGHT_FRACTION_BITS);
    f = e;
    e = d;
    d = c;
    c = b;
    b = a;
    a = Math.max(-MAX_REMEMBERED_STEP, Math.min(samples[at] - sample, MAX_REMEMBERED_STEP));
    sample = samples[at];
  }
}

export function decodeRecord(block: Block): DecodedRecord {
  const { periods, leads: leadCount, hasPace } = block;
  const reader = new RiceReader(block.body, leadCount + 1);
  const heads = Array.from({ length: leadCount }, () => readHead(reader));
  const leads = heads.map(() => new Int16Array(periods));
  const pace = new Int32Array(periods);
  for (let period = 0; period < periods; period++) {
    for (let lead = 0; lead < leadCount; lead++) leads[lead][period] = unzigzag(reader.read(lead));
    if (hasPace) pace[period] = reader.read(leadCount);
  }
  for (const [lead, samples] of leads.entries()) restore(samples, heads[lead]);
  return { leads, pace };
}
