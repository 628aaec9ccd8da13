// Tells hum from a wave. The band-pass leaves a little of strong hum and of its by-products, which
// repeats as well as any tachycardia does; and where hum sets in or stops, it leaves a QRS's shape.

import { MAX_LEADS, MISSING } from "../contract/signal";
import { clear, Ints, Shorts } from "../dsp/arrays";
import { OCTAVE } from "../dsp/octaves";
import { leads } from "../settings";
import { Band } from "./band";
import { isCutShort } from "./contact";
import { BLOCK_PERIODS, fuse, weights } from "./quality";

/** 100 ms hold a QRS, and whole cycles of either mains. */
const WINDOW_PERIODS = 25;
/** Above 20 Hz, a tone's bends have over a quarter of its slopes' energy. */
const SLOW_SHIFT = 2;

/** The hum of each block is kept for two seconds. A wave's sides are its second to fourth blocks. */
const BLOCKS = 32;
const NEAR_BLOCKS = 2;
const FAR_BLOCKS = 4;
/** A switch changes the hum fourfold, and leaves a response of under 16 times the hum's bend. */
const SWITCH_CHANGE = 2 * OCTAVE;
const SWITCH_RESPONSE = 64;

const RING_BYTES = MAX_LEADS * BLOCKS * 2;
const rings = changetype<Shorts>(memory.data(RING_BYTES, 4));
const sides = changetype<Ints>(memory.data(MAX_LEADS * 4, 4));
let bendEnergy: i64 = 0;

export function reset(): void {
  clear(changetype<usize>(rings), RING_BYTES);
}

/** Notes how much a lead bends in the four raw samples that end at `period`, a block's start. */
export function measure(lead: i32, period: i32, samples: Shorts): void {
  const first = samples.get(0);
  const last = samples.get(3);
  const bends =
    abs(first - 2 * samples.get(1) + samples.get(2)) +
    abs(samples.get(1) - 2 * samples.get(2) + last);
  const slot = lead * BLOCKS + ((<u32>period / BLOCK_PERIODS) & (BLOCKS - 1));
  rings.set(slot, min(first, last) === MISSING ? 0 : min(bends >> 1, i16.MAX_VALUE));
}

/** The logarithm of the least hum on one side of a block. A QRS or a pulse fills no side. */
function humBeside(block: i32, step: i32): i32 {
  for (let lead = 0; lead < leads; lead++) {
    let least: i32 = i16.MAX_VALUE;
    for (let away = NEAR_BLOCKS; away <= FAR_BLOCKS; away++)
      least = min(least, rings.get(lead * BLOCKS + ((block + step * away) & (BLOCKS - 1))));
    sides.set(lead, least);
  }
  return fuse(sides);
}

/** Whether hum that could leave a wave of this narrow response sets in or stops at `centre`. */
export function isSwitch(centre: i32, narrow: i32): bool {
  const block = (centre + BLOCK_PERIODS / 4) / BLOCK_PERIODS;
  const before = humBeside(block, -1);
  const after = humBeside(block, 1);
  return abs(before - after) > SWITCH_CHANGE && max(before, after) + SWITCH_RESPONSE > narrow;
}

/** Leaves the energy of the bends in `bendEnergy`. */
function slopeEnergy(centre: i32): i64 {
  let energy: i64 = 0;
  bendEnergy = 0;
  for (let lead = 0; lead < leads; lead++) {
    const levels = Band.of(lead).around(centre, WINDOW_PERIODS / 2 + 1);
    for (let at = -WINDOW_PERIODS / 2; at <= WINDOW_PERIODS / 2; at++) {
      const slope = (levels.get(at + 1) - levels.get(at)) * weights.get(lead);
      const bend = slope - (levels.get(at) - levels.get(at - 1)) * weights.get(lead);
      energy += <i64>slope * slope;
      bendEnergy += <i64>bend * bend;
    }
  }
  return energy;
}

/** Whether the band swings fast at `centre`, and has half that energy on each side that has a signal. */
export function isCrest(centre: i32): bool {
  const energy = slopeEnergy(centre);
  if (bendEnergy <= energy >> SLOW_SHIFT) return false;
  const before = slopeEnergy(centre - WINDOW_PERIODS);
  const after = slopeEnergy(centre + WINDOW_PERIODS);
  const hasOneSide = isCutShort(centre - WINDOW_PERIODS) || isCutShort(centre + WINDOW_PERIODS);
  return 2 * (hasOneSide ? max(before, after) : min(before, after)) > energy;
}
