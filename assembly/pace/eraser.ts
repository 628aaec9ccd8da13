// Takes pulses and their recharge tails out of the signal that the beat detector sees.
//
// A pulse can be a thousand times a QRS, and the slow converter's filter rings with it for 48 ms on
// either side, if it does not clip. So near a pulse the slow samples are replaced with means of the
// 1 kHz signal. There the pulse spoils two or three periods, which are bridged, and its tail is
// fitted and subtracted. A tail that stops short is bridged and fitted again.

import { FAST_COUNTS_PER_MV, MAX_LEADS, MISSING, SLOW_MAX } from "../contract/signal";
import { Ints, Shorts } from "../dsp/arrays";
import { clamp, LONG_AGO } from "../dsp/math";
import { leads } from "../settings";
import * as means from "./means";
import * as pulses from "./pulse";
import { PERIOD_MICROS } from "./pulse";
import * as recall from "./recall";
import * as tails from "./tail";
import { FAINT, Tail } from "./tail";

/** Time for a pulse to be found and for the samples of its fit to arrive. */
export const DELAY_PERIODS = tails.FIT_PERIODS + 5;
/** Pulses in the last periods to arrive have not been found yet. */
const UNSEARCHED_PERIODS = 2;
const RINGING_PERIODS = 13;
/** The bridge spans a pulse's edges, and the gap that may come before its recharge. */
const LEAD_IN_MICROS = 400;
const LEAD_OUT_MICROS = 2500;
/** Pulses with fewer clean periods than this between them share one bridge. */
const MIN_FIT_PERIODS = 3;
const MAX_BRIDGE_PERIODS = 16;
/** A tail this old is another chamber's, and may have another time constant. */
const OTHER_CHAMBER_PERIODS = 19;
/** A QRS is under way if the ECG has moved by this much, 0.25 mV, just before. */
const BUSY = means.COUNTS_PER_MV / 4;
/** No ECG moves by this much in a period, 1.5 mV. */
const IMPLAUSIBLE = (means.COUNTS_PER_MV * 3) / 2;
const MAX_REFITS = 6;
const NEVER = i32.MAX_VALUE;

const slow = changetype<Shorts>(memory.data(means.RING_PERIODS * MAX_LEADS * 2, 4));
const out = changetype<Shorts>(memory.data(MAX_LEADS * 2, 4));
const tail = changetype<Tail>(memory.data(offsetof<Tail>(), 4));
const olderTail = changetype<Tail>(memory.data(offsetof<Tail>(), 4));
/** The most that the tail can be in each lead, given the pulses before it. */
const bounds = changetype<Ints>(memory.data(MAX_LEADS * 4, 4));
/** The lead in which the latest pulse is strongest. */
let tailLead = 0;
/** The first period after the latest bridge. */
let bridgeEnd = LONG_AGO;
/** Where the fit saw the tail cut off. */
let cutPeriod = NEVER;
let refits = 0;
/** The hum's cycle before the latest pulse, or 0. */
let cycle = 0;
/** The slow samples before this period are spoilt by a pulse or a tail. */
let spoiltUntil = LONG_AGO;

export function reset(): void {
  for (let at = 0; at < means.RING_PERIODS * MAX_LEADS; at++) slow.set(at, MISSING);
  means.reset();
  recall.reset();
  tail.share = 0;
  tail.ratio = 0;
  tail.fall = 0;
  olderTail.copy(tail, offsetof<Tail>());
  bridgeEnd = LONG_AGO;
  spoiltUntil = LONG_AGO;
}

function slowFrame(period: i32): Shorts {
  return slow.from((period & (means.RING_PERIODS - 1)) * MAX_LEADS);
}

/** The first mean that the next pulse spoils. */
function nextSpoilt(): i32 {
  if (pulses.taken >= pulses.count) return NEVER;
  const pulse = pulses.get(pulses.taken);
  const periods = (pulse.offsetMicros + PERIOD_MICROS / 2 - LEAD_IN_MICROS) / PERIOD_MICROS;
  return pulse.period + periods - pulse.ringingPeriods;
}

