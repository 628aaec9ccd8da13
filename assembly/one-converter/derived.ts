// With one converter, the slow frames are derived from the fast ones, and come out a few periods
// late. What the 8 kHz stages made of a period waits here for its slow frame, which takes a sixth
// of the RAM that its fast frames would.

import { CAPTURE_SAMPLES_PER_PERIOD, FAST_MISSING, MAX_LEADS, MISSING } from "../contract/signal";
import { clear, Ints, Shorts } from "../dsp/arrays";
import { SLOW_SOURCE, SLOW_SOURCE_BYTES } from "../dsp/shared";
import { ByLead, OneLead, TwoLeads } from "../pace/by-lead";
import { leads } from "../settings";
import { DELAY_PERIODS, Decimator, saturate } from "./decimator";
import { Offset } from "./offset";

export { DELAY_PERIODS };

const SLOW_BITS = 16;
const FAST_TO_SLOW_BITS = 5;
/** A lead's part of the state. */
const OFFSET_AT = offsetof<Decimator>();
const LEAD_BYTES = <i32>(OFFSET_AT + offsetof<Offset>());

/** A period that waits. Its 1 kHz samples follow the fields. */
@unmanaged
export class Waiting {
  /** False in a gap. */
  isPresent: i32;
  liveLeads: i32;
  paceLevel: i32;

  @inline get kilohertz(): Ints {
    return Ints.at(changetype<usize>(this) + offsetof<Waiting>());
  }
}

const WAITING_BYTES = <i32>offsetof<Waiting>() + MAX_LEADS * CAPTURE_SAMPLES_PER_PERIOD * 4;
const RING_BYTES = (DELAY_PERIODS + 1) * WAITING_BYTES;

if (MAX_LEADS * LEAD_BYTES > SLOW_SOURCE_BYTES) ERROR("The filters do not fit");
const states = SLOW_SOURCE;
const ring = memory.data(RING_BYTES, 4);
/** The slow frame of the period that is `due`. */
export const frame = changetype<Shorts>(memory.data(MAX_LEADS * 2, 4));

/** The period that was pushed last. The pace channel writes its 1 kHz samples in place. */
export let newest = changetype<Waiting>(ring);
/** The period of `DELAY_PERIODS` ago. */
export let due = changetype<Waiting>(ring);
/** For each of the latest periods, a nibble with a bit for each live lead; the last is lowest. */
let liveHistory = 0;
let hasOffset = false;

export function reset(): void {
  clear(states, MAX_LEADS * LEAD_BYTES);
  clear(ring, RING_BYTES);
  liveHistory = 0;
}

function moveOn(): void {
  const next = changetype<usize>(due) + WAITING_BYTES;
  newest = due;
  due = changetype<Waiting>(next === ring + RING_BYTES ? ring : next);
}

function decimatorOf(lead: i32): Decimator {
  return changetype<Decimator>(states + lead * LEAD_BYTES);
}

function offsetOf(decimator: Decimator): Offset {
  return changetype<Offset>(changetype<usize>(decimator) + OFFSET_AT);
}

/** A lead is back. Unless samples from before are still in its filter, it starts afresh. */
function resume(lead: i32, sample: i32): void {
  const decimator = decimatorOf(lead);
  decimator.prime(sample);
  if (liveHistory & (0x11111111 << lead)) return;
  offsetOf(decimator).begin(sample);
  decimator.settle(offsetOf(decimator).value);
}

function holdLead(lead: i32): void {
  const decimator = decimatorOf(lead);
  frame.set(lead, saturate(decimator.hold(offsetOf(decimator).value), SLOW_BITS));
}

/** The filter gives a sample for every lead, but the due period may not have had one. */
function markMissing(): void {
  for (let lead = 0; lead < leads; lead++)
    if (!(due.liveLeads & (1 << lead))) frame.set(lead, MISSING);
}

/** Takes a period's fast frames, and returns a bit for each lead that is on. */
export function push(frames: Ints): i32 {
  const count = leads;
  let liveLeads = 0;
  let offsets = 0;
  inline.always(moveOn());
  for (let lead = 0; lead < count; lead++) {
    const samples = frames.from(lead);
    if (samples.get(0) === FAST_MISSING) {
      // The pace channel would take the mark for noise, and be deaf when the lead comes back.
      samples.set(0, samples.get(count));
      holdLead(lead);
      continue;
    }
    liveLeads |= 1 << lead;
    if (!(liveHistory & (1 << lead))) resume(lead, samples.get(0));
    const decimator = inline.always(decimatorOf(lead));
    if (count === 1) decimator.take<OneLead>(samples);
    else if (count === 2) decimator.take<TwoLeads>(samples);
    else decimator.take<ByLead>(samples);
    decimator.halve();
    const offset = offsetOf(decimator).follow(decimator.late);
    offsets |= offset;
    frame.set(lead, saturate(decimator.finish(offset), SLOW_BITS));
  }
  if (due.liveLeads + 1 !== 1 << count) markMissing();
  hasOffset = offsets !== 0;
  liveHistory = (liveHistory << 4) | liveLeads;
  newest.liveLeads = liveLeads;
  return liveLeads;
}

/** Completes the newest period, once the pace channel has seen it. */
export function keep(paceLevel: i32): void {
  newest.isPresent = 1;
  newest.paceLevel = paceLevel;
  if (hasOffset) subtractOffsets();
}

/** The eraser and the captures need the 1 kHz signal on the record's level. */
function subtractOffsets(): void {
  for (let lead = 0; lead < leads; lead++) {
    const offset = offsetOf(decimatorOf(lead)).value >> FAST_TO_SLOW_BITS;
    const millis = newest.kilohertz.from(lead * CAPTURE_SAMPLES_PER_PERIOD);
    millis.set(0, millis.get(0) - offset);
    millis.set(1, millis.get(1) - offset);
    millis.set(2, millis.get(2) - offset);
    millis.set(3, millis.get(3) - offset);
  }
}

/** A period without input. */
export function pushNothing(): void {
  moveOn();
  for (let lead = 0; lead < leads; lead++) holdLead(lead);
  markMissing();
  liveHistory <<= 4;
  newest.isPresent = 0;
  newest.liveLeads = 0;
}
