// Each lead's running quality: how large its beats are, against all else that it carries.

import { MAX_LEADS } from "../contract/signal";
import { clear, Ints, Shorts } from "../dsp/arrays";
import { clamp } from "../dsp/math";
import { octaves } from "../dsp/octaves";
import { leads } from "../settings";
import { Band } from "./band";
import { contacts } from "./contact";
import { Narrow, REACH_PERIODS, resonance, Wide } from "./resonance";
import { FRACTION_BITS, levels, responses } from "./response";

/** The background is kept as the mean response of each 64 ms, for two seconds. */
const BLOCK_SHIFT = 4;
export const BLOCK_PERIODS = 1 << BLOCK_SHIFT;
const HALF = BLOCK_PERIODS / 2;
const BLOCKS = 32;
/** A block is measured this long after it began, when the wide kernel has all its samples. */
const BLOCK_DELAY_PERIODS = 2 * BLOCK_PERIODS;
/** A candidate's background is the second before it and the half second after. */
const BLOCKS_BEFORE = 16;
const BLOCKS_AFTER = 8;
/** Its flanks are the 200 ms on either side of its QRS. */
const FLANK_BLOCKS = 3;
/** No background counts as quieter than this, about 3 µV. */
const FLOOR = 2;
/** The age at which the whole of a candidate's background has been measured. */
export const BACKGROUND_PERIODS = (BLOCKS_AFTER << BLOCK_SHIFT) + BLOCK_DELAY_PERIODS;
export const WEIGHT_BITS = 8;
/** A lead's beats over its background, in sixteenths. Past six to one, all leads are as good. */
const MIN_RATIO = 2;
const MAX_RATIO = 98;
/** A lead's level counts as no more than twice its loudest block, which is a sum of four. */
const LOUDEST_FACTOR = 8;
/** The response to 0.03 mV. A lead with smaller beats is quiet because it is dead, and loses its say. */
const FAINT_LEVEL = 256;
/** In a long silence the levels may be wrong, so each lead keeps a quarter of a say in the edge signal. */
const LEAST_SEEKING_WEIGHT = 1 << (WEIGHT_BITS - 2);

// What `survey` found around a candidate: mean responses, by lead.
export const backgrounds = changetype<Ints>(memory.data(MAX_LEADS * 4, 4));
export const wideBackgrounds = changetype<Ints>(memory.data(MAX_LEADS * 4, 4));
export const narrowFlanks = changetype<Ints>(memory.data(MAX_LEADS * 4, 4));
export const wideFlanks = changetype<Ints>(memory.data(MAX_LEADS * 4, 4));
/** Each lead's say in that candidate: 2^`WEIGHT_BITS` for the best, and 0 for a dead one. */
export const weights = changetype<Ints>(memory.data(MAX_LEADS * 4, 4));
/** The same for the edge signal of the present moment. */
export const edgeWeights = changetype<Ints>(memory.data(MAX_LEADS * 4, 4));
/** The sum of each lead's narrow blocks. */
const totals = changetype<Ints>(memory.data(MAX_LEADS * 4, 4));
const BLOCK_BYTES = MAX_LEADS * 2 * BLOCKS * 2;
const blocks = changetype<Shorts>(memory.data(BLOCK_BYTES, 4));
let firstBlock = 0;
let lastBlock = 0;

export function reset(period: i32): void {
  edgeWeights.fill(1 << WEIGHT_BITS, MAX_LEADS);
  totals.fill(0, MAX_LEADS);
  clear(changetype<usize>(blocks), BLOCK_BYTES);
  firstBlock = period >> BLOCK_SHIFT;
  lastBlock = firstBlock;
}

function narrowBlocks(lead: i32): Shorts {
  return blocks.from(lead * 2 * BLOCKS);
}

/** Scales the merits so that the best is 2^`WEIGHT_BITS`. They are below 2^23. */
function normalise(merits: Ints): void {
  let best = 1;
  for (let lead = 0; lead < leads; lead++) best = max(best, merits.get(lead));
  for (let lead = 0; lead < leads; lead++)
    merits.set(lead, (merits.get(lead) << WEIGHT_BITS) / best);
}

