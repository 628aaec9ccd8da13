import { clamp } from "../../base/numbers.js";

/**
 * Decides between two states that both tend to last, by Viterbi's method. `evidence` is the log
 * likelihood ratio for state 1 at each step, and each change of state costs `switchCost`.
 */
export function likeliestStates(evidence: ArrayLike<number>, switchCost: number): Uint8Array {
  // With two states, only the lead of one path over the other has to be kept.
  const lead = new Float32Array(evidence.length);
  for (let at = 0, carried = 0; at < lead.length; at++) {
    lead[at] = carried + evidence[at];
    carried = clamp(lead[at], -switchCost, switchCost);
  }
  const states = new Uint8Array(lead.length);
  for (let at = lead.length - 1, bar = 0; at >= 0; at--) {
    states[at] = lead[at] > bar ? 1 : 0;
    bar = states[at] ? -switchCost : switchCost;
  }
  return states;
}
