// Learns which chamber each of a pacemaker's outputs paces. An output has its own lead in the heart
// and its own settings, so its pulses have their own width and their own height in each ECG lead.

import { Chamber } from "../contract/pulses";
import { Table } from "../dsp/arrays";
import { LIKE_DISTANCE, Pulse, Trace } from "../pace/pulse";
import { leads } from "../settings";

/** Three outputs, and as many again for other postures and for strays. */
const SLOTS = 6;
/** A signature has a chamber after two full votes for it, and forgets a vote over as many others. */
export const FULL_VOTE = 16;
const ENOUGH = 2 * FULL_VOTE;
const MAX_VOTES = 16 * FULL_VOTE;

@unmanaged
export class Signature extends Trace {
  lastSeen: i32;
  private atrialVotes: i32;
  private ventricularVotes: i32;

  /** Whether both chambers' pulses look like this. */
  @inline get isShared(): bool {
    return min(this.atrialVotes, this.ventricularVotes) >= ENOUGH;
  }

  get chamber(): Chamber {
    if (this.isShared) return Chamber.Unknown;
    if (this.atrialVotes >= ENOUGH) return Chamber.Atrial;
    return this.ventricularVotes >= ENOUGH ? Chamber.Ventricular : Chamber.Unknown;
  }

  vote(chamber: Chamber, weight: i32): void {
    const isAtrial = chamber === Chamber.Atrial;
    this.atrialVotes = tally(this.atrialVotes, isAtrial ? weight : -1);
    this.ventricularVotes = tally(this.ventricularVotes, isAtrial ? -1 : weight);
  }

  forget(): void {
    this.atrialVotes = 0;
    this.ventricularVotes = 0;
  }
}

function tally(votes: i32, change: i32): i32 {
  return min(max(votes + change, 0), MAX_VOTES);
}

/** The slot after the last stays blank, and stands for a pulse that matches none. */
const slots = changetype<Table<Signature>>(memory.data((SLOTS + 1) * offsetof<Signature>(), 4));

export function reset(): void {
  slots.clear(SLOTS + 1);
}

/** The signature nearest to the pulse, or a blank one. */
export function find(pulse: Pulse): Signature {
  let nearest = SLOTS;
  let least = LIKE_DISTANCE;
  for (let slot = 0; slot < SLOTS; slot++) {
    if (slots.get(slot).widthMicros === 0) break;
    const apart = pulse.distance(slots.get(slot));
    if (apart >= least) continue;
    least = apart;
    nearest = slot;
  }
  return slots.get(nearest);
}

/** Moves the pulse's signature towards it, or begins one in place of the longest unseen. */
export function learn(pulse: Pulse): Signature {
  let signature = find(pulse);
  let shift = 2;
  if (signature === slots.get(SLOTS)) {
    signature = slots.get(0);
    for (let slot = 1; slot < SLOTS; slot++) {
      if (slots.get(slot).lastSeen < signature.lastSeen) signature = slots.get(slot);
    }
    signature.forget();
    shift = 0;
  }
  for (let lead = 0; lead < leads; lead++) {
    const height = signature.inLead(lead);
    signature.setLead(lead, height + ((pulse.inLead(lead) - height) >> shift));
  }
  signature.widthMicros += (pulse.widthMicros - signature.widthMicros) >> shift;
  signature.lastSeen = max(pulse.period, 0) + 1;
  return signature;
}
