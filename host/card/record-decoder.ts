// Decodes the samples of a timeline block.

import {
  MAX_BLOCK_PERIODS,
  MAX_REMEMBERED_STEP,
  QUIET_ORDER,
  STEEP_COUNTS,
  STEEP_ORDER,
  WEIGHT_BITS,
  WEIGHT_FRACTION_BITS,
} from "../../assembly/contract/card.js";
import { MAX_LEADS } from "../../assembly/contract/signal.js";
import type { Block } from "./block.js";
import { RiceReader, unzigzag } from "./rice.js";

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

/** The block's values in their order, which are only worked on further if they are wanted. */
const values = new Int32Array(MAX_BLOCK_PERIODS * (MAX_LEADS + 1));

function readValues(block: Block): { heads: LeadHead[]; streams: number } {
  const streams = block.leads + Number(block.hasPace);
  const reader = new RiceReader(block.body, streams);
  const heads: LeadHead[] = [];
  while (heads.length < block.leads) heads.push(readHead(reader));
  reader.readInTurn(values, block.periods * streams);
  return { heads, streams };
}

export function decodeRecord(block: Block): Int16Array[] {
  const { heads, streams } = readValues(block);
  return heads.map((head, lead) => {
    const samples = new Int16Array(block.periods);
    for (let at = 0; at < samples.length; at++) samples[at] = unzigzag(values[at * streams + lead]);
    restore(samples, head);
    return samples;
  });
}

export function decodePace(block: Block): Int32Array {
  const { streams } = readValues(block);
  const pace = new Int32Array(block.periods);
  for (let at = 0; at < pace.length; at++) pace[at] = values[at * streams + block.leads];
  return pace;
}
