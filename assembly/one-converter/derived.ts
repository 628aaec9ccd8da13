// With one converter, the slow frames are derived from the fast ones, and come out a few periods
// late. What the 8 kHz stages made of a period waits here for its slow frame, which takes an eighth
// of the RAM that its fast frames would.

import {
  CAPTURE_SAMPLES_PER_PERIOD,
  FAST_MISSING,
  MAX_LEADS,
  MISSING,
  SLOW_MAX,
} from "../contract/signal";
import { clear, Ints, Shorts } from "../dsp/arrays";
import { clamp } from "../dsp/math";
import { ByLead, OneLead, TwoLeads } from "../pace/by-lead";
import { leads } from "../settings";
import { DELAY_PERIODS, Decimator } from "./decimator";
import { Offset } from "./offset";

export { DELAY_PERIODS };

const FAST_TO_SLOW_BITS = 5;
/** A lead's part of the state. */
const OFFSET_AT = Decimator.BYTES;
const LEAD_BYTES = OFFSET_AT + offsetof<Offset>();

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

const states = memory.data(MAX_LEADS * LEAD_BYTES, 4);
const ring = memory.data(RING_BYTES, 4);
/** The slow frame of the period that is `due`. */
export const frame = Shorts.at(memory.data(MAX_LEADS * 2, 4));

let newest = changetype<Waiting>(ring);
/** The period of `DELAY_PERIODS` ago. */
export let due = changetype<Waiting>(ring);
/** For each of the latest periods, a nibble with a bit for each live lead; the last is lowest. */
let liveHistory = 0;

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

function put(lead: i32, sample: i32): void {
  frame.set(lead, due.liveLeads & (1 << lead) ? clamp(sample, -SLOW_MAX, SLOW_MAX) : MISSING);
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
  put(lead, decimator.hold(offsetOf(decimator).value));
}

/** Takes a period's fast frames, and returns a bit for each lead that is on. */
export function push(frames: Ints): i32 {
  let liveLeads = 0;
  moveOn();
  for (let lead = 0; lead < leads; lead++) {
    const samples = frames.from(lead);
    if (samples.get(0) === FAST_MISSING) {
      // The pace channel would take the mark for noise, and be deaf when the lead comes back.
      samples.set(0, samples.get(leads));
      holdLead(lead);
      continue;
    }
    liveLeads |= 1 << lead;
    if (!(liveHistory & (1 << lead))) resume(lead, samples.get(0));
    const decimator = decimatorOf(lead);
    if (leads === 1) decimator.take<OneLead>(samples);
    else if (leads === 2) decimator.take<TwoLeads>(samples);
    else decimator.take<ByLead>(samples);
    decimator.halve();
    offsetOf(decimator).follow(decimator.late);
    put(lead, decimator.finish(offsetOf(decimator).value));
  }
  liveHistory = (liveHistory << 4) | liveLeads;
  return liveLeads;
}

/** Keeps what the 8 kHz stages made of the period just pushed, less the same offsets. */
export function keep(paceLevel: i32, kilohertz: Ints): void {
  const waiting = newest;
  waiting.isPresent = 1;
  waiting.liveLeads = liveHistory & 0xf;
  waiting.paceLevel = paceLevel;
  for (let lead = 0; lead < leads; lead++) {
    const offset = offsetOf(decimatorOf(lead)).value >> FAST_TO_SLOW_BITS;
    const from = kilohertz.from(lead * CAPTURE_SAMPLES_PER_PERIOD);
    const to = waiting.kilohertz.from(lead * CAPTURE_SAMPLES_PER_PERIOD);
    to.set(0, from.get(0) - offset);
    to.set(1, from.get(1) - offset);
    to.set(2, from.get(2) - offset);
    to.set(3, from.get(3) - offset);
  }
}

/** A period without input. */
export function pushNothing(): void {
  moveOn();
  for (let lead = 0; lead < leads; lead++) holdLead(lead);
  liveHistory <<= 4;
  newest.isPresent = 0;
  newest.liveLeads = 0;
}