/** Called as each block begins. */
export function measureBlock(now: i32, isLongSilence: bool): void {
  const first = now - BLOCK_DELAY_PERIODS;
  lastBlock = first >> BLOCK_SHIFT;
  const slot = lastBlock & (BLOCKS - 1);
  for (let lead = 0; lead < leads; lead++) {
    const block = Band.of(lead)
      .around(first + HALF, REACH_PERIODS + HALF)
      .from(-HALF);
    let narrow = 0;
    for (let at = 1; at < BLOCK_PERIODS; at += 4) narrow += resonance<Narrow>(block.from(at));
    const wide = resonance<Wide>(block.from(2)) + resonance<Wide>(block.from(10));
    const ring = narrowBlocks(lead);
    narrow = min(narrow, i16.MAX_VALUE);
    totals.set(lead, totals.get(lead) + narrow - ring.get(slot));
    ring.set(slot, narrow);
    ring.set(BLOCKS + slot, min(2 * wide, i16.MAX_VALUE));
    const background = (totals.get(lead) >> 3) + (FLOOR << FRACTION_BITS);
    edgeWeights.set(lead, meritOf(levels.get(lead), background));
  }
  normalise(edgeWeights);
  if (!isLongSilence) return;
  for (let lead = 0; lead < leads; lead++)
    edgeWeights.set(lead, max(edgeWeights.get(lead), LEAST_SEEKING_WEIGHT));
}

/** A matched filter's weight: the signal over the square of the noise. Below 2^23. */
function meritOf(level: i32, background: i32): i32 {
  const ratio = clamp((level << 4) / background, MIN_RATIO, MAX_RATIO);
  const merit = (ratio << 18) / background;
  if (level >= FAINT_LEVEL) return merit;
  const share = max(level, FAINT_LEVEL / 8);
  return max((((merit * share) / FAINT_LEVEL) * share) / FAINT_LEVEL, 1);
}

/** The mean of a ring's blocks that lie from 2 to `before` and `after` blocks from `block`. */
function meanAround(ring: Shorts, block: i32, before: i32, after: i32): i32 {
  const first = max(block - before, max(firstBlock, lastBlock - BLOCKS + 1));
  const last = min(block + after, lastBlock);
  let sum = 0;
  ring.confine(BLOCKS);
  for (let at = first; at < block - 1; at++) sum += ring.get(at & (BLOCKS - 1));
  for (let at = block + 2; at <= last; at++) sum += ring.get(at & (BLOCKS - 1));
  const count = max(block - 1 - first, 0) + max(last - block - 1, 0);
  return (sum << (FRACTION_BITS - 2)) / max(count, 1) + (FLOOR << FRACTION_BITS);
}

/**
 * Fills in each lead's background and weight around a candidate. False if no lead is sound.
 * Unless `wakingRatio` is 0, a lead whose response is so many times its background may be heard
 * whatever its level, which may be that of noise.
 */
export function survey(period: i32, wakingRatio: i32): bool {
  const block = period >> BLOCK_SHIFT;
  let isSeen = false;
  for (let lead = 0; lead < leads; lead++) {
    const ring = narrowBlocks(lead);
    backgrounds.set(lead, meanAround(ring, block, BLOCKS_BEFORE, BLOCKS_AFTER));
    wideBackgrounds.set(lead, meanAround(ring.from(BLOCKS), block, BLOCKS_BEFORE, BLOCKS_AFTER));
    narrowFlanks.set(lead, meanAround(ring, block, FLANK_BLOCKS + 1, FLANK_BLOCKS + 1));
    wideFlanks.set(lead, meanAround(ring.from(BLOCKS), block, FLANK_BLOCKS + 1, FLANK_BLOCKS + 1));
    // A lead that has fallen silent must lose its say at once, not as its level fades.
    let loudest = 0;
    if (leads > 1) for (let at = 0; at < BLOCKS; at++) loudest = max(loudest, ring.get(at));
    const response = responses.get(lead);
    const isFresh =
      wakingRatio > 0 && response > wakingRatio * max(backgrounds.get(lead), levels.get(lead) >> 1);
    const level = isFresh ? response : min(levels.get(lead), loudest * LOUDEST_FACTOR);
    const isSound = contacts.get(lead).isSound(period);
    // A response far above the lead's level is likelier an artefact, and the others should say.
    const excess = isFresh ? 0 : max(response - 2 * levels.get(lead), 0);
    const merit = meritOf(level, backgrounds.get(lead) + (excess >> 1));
    weights.set(lead, isSound ? max(merit, 1) : 0);
    if (isSound) isSeen = true;
  }
  normalise(weights);
  return isSeen;
}

/** The leads' energies, summed by the squares of their weights. */
export function weightedSum(energies: Ints): i64 {
  let sum: i64 = 0;
  for (let lead = 0; lead < leads; lead++)
    sum += <i64>energies.get(lead) * (weights.get(lead) * weights.get(lead));
  return sum;
}

/** The logarithm of the leads' values, each below 2^20, summed by their weights. */
export function fuse(values: Ints): i32 {
  let sum = 0;
  for (let lead = 0; lead < leads; lead++) sum += weights.get(lead) * values.get(lead);
  return octaves(sum);
}
