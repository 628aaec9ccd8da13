import { Ints } from "../dsp/arrays";

@unmanaged
export class OneLead {
  inFirst: i32;
}

@unmanaged
export class TwoLeads extends OneLead {
  inSecond: i32;
}

/** The base of a class that begins with a number for each of the `MAX_LEADS` leads. */
@unmanaged
export class ByLead extends TwoLeads {
  inThird: i32;

  @inline inLead(lead: i32): i32 {
    return changetype<Ints>(this).get(lead);
  }

  @inline setLead(lead: i32, value: i32): void {
    changetype<Ints>(this).set(lead, value);
  }

  /** Copies the first `bytes` of another instance, a multiple of four. */
  copy(other: ByLead, bytes: usize): void {
    for (let word = 0; word < <i32>bytes >> 2; word++) this.setLead(word, other.inLead(word));
  }
}
