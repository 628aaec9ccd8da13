// The types of episode that figures rest on, by what an edit of one must change.

import type { BeatCode } from "../../../card/beats.js";

/** Episodes that are rows of beats: their label, their least length, and the label once rejected. */
export const ROWS = new Map<string, { label: BeatCode; beats: number; rejected: BeatCode }>([
  ["ventricular-run", { label: "V", beats: 3, rejected: "Q" }],
  ["couplet", { label: "V", beats: 2, rejected: "Q" }],
  ["supraventricular-run", { label: "S", beats: 3, rejected: "N" }],
]);
export const BEATLESS = ["noise", "ventricular-fibrillation"];
export const ATRIAL = ["atrial-fibrillation", "atrial-flutter"];
/** What happened to the recorder is no opinion. */
const FACTS = ["gap", "unknown-gap", "lead-off", "button", "data-loss", "card-full"];

export const isFact = (type: string): boolean => FACTS.includes(type);
