// What reaches the electrodes: samples, and events too sharp to be sampled.

import type { Chunk } from "../../host/base/recording.js";

/** A voltage that jumps at its start, decays exponentially, and is cut off after its length. */
export interface Transient {
  readonly startSeconds: number;
  readonly lengthSeconds: number;
  /** The time constant; `Infinity` for a level that holds. */
  readonly decaySeconds: number;
  /** Its first value in each lead. */
  readonly millivolts: readonly number[];
}

/** A chunk of what reaches the electrodes, with what begins during it. */
export interface Stimulus extends Chunk {
  readonly transients?: readonly Transient[];
  /** When the patient presses the button. */
  readonly buttonSeconds?: readonly number[];
}
