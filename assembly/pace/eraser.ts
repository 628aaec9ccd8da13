// Takes pulses and their recharge tails out of the signal that the beat detector sees.
//
// A pulse can be a thousand times a QRS, and the slow converter's filter rings with it for 48 ms
// on either side. So near a pulse the slow samples are replaced with means of the 1 kHz signal, in
// which the pulse is short enough to bridge and the tail is an exponential that can be subtracted.

import { CAPTURE_SAMPLES_PER_PERIOD, MAX_LEADS, MISSING, SLOW_MAX } from "../contract/signal";
import { Ints, Shorts, Table } from "../dsp/arrays";
import { clamp, LONG_AGO, scale } from "../dsp/math";
import { leads } from "../settings";
import * as pulses from "./pulse";

const RINGING_PERIODS = 12;
/** A pulse is erased this long after its period, when enough of its tail has arrived. */
const FIT_DELAY_PERIODS = 4;
export const DELAY_PERIODS = RINGING_PERIODS + FIT_DELAY_PERIODS;

const RING_PERIODS = 32;
const RING_MILLIS = RING_PERIODS * CAPTURE_SAMPLES_PER_PERIOD;
/** The tail is fitted over these milliseconds, before the QRS that the pulse evokes has grown. */
const FIT_MILLIS = 8;
const ONE = 1 << 16;
/** The slowest decay taken for a tail: a time constant of 100 ms. */
const MAX_RATIO = ONE - ONE / 100;
/** Tails of an atrial and two ventricular pulses can overlap. */
const TAILS = 3;
const TAIL_FRACTION_BITS = 8;

/** What is left of one pulse's tail in one lead, and the share of it that survives a millisecond. */
@unmanaged
class Tail {
  level: i32;
  ratio: i32;

  /** Returns the level in slow counts, and moves on a millisecond. */
  next(): i32 {
    const level = this.level;
    this.level = <i32>((<i64>level * this.ratio) / ONE);
    return level / (1 << TAIL_FRACTION_BITS);
  }
}

const slow = Shorts.at(memory.data(RING_PERIODS * MAX_LEADS * 2, 4));
const fine = Ints.at(memory.data(RING_MILLIS * MAX_LEADS * 4, 4));
const tails = changetype<Table<Tail>>(memory.data(TAILS * MAX_LEADS * offsetof<Tail>(), 4));
const out = Shorts.at(memory.data(MAX_LEADS * 2, 4));
let nextPulse = 0;
/** The slow samples before this period are spoilt by a pulse or a tail. */
let spoiltUntil = LONG_AGO;

export function reset(): void {
  for (let at = 0; at < RING_PERIODS * MAX_LEADS; at++) slow.set(at, MISSING);
  fine.fill(0, RING_MILLIS * MAX_LEADS);
  tails.clear(TAILS * MAX_LEADS);
  nextPulse = 0;
  spoiltUntil = LONG_AGO;
}

/** Milliseconds wrap with the ring, so it does not matter that their count overflows. */
function fineIndex(milli: i32, lead: i32): i32 {
  return (milli & (RING_MILLIS - 1)) * MAX_LEADS + lead;
}

/** Fits `tail` to the samples from `first` on, which stand on `baseline`. */
function fitTail(tail: Tail, lead: i32, first: i32, millis: i32, baseline: i32): void {
  let earlier = 0;
  let later = 0;
  for (let at = 0; at < millis; at++) {
    earlier += fine.get(fineIndex(first + at, lead)) - baseline;
    later += fine.get(fineIndex(first + at + 1, lead)) - baseline;
  }
  tail.level = 0;
  if (millis <= 0 || abs(later) >= abs(earlier)) return;
  tail.ratio = clamp(scale(ONE, later, earlier), 0, MAX_RATIO);
  let weight = 0;
  for (let at = 0; at < millis; at++) weight = ONE + scale(weight, tail.ratio, ONE);
  tail.level = scale(earlier, ONE << TAIL_FRACTION_BITS, weight);
}

function erasePulse(index: i32, endMilli: i32): void {
  const pulse = pulses.get(index);
  const periodMilli = pulse.period * CAPTURE_SAMPLES_PER_PERIOD;
  const before = periodMilli + (pulse.offsetMicros + 700) / 1000 - 2;
  const after = periodMilli + (pulse.offsetMicros + pulse.widthMicros + 400) / 1000 + 1;
  let millis = FIT_MILLIS;
  if (index + 1 < pulses.count) {
    millis = min(
      millis,
      -pulses.get(index + 1).millisUntil(pulse.period) - (after - periodMilli) - 2,
    );
  }
  for (let lead = 0; lead < leads; lead++) {
    const baseline = fine.get(fineIndex(before, lead));
    const tail = tails.get((index % TAILS) * MAX_LEADS + lead);
    fitTail(tail, lead, after, millis, baseline);
    for (let milli = before + 1; milli !== endMilli; milli++) {
      const at = fineIndex(milli, lead);
      fine.set(at, milli - after < 0 ? baseline : fine.get(at) - tail.next());
    }
  }
  spoiltUntil = max(spoiltUntil, pulse.period + RINGING_PERIODS + 2);
}

function remember(now: i32, frame: Shorts, kilohertz: Ints): void {
  const firstMilli = now * CAPTURE_SAMPLES_PER_PERIOD;
  for (let lead = 0; lead < leads; lead++) {
    slow.set((now & (RING_PERIODS - 1)) * MAX_LEADS + lead, frame.get(lead));
    for (let milli = 0; milli < CAPTURE_SAMPLES_PER_PERIOD; milli++) {
      let sample = kilohertz.get(lead * CAPTURE_SAMPLES_PER_PERIOD + milli);
      if (now <= spoiltUntil) {
        for (let slot = 0; slot < TAILS; slot++) {
          const level = tails.get(slot * MAX_LEADS + lead).next();
          sample -= level;
          if (level !== 0) spoiltUntil = max(spoiltUntil, now + 1);
        }
      }
      fine.set(fineIndex(firstMilli + milli, lead), sample);
    }
  }
}

/** Takes the frame of period `now`, and returns the clean frame of `now − DELAY_PERIODS`. */
export function erase(now: i32, frame: Shorts, kilohertz: Ints): Shorts {
  remember(now, frame, kilohertz);
  while (nextPulse < pulses.count && pulses.get(nextPulse).period + FIT_DELAY_PERIODS <= now) {
    erasePulse(nextPulse++, (now + 1) * CAPTURE_SAMPLES_PER_PERIOD);
  }
  const period = now - DELAY_PERIODS;
  const delayed = slow.from((period & (RING_PERIODS - 1)) * MAX_LEADS);
  if (period >= spoiltUntil) return delayed;
  for (let lead = 0; lead < leads; lead++) {
    let sum = 2;
    for (let milli = -2; milli < 2; milli++) {
      sum += fine.get(fineIndex(period * CAPTURE_SAMPLES_PER_PERIOD + milli, lead));
    }
    out.set(lead, delayed.get(lead) === MISSING ? MISSING : clamp(sum >> 2, -SLOW_MAX, SLOW_MAX));
  }
  return out;
}
