// A pacing pulse, and the list of the latest ones that the later stages consult.

import { Chamber } from "../contract/pulses";
import { FAST_FRAME_MICROS, PERIOD_MILLIS } from "../contract/signal";
import { Table } from "../dsp/arrays";
import { clamp } from "../dsp/math";
import { leads } from "../settings";
import { ByLead } from "./by-lead";

export const PERIOD_MICROS = PERIOD_MILLIS * 1000;
/** Covers the beat detector's delay at three pulses a beat and 180 beats a minute. */
export const KEPT = 32;
/** Longer intervals all count as this one, a minute, so that they fit in milliseconds. */
const FAR_PERIODS = 15_000;
export const FAR_MILLIS = FAR_PERIODS * PERIOD_MILLIS;
/** Pulses of one output are nearer than this: breathing moves their height by up to a fifth. */
export const LIKE_DISTANCE = 14;
/** Keeps the error in a narrow pulse's width from counting for much. */
const WIDTH_SLACK_MICROS = 400;

export function millisBetween(from: i32, to: i32): i32 {
  return clamp(to - from, -FAR_PERIODS, FAR_PERIODS) * PERIOD_MILLIS;
}

/** What tells one output of a pacemaker from another: signed heights in fast counts, and width. */
@unmanaged
export class Trace extends ByLead {
  widthMicros: i32;

  /** A narrow pulse's area is known better than its height or its width. Below 2^25. */
  @inline private charge(lead: i32): i32 {
    return ((this.inLead(lead) >> 7) * this.widthMicros) >> 5;
  }

  /** How far `other` is from this one, in 64ths of this one. */
  distance(other: Trace): i32 {
    let difference = 0;
    let size = 0;
    for (let lead = 0; lead < leads; lead++) {
      difference += abs(this.charge(lead) - other.charge(lead));
      size += abs(this.charge(lead));
    }
    const micros = abs(this.widthMicros - other.widthMicros);
    const byWidth = (micros << 6) / (this.widthMicros + WIDTH_SLACK_MICROS);
    return max(difference / ((size >> 6) + 1), byWidth);
  }
}

@unmanaged
export class Pulse extends Trace {
  /** The leading edge is `offsetMicros` into this period. */
  period: i32;
  offsetMicros: i16;
  /** Where the pulse is strongest. */
  lead: u8;
  /** How long a slow recording rings with it on either side; 0 straight from the electrodes. */
  ringingPeriods: u8;
  isUnipolar: bool;
  /** A `Chamber`; the pacemaker stage sets this and what follows. */
  chamber: u8;
  /** Whether the chamber is a guess that later pulses may put right. */
  isGuess: bool;
  isSecondOfPair: bool;

  /** The time from this pulse to the start of `period`. */
  millisUntil(period: i32): i32 {
    return millisBetween(this.period, period) - this.offsetMicros / 1000;
  }
}

const ring = changetype<Table<Pulse>>(memory.data(KEPT * offsetof<Pulse>(), 4));

/** How many pulses have been found. They are indexed from 0; the last `KEPT` can be looked up. */
export let count = 0;
/** How many of them the eraser has taken. No stage has acted on the rest. */
export let taken = 0;

export function reset(): void {
  count = 0;
  taken = 0;
}

export function get(index: i32): Pulse {
  return ring.get(index & (KEPT - 1));
}

export function take(): Pulse {
  return get(taken++);
}

/** Adds a pulse to the list, for the caller to fill in. */
export function add(): Pulse {
  const pulse = get(count++);
  pulse.chamber = <u8>Chamber.Unknown;
  pulse.isGuess = false;
  pulse.isSecondOfPair = false;
  return pulse;
}

/** The time from pulse `index` to the next, or `FAR_MILLIS` if either does not exist. */
export function millisAfter(index: i32): i32 {
  if (index < 0 || index + 1 >= count) return FAR_MILLIS;
  const next = get(index + 1);
  return get(index).millisUntil(next.period) + next.offsetMicros / 1000;
}

/** Takes off the list the pulse found `periodsAgo`, if it is not taken and has no more than `area`. */
export function withdraw(now: i32, periodsAgo: i32, area: i32): void {
  for (let index = count - 1; index >= taken; index--) {
    const pulse = get(index);
    const age = now - pulse.period;
    // A pulse is found one or two periods after its own.
    if (age < periodsAgo || age > periodsAgo + 3) continue;
    if ((abs(pulse.inLead(pulse.lead)) / FAST_FRAME_MICROS) * pulse.widthMicros > area) continue;
    for (count--; index < count; index++) get(index).copy(get(index + 1), offsetof<Pulse>());
    return;
  }
}

/** Takes off the list the pulses from `period` on, as far as they are not taken. */
export function withdrawSince(period: i32): void {
  while (count > taken && get(count - 1).period >= period) count--;
}
