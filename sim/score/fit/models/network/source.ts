// What the network's examples are cut from.

import type { ErasedPulse } from "../../../../../host/desk/analysis/network/input.js";
import type { KnownBeat, Labels } from "./labels.js";

/** How often an example comes from each group of sources. */
export const SHARES = {
  arrhythmia: 13,
  supraventricular: 12,
  holterFibrillation: 4,
  hardBeats: 3,
  arrest: 11,
  alarm: 6,
  trueAlarm: 3,
  handheld: 10,
  handheldFibrillation: 5,
  handheldNoise: 1,
  resting: 6,
  restingFibrillation: 2.5,
  restingFlutter: 1.5,
  waves: 6,
  virtual: 12,
  composed: 20,
  noEcg: 2,
};
export type Group = keyof typeof SHARES;

export interface Source {
  readonly group: Group;
  /** As a card has them. */
  readonly leads: readonly Int16Array[];
  readonly pulses: readonly ErasedPulse[];
  readonly labels: Labels;
  readonly beats: readonly KnownBeat[];
  /** The times of what is rare in it, which half of its examples show. */
  readonly highlights: readonly number[];
}