/** Fits the tail that begins at `first`. `isBusy` says that a QRS had begun before the bridge. */
function chooseTail(first: i32, isBusy: bool): void {
  const isNew = refits === 0;
  const usual = isNew ? recall.select(pulses.get(pulses.taken - 1), first) : tail;
  tails.fit(tail, tailLead, usual, 4);
  const isClear = !isBusy && tails.leavesCalm(tail, tailLead);
  if (isNew && !isClear && recall.restore(tail, tailLead)) {
    tails.fit(tail, tailLead, usual, 1);
  } else if (isNew ? isBusy : !isClear) {
    // Better to leave a small tail on a QRS than to take the QRS for a tail.
    if (abs(tail.inLead(tailLead)) < IMPLAUSIBLE) tail.share = 0;
  } else if (isNew) {
    recall.learn(tail, tailLead);
  }
}

/** Bridges from `period` up to `end`, and fits the tail that is left from there on. */
function bridge(period: i32, end: i32): void {
  if (refits === 0) cycle = means.humCycle(period, tailLead);
  const span = end - period;
  const limit = min(nextSpoilt(), period + DELAY_PERIODS - UNSEARCHED_PERIODS);
  const count = clamp(limit - end, 1, tails.FIT_PERIODS);
  let older = olderTail.share;
  for (let at = 0; at < span; at++) older = olderTail.next(older);
  for (let lead = 0; lead < leads; lead++) {
    const ecg = means.foresee(period, span, lead, cycle);
    const start = means.get(end, lead) - olderTail.at(older, lead) - ecg;
    tail.setLead(lead, clamp(start, -bounds.get(lead), bounds.get(lead)));
  }
  let share = older;
  for (let at = 0; at < count; at++) {
    const ecg = means.foresee(period, span + at, tailLead, cycle);
    tails.samples.set(at, means.get(end + at, tailLead) - olderTail.at(share, tailLead) - ecg);
    share = olderTail.next(share);
  }
  const uncut = tails.prepare(count, cycle === 0 ? tails.MAX_LAG : cycle);
  cutPeriod = uncut < count ? end + uncut : NEVER;
  chooseTail(end, means.swing(period, tailLead, cycle) > BUSY);
  for (let lead = 0; lead < leads; lead++) {
    const landing = means.get(end, lead) - olderTail.at(older, lead) - tail.at(tail.share, lead);
    const miss = landing - means.foresee(period, span, lead, cycle);
    for (let at = 0; at < span; at++) {
      const ramp = (miss * (at + 1)) / (span + 1);
      means.set(period + at, lead, means.foresee(period, at, lead, cycle) + ramp);
    }
  }
  olderTail.share = older;
  bridgeEnd = end;
  spoiltUntil = end + RINGING_PERIODS;
}

/** Takes the pulses that begin at `period`, and returns where their bridge ends. */
function takePulses(period: i32): i32 {
  for (let lead = 0; lead < leads; lead++) {
    const left = abs(tail.at(tail.share, lead)) + abs(olderTail.at(olderTail.share, lead));
    bounds.set(lead, min(2 * left, 1 << 22));
  }
  if (period - bridgeEnd >= OTHER_CHAMBER_PERIODS) {
    olderTail.copy(tail, offsetof<Tail>());
    if (!tail.isExponential) olderTail.share = 0;
  }
  let end = period;
  let tallest = bounds.get(tailLead);
  do {
    const pulse = pulses.take();
    for (let lead = 0; lead < leads; lead++) {
      // Half of the pulse, which is a 4 ms recharge of the widest one, and a little for the error.
      const half = abs(pulse.inLead(lead)) / ((2 * FAST_COUNTS_PER_MV) / means.COUNTS_PER_MV);
      bounds.set(lead, min(bounds.get(lead) + half + (half >> 2), 1 << 22));
      if (bounds.get(lead) <= tallest) continue;
      tallest = bounds.get(lead);
      tailLead = lead;
    }
    const micros = pulse.offsetMicros + pulse.widthMicros + LEAD_OUT_MICROS;
    end = pulse.period + pulse.ringingPeriods + (micros + (3 * PERIOD_MICROS) / 2) / PERIOD_MICROS;
  } while (nextSpoilt() < end + MIN_FIT_PERIODS && end < period + MAX_BRIDGE_PERIODS);
  refits = 0;
  return clamp(end, period + 1, period + 2 * MAX_BRIDGE_PERIODS);
}

