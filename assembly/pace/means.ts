// The recent past at 250 Hz, as sums of the 1 kHz signal over 4 ms, in which a pulse does not ring.

import { CAPTURE_SAMPLES_PER_PERIOD, MAX_LEADS, SLOW_COUNTS_PER_MV } from "../contract/signal";
import { Ints } from "../dsp/arrays";
import { leads } from "../settings";

/** A sum has 22 bits. */
export const COUNTS_PER_MV = CAPTURE_SAMPLES_PER_PERIOD * SLOW_COUNTS_PER_MV;
export const RING_PERIODS = 64;
/** One cycle of the mains in periods, near enough, at 60 Hz and at 50 Hz. */
const SHORT_CYCLE = 4;
const LONG_CYCLE = 5;
const COMPARED_PERIODS = 10;

const ring = changetype<Ints>(memory.data(RING_PERIODS * MAX_LEADS * 4, 4));

export function reset(): void {
  ring.fill(0, RING_PERIODS * MAX_LEADS);
}

function frame(period: i32): Ints {
  return ring.from((period & (RING_PERIODS - 1)) * MAX_LEADS);
}

export function get(period: i32, lead: i32): i32 {
  return frame(period).get(lead);
}

export function set(period: i32, lead: i32, value: i32): void {
  frame(period).set(lead, value);
}

/** A sum is centred on its period's start, as a slow sample is, so a period feeds two of them. */
export function push(now: i32, kilohertz: Ints): void {
  const present = frame(now);
  const next = frame(now + 1);
  const count = leads;
  kilohertz.confine(MAX_LEADS * CAPTURE_SAMPLES_PER_PERIOD);
  for (let lead = 0; lead < MAX_LEADS && lead < count; lead++) {
    const millis = changetype<usize>(kilohertz.from(lead * CAPTURE_SAMPLES_PER_PERIOD));
    present.set(lead, present.get(lead) + load<i32>(millis) + load<i32>(millis, 4));
    next.set(lead, load<i32>(millis, 8) + load<i32>(millis, 12));
  }
}

function step(period: i32, lead: i32): i32 {
  return get(period, lead) - get(period - 1, lead);
}

/** The step into `period`, less the hum's if it has a `cycle`. */
export function ownStep(period: i32, lead: i32, cycle: i32): i32 {
  return step(period, lead) - (cycle === 0 ? 0 : step(period - cycle, lead));
}

/** The cycle with which the signal before `period` repeats, if hum rules it, or else 0. */
export function humCycle(period: i32, lead: i32): i32 {
  let still = 0;
  let short = 0;
  let long = 0;
  for (let at = period - COMPARED_PERIODS; at < period; at++) {
    const change = step(at, lead);
    still += abs(change);
    short += abs(change - step(at - SHORT_CYCLE, lead));
    long += abs(change - step(at - LONG_CYCLE, lead));
  }
  if (min(short, long) >= still - (still >> 3)) return 0;
  return short < long ? SHORT_CYCLE : LONG_CYCLE;
}

/** A guess at the signal `ahead` periods after `period`, from what came before `period`. */
export function foresee(period: i32, ahead: i32, lead: i32, cycle: i32): i32 {
  const last = get(period - 1, lead);
  if (cycle === 0) return last;
  return last + get(period - cycle + (ahead % cycle), lead) - get(period - 1 - cycle, lead);
}

/** How far the ECG has lately moved before `period`. Two spans see an R wave's apex too. */
export function swing(period: i32, lead: i32, cycle: i32): i32 {
  const lag = cycle === 0 ? 2 : cycle;
  const latest = abs(get(period - 1, lead) - get(period - 1 - lag, lead));
  return max(latest, abs(get(period - 3, lead) - get(period - 3 - lag, lead)));
}
