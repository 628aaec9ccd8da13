// Decodes the samples of a timeline block.

import * as card from "../../assembly/contract/card.js";
import { MAX_LEADS } from "../../assembly/contract/signal.js";
import type { Block } from "./block.js";
import { RiceReader, unzigzag } from "./rice.js";

// As in `rice.ts`, constants of this module's own are the quicker.
const { MAX_BLOCK_PERIODS, MAX_REMEMBERED_STEP, STEEP_COUNTS } = card;
const { QUIET_ORDER, STEEP_ORDER, WEIGHT_BITS, WEIGHT_FRACTION_BITS } = card;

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

/** The block's values in their order, which are only worked on further if they are wanted. */
const values = new Int32Array(MAX_BLOCK_PERIODS * (MAX_LEADS + 1));

/**
 * Turns a lead's errors, every `step`th of the values from `from` on, into its samples. Those before
 * the start of `out` are dropped. Errors wrap at 16 bits, as the samples do.
 */
function restore(
  { last, quiet, steep }: LeadHead,
  from: number,
  step: number,
  out: Int16Array,
  start: number,
  end: number,
): void {
  const [q0, q1, q2, q3, q4, q5] = quiet;
  const [s0, s1, s2, s3] = steep;
  let sample = last | 0;
  // The last six steps, the latest first.
  let a = 0;
  let b = 0;
  let c = 0;
  let d = 0;
  let e = 0;
  let f = 0;
  for (let at = start | 0, place = from | 0; at < end; at++, place = (place + step) | 0) {
    const ifQuiet =
      Math.imul(q5, f) +
      Math.imul(q4, e) +
      Math.imul(q3, d) +
      Math.imul(q2, c) +
      Math.imul(q1, b) +
      Math.imul(q0, a);
    const ifSteep = Math.imul(s3, d) + Math.imul(s2, c) + Math.imul(s1, b) + Math.imul(s0, a);
    // A mask, as noise makes a branch unpredictable.
    const isSteep = (STEEP_COUNTS - 1 - Math.abs(b) - Math.abs(a)) >> 31;
    const sum = ifQuiet ^ ((ifQuiet ^ ifSteep) & isSteep);
    const error = unzigzag(values[place]);
    const foreseen = (sum + (1 << (WEIGHT_FRACTION_BITS - 1))) >> WEIGHT_FRACTION_BITS;
    const next = ((sample + error + foreseen) << 16) >> 16;
    if (at >= 0) out[at] = next;
    f = e;
    e = d;
    d = c;
    c = b;
    b = a;
    a = Math.max(-MAX_REMEMBERED_STEP, Math.min((next - sample) | 0, MAX_REMEMBERED_STEP));
    sample = next;
  }
}

function readValues(block: Block, periods: number): { heads: LeadHead[]; streams: number } {
  const streams = block.leads + Number(block.hasPace);
  const reader = new RiceReader(block.body, streams);
  const heads: LeadHead[] = [];
  while (heads.length < block.leads) heads.push(readHead(reader));
  reader.readInTurn(values, periods * streams);
  return { heads, streams };
}

/** Writes the block's samples from `offset` on, which may be negative, as far as they fit. */
export function decodeRecord(block: Block, leads: readonly Int16Array[], offset: number): void {
  const periods = Math.min(block.periods, leads[0].length - offset);
  const { heads, streams } = readValues(block, periods);
  for (let lead = 0; lead < heads.length; lead++)
    restore(heads[lead], lead, streams, leads[lead], offset, offset + periods);
}

/** The same for the pace channel. */
export function decodePace(block: Block, pace: Int32Array, offset: number): void {
  const periods = Math.min(block.periods, pace.length - offset);
  const { streams } = readValues(block, periods);
  const { leads } = block;
  for (let at = Math.max(-offset, 0); at < periods; at++)
    pace[offset + at] = values[at * streams + leads];
}