/** Whether the tail leaves its fitted shape in this period or the next. */
function breaksOff(period: i32): bool {
  const lead = tailLead;
  const present = tail.at(tail.share, lead) + olderTail.at(olderTail.share, lead);
  if (refits === MAX_REFITS || period + 2 >= nextSpoilt()) return false;
  if (period === cutPeriod) return true;
  if (abs(present) < 2 * FAINT) return false;
  const next =
    tail.at(tail.next(tail.share), lead) + olderTail.at(olderTail.next(olderTail.share), lead);
  if (tail.isAtKink && abs(present - next) > 8 * FAINT) return true;
  const miss = means.ownStep(period, lead, cycle) - present;
  if (abs(miss) > IMPLAUSIBLE && abs(miss) < 4 * abs(present)) return true;
  // A cut is a jump with calm on either side. A slight one must be towards zero, and no further.
  const jump = next - present - miss - means.ownStep(period + 1, lead, cycle);
  const after = means.ownStep(period + 2, lead, cycle);
  const before = means.ownStep(period - 1, lead, cycle);
  const calm = abs(before) + min(abs(after), abs(after + present - next));
  if (abs(jump) > 4 * calm + BUSY) return true;
  return (jump ^ present) >= 0 && abs(jump) > 2 * calm + FAINT && abs(jump) < 2 * abs(present);
}

function subtractTails(period: i32): void {
  const share = tail.next(tail.share);
  let largest = 0;
  for (let lead = 0; lead < leads; lead++) {
    const own = tail.at(tail.share, lead);
    const older = olderTail.at(olderTail.share, lead);
    means.set(period, lead, means.get(period, lead) - own - older);
    largest |= abs(own) | abs(older);
  }
  tail.share = share;
  olderTail.share = olderTail.next(olderTail.share);
  if (period - bridgeEnd === tails.FIT_PERIODS) tail.ensureDecay();
  if (largest < FAINT / 2) {
    tail.share = 0;
    olderTail.share = 0;
  }
  spoiltUntil = max(spoiltUntil, period + 2);
}

function clean(period: i32): void {
  if (period < bridgeEnd) return;
  if (period >= nextSpoilt()) {
    bridge(period, takePulses(period));
  } else if (tail.share | olderTail.share) {
    if (period > bridgeEnd && breaksOff(period)) {
      refits++;
      olderTail.share = 0;
      bridge(period, period + 2);
    } else {
      subtractTails(period);
    }
  }
}

/** Takes the frame of period `now`, and returns the clean frame of `now − DELAY_PERIODS`. */
export function erase(now: i32, frame: Shorts, kilohertz: Ints): Shorts {
  const latest = slowFrame(now);
  const count = leads;
  frame.confine(MAX_LEADS);
  for (let lead = 0; lead < MAX_LEADS && lead < count; lead++) latest.set(lead, frame.get(lead));
  means.push(now, kilohertz);
  const period = now - DELAY_PERIODS;
  const delayed = slowFrame(period);
  if (period >= spoiltUntil) {
    const isPulseNear =
      pulses.taken < pulses.count && pulses.get(pulses.taken).period <= period + RINGING_PERIODS;
    if (!isPulseNear) return delayed;
  }
  return cleaned(period, delayed);
}

function cleaned(period: i32, delayed: Shorts): Shorts {
  clean(period);
  for (let lead = 0; lead < leads; lead++) {
    const mean = clamp((means.get(period, lead) + 2) >> 2, -SLOW_MAX, SLOW_MAX);
    out.set(lead, delayed.get(lead) === MISSING ? MISSING : mean);
  }
  return out;
}
