// What beats and events are called on a page, and in which of the theme's colours.

import type { BeatCode } from "../../card/beats.js";
import type { Theme } from "./theme.js";

interface BeatLook {
  /** What stands above the beat. A paced beat's code, a stroke, would be lost on ruled paper. */
  readonly letter: string;
  readonly name: string;
  readonly colour: keyof Theme;
}

export const BEAT_LOOKS: Readonly<Record<BeatCode, BeatLook>> = {
  N: { letter: "N", name: "Normal", colour: "muted" },
  S: { letter: "S", name: "Supraventricular", colour: "supraventricular" },
  V: { letter: "V", name: "Ventricular", colour: "ventricular" },
  F: { letter: "F", name: "Fusion", colour: "ventricular" },
  Q: { letter: "Q", name: "Unclassified", colour: "caution" },
  "/": { letter: "P", name: "Paced", colour: "paced" },
  f: { letter: "f", name: "Paced fusion", colour: "paced" },
};

/** Most serious first. Each is also the name of a colour. */
export const SEVERITIES = ["alarm", "caution", "accent", "technical"] as const;
export type Severity = (typeof SEVERITIES)[number];

const ALARMS = /^(pause|asystole|ventricular-(run|tachycardia|fibrillation)|failure-to-.*)$/;
const TECHNICAL = /^(gap|lead-off|noise|data-loss|card-full)$/;

/** A type that is not known here is a user's own rule, which was written to be noticed. */
export function severityOf(type: string): Severity {
  if (type === "button") return "accent";
  if (ALARMS.test(type)) return "alarm";
  return TECHNICAL.test(type) ? "technical" : "caution";
}

/** `failure-to-pace` is "Failure to pace". */
export function eventTitle(type: string): string {
  if (type === "button") return "Patient's button";
  return type.charAt(0).toUpperCase() + type.slice(1).replaceAll("-", " ");
}
