// A pacing pulse, and the list of the latest ones that the later stages consult.

import { Chamber } from "../contract/pulses";
import { PERIOD_MILLIS } from "../contract/signal";
import { Table } from "../dsp/arrays";

/** Covers the beat detector's delay at three pulses a beat and 180 beats a minute. */
export const KEPT = 32;

@unmanaged
export class Pulse {
  /** The leading edge is `offsetMicros` into this period. */
  period: i32;
  offsetMicros: i32;
  /** Signed, in `lead`, where the pulse is strongest. */
  amplitudeMicrovolts: i32;
  widthMicros: i32;
  lead: i32;
  chamber: Chamber;

  /** The time from this pulse to the start of `period`, which may be hours but not days away. */
  millisUntil(period: i32): i32 {
    return (period - this.period) * PERIOD_MILLIS - this.offsetMicros / 1000;
  }
}

const ring = changetype<Table<Pulse>>(memory.data(KEPT * offsetof<Pulse>(), 4));

/** How many pulses have been found. They are indexed from 0; the last `KEPT` can be looked up. */
export let count = 0;

export function reset(): void {
  ring.clear(KEPT);
  count = 0;
}

export function get(index: i32): Pulse {
  return ring.get(index & (KEPT - 1));
}

/** Adds a pulse to the list, for the caller to fill in. */
export function add(): Pulse {
  return get(count++);
}
