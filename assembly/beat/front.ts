// What the default detector does with every sample. Samples wait here until a later stage needs
// them, for a block at most, so that each lead runs through one tight loop.

import { MAX_LEADS, MISSING } from "../contract/signal";
import { clear, Ints, Shorts, Table } from "../dsp/arrays";
import { HISTORY, nextLevel, outputOf, STEP_GAIN } from "../dsp/hum-filter";
import { leads } from "../settings";
import { Band, MAX_LEVEL } from "./band";
import * as candidates from "./candidates";
import { contacts } from "./contact";
import * as edges from "./edge";
import * as hum from "./hum";
import { BLOCK_PERIODS, edgeWeights, WEIGHT_BITS } from "./quality";

@unmanaged
class Filter {
  level: i32;
  /** It waits for a whole history with no sample missing, so that no start rings, even in hum. */
  known: i32;
}

const filters = changetype<Table<Filter>>(memory.data(MAX_LEADS * offsetof<Filter>(), 4));
/** A row for each lead: the filter's history, and a slot for each period up to a block's start. */
const ROW = HISTORY + BLOCK_PERIODS;
const rows = changetype<Shorts>(memory.data(MAX_LEADS * ROW * 2, 4));
/** For each slot, the sum of the leads' squared slopes. */
const terms = changetype<Ints>(memory.data(BLOCK_PERIODS * 4, 4));
const LAST_SLOT = BLOCK_PERIODS - 1;
let waiting = 0;

export function reset(): void {
  filters.clear(MAX_LEADS);
  clear(changetype<usize>(terms), BLOCK_PERIODS * 4);
  hum.reset();
  waiting = 0;
}

function slotOf(period: i32): i32 {
  return (period - 1) & LAST_SLOT;
}

/** Returns whether a sample is missing. Then, and at each block's start, `catchUp` must follow. */
export function push(period: i32, frame: Shorts): bool {
  const slots = rows.from(HISTORY + inline.always(slotOf(period)));
  const count = leads;
  let hasMissing = false;
  frame.confine(MAX_LEADS);
  for (let lead = 0; lead < MAX_LEADS && lead < count; lead++) {
    const sample = frame.get(lead);
    if (sample === MISSING) hasMissing = true;
    slots.set(lead * ROW, sample);
  }
  waiting++;
  return hasMissing;
}

/** The same for up to `count` frames inside a block. It stops short of a missing sample, and returns how many it took. */
export function pushPlain(period: i32, frames: Shorts, count: i32): i32 {
  const stride = leads;
  let taken = count;
  for (let lead = 0; lead < stride; lead++) {
    const slots = rows.from(lead * ROW + HISTORY + slotOf(period));
    for (let at = 0; at < taken; at++) {
      const sample = frames.get(at * stride + lead);
      if (sample === MISSING) taken = at;
      slots.set(at, sample);
    }
  }
  waiting += taken;
  return taken;
}

/** Fills the band and adds to the terms, for the slots from `first` to `last`. */
function filter(lead: i32, origin: i32, first: i32, last: i32, gain: i32): void {
  const row = rows.from((lead & MAX_LEADS) * ROW);
  const band = Band.of(lead);
  const weight = edgeWeights.get(lead);
  let level = filters.get(lead).level;
  let earlier = band.get(origin + first - 2);
  let before = band.get(origin + first - 1);
  for (let at = first; at <= last; at++) {
    // The mask changes nothing, but spares the bounds checks.
    const slot = at & LAST_SLOT;
    level = inline.always(nextLevel(level, row.from(slot), gain));
    let output = inline.always(outputOf(level));
    if (<u32>(output + MAX_LEVEL) > <u32>(2 * MAX_LEVEL))
      output = (MAX_LEVEL ^ (output >> 31)) - (output >> 31);
    band.set(origin + slot, output);
    const term = inline.always(edges.square(((output - earlier) * weight) >> WEIGHT_BITS));
    terms.set(slot, terms.get(slot) + term);
    earlier = before;
    before = output;
  }
  filters.get(lead).level = level;
}

function runLead(lead: i32, origin: i32, first: i32, last: i32): void {
  const row = rows.from((lead & MAX_LEADS) * ROW);
  const state = filters.get(lead);
  const isMissing = row.get(HISTORY + last) === MISSING;
  const end = isMissing ? last : last + 1;
  const warm = min(first + HISTORY - state.known, end);
  if (warm > first) filter(lead, origin, first, warm - 1, 0);
  if (end > warm) filter(lead, origin, warm, end - 1, STEP_GAIN);
  if (isMissing) filter(lead, origin, last, last, 0);
  state.known = isMissing ? 0 : state.known + warm - first;
  contacts.get(lead).watch(row.from(HISTORY), origin, first, last);
  if (last !== LAST_SLOT) return;
  inline.always(hum.measure(lead, origin + last, row.from(ROW - 4)));
  for (let at = 0; at < HISTORY; at++) row.set(at, row.get(BLOCK_PERIODS + at));
}

/** Brings the contacts, the band and the candidates up to `now`, the period pushed last. */
export function catchUp(now: i32): void {
  if (waiting === 0) return;
  const first = slotOf(now - waiting + 1);
  const last = slotOf(now);
  const origin = now - last;
  waiting = 0;
  for (let lead = 0; lead < leads; lead++) runLead(lead, origin, first, last);
  for (let slot = first; slot <= last; slot++) {
    const period = origin + slot;
    inline.always(candidates.push(period, inline.always(edges.push(period, terms.get(slot)))));
    terms.set(slot, 0);
  }
}
