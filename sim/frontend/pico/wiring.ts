// How a board joins its electrodes to the converter's channels.

import { FAST_RATE_HZ } from "../../../assembly/contract/signal.js";

export interface Wiring {
  /** The lead whose electrodes the channel's comparators can feel, if any. Both count from 0. */
  leadOf(channel: number): number | undefined;
  /** Fills in each channel's input from one frame's leads. */
  carry(samples: Int32Array, at: number, leads: number, inputs: Float64Array): void;
  /** Its digital pins go through a TXB0108, which pull resistors upset. */
  readonly hasLevelShifter: boolean;
}

/** Each lead on the channel of its number. */
export const STRAIGHT: Wiring = {
  leadOf: (channel) => channel,
  carry(samples, at, leads, inputs) {
    for (let lead = 0; lead < leads; lead++) inputs[lead] = samples[at + lead];
  },
  hasLevelShifter: false,
};

/** 2.2 nF into 5 MΩ. */
const RESPIRATION_SECONDS = 0.011;

/** One pair of electrodes feeds channel 2, inverted, and channel 1 through capacitors. */
export function protocentral(): Wiring {
  let blocked = 0;
  return {
    leadOf: (channel) => (channel === 1 ? 0 : undefined),
    carry(samples, at, _, inputs) {
      blocked += (samples[at] - blocked) / (RESPIRATION_SECONDS * FAST_RATE_HZ);
      inputs[0] = samples[at] - blocked;
      inputs[1] = -samples[at];
    },
    hasLevelShifter: true,
  };
}
