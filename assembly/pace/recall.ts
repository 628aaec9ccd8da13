// Remembers the tail of each of the pacemaker's outputs. When a pulse lands on a QRS, the samples
// cannot say how much of the jump across it is tail and how much is heart, but earlier pulses can.

import { Table } from "../dsp/arrays";
import { clamp } from "../dsp/math";
import { leads } from "../settings";
import { COUNTS_PER_MV } from "./means";
import { LIKE_DISTANCE, PERIOD_MICROS, Pulse, Trace } from "./pulse";
import { FAINT, Tail, WHOLE } from "./tail";

const OUTPUTS = 3;
/** A tail repeats to within an eighth, given breathing and the errors of `foreseen`. */
const TOLERANCE_SHIFT = 3;
/** A QRS cannot explain more than this, 3 mV. */
const MAX_QRS_JUMP = 3 * COUNTS_PER_MV;
const PHASE_BITS = 8;

@unmanaged
class Memory extends Tail {
  /** How long after its pulse the tail's first value was taken. */
  delayMicros: i32;
  /** Whether two tails running have agreed. */
  isTrusted: i32;
}

const traces = changetype<Table<Trace>>(memory.data(OUTPUTS * offsetof<Trace>(), 4));
const memories = changetype<Table<Memory>>(memory.data(OUTPUTS * offsetof<Memory>(), 4));
let oldest = 0;
let present = memories.get(0);
let delayMicros = 0;

export function reset(): void {
  traces.clear(OUTPUTS);
  memories.clear(OUTPUTS);
  oldest = 0;
}

/** Turns to the output that `pulse` came from. Its tail is taken from period `first` on. */
export function select(pulse: Pulse, first: i32): Tail {
  let slot = 0;
  while (slot < OUTPUTS && pulse.distance(traces.get(slot)) >= LIKE_DISTANCE) slot++;
  if (slot === OUTPUTS) {
    slot = oldest;
    oldest = oldest === OUTPUTS - 1 ? 0 : oldest + 1;
    memories.get(slot).isTrusted = 0;
  }
  traces.get(slot).copy(pulse, offsetof<Trace>());
  present = memories.get(slot);
  delayMicros = (first - pulse.period) * PERIOD_MICROS - pulse.offsetMicros;
  return present;
}

/** The remembered first value, moved by the part of a period that this one is later or sooner. */
function foreseen(lead: i32): i32 {
  const lateMicros = delayMicros - present.delayMicros;
  const part = min((abs(lateMicros) << PHASE_BITS) / PERIOD_MICROS, 1 << PHASE_BITS);
  const lost = ((WHOLE - present.next(WHOLE)) >> 22) * part;
  const kept = max((1 << PHASE_BITS) - (lost >> 8), 16);
  const first = present.at(present.share, lead);
  return lateMicros > 0 ? ((first >> 4) * kept) >> (PHASE_BITS - 4) : (first << PHASE_BITS) / kept;
}

function nearest(tail: Tail, lead: i32): i32 {
  const expected = foreseen(lead);
  const tolerance = abs(expected) >> TOLERANCE_SHIFT;
  return clamp(tail.inLead(lead), expected - tolerance, expected + tolerance);
}

/** Puts the remembered first values in `tail`, and returns true, if a QRS may have moved its own. */
export function restore(tail: Tail, tailLead: i32): bool {
  if (!present.isTrusted || abs(tail.inLead(tailLead) - nearest(tail, tailLead)) > MAX_QRS_JUMP)
    return false;
  for (let lead = 0; lead < leads; lead++) tail.setLead(lead, nearest(tail, lead));
  return true;
}

export function learn(tail: Tail, tailLead: i32): void {
  present.isTrusted = <i32>(abs(tail.inLead(tailLead) - nearest(tail, tailLead)) <= 2 * FAINT);
  present.copy(tail, offsetof<Tail>());
  present.delayMicros = delayMicros;
}
