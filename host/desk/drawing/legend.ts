// What beats and events are called on a page, and in which of the theme's colours.

import type { BeatCode } from "../../card/beats.js";
import { OBSERVATIONS, type Observation } from "../analysis/pacing/observations.js";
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
export const SEVERITIES = ["alarm", "caution", "accent", "paced", "technical"] as const;
export type Severity = (typeof SEVERITIES)[number];

interface EventKind {
  readonly severity: Severity;
  /** By default, the type in words. */
  readonly title?: string;
  /** It happens at a moment, so the length of its events says nothing. */
  readonly isMomentary?: boolean;
}

const OBSERVED: Partial<Record<Observation, Omit<EventKind, "severity">>> = {
  "anti-tachycardia-pacing": { title: "Anti-tachycardia pacing" },
  "pacing-mode-change": { title: "Lasting change of pacing mode or rate", isMomentary: true },
  "rate-drop-response": { title: "Rate-drop response" },
  "av-search": { title: "AV search" },
  "backup-pulse": { isMomentary: true },
  "triggered-pacing": { title: "Triggered biventricular pacing" },
  "conduction-system-pacing": { title: "Conduction-system pacing", isMomentary: true },
  "leadless-pacing": { isMomentary: true },
};

/** In the order of findings: what can stop the circulation, then what changes treatment. */
const EVENT_KINDS = new Map<string, EventKind>([
  ["ventricular-fibrillation", { severity: "alarm" }],
  [
    "unconfirmed-fibrillation",
    { severity: "alarm", title: "Ventricular fibrillation, not confirmed" },
  ],
  ["asystole", { severity: "alarm" }],
  ["ventricular-tachycardia", { severity: "alarm" }],
  ["failure-to-pace", { severity: "alarm" }],
  ["failure-to-capture", { severity: "alarm", isMomentary: true }],
  ["ventricular-run", { severity: "alarm" }],
  ["av-block", { severity: "alarm", title: "AV block" }],
  ["pause", { severity: "alarm" }],
  ["failure-to-sense", { severity: "alarm", isMomentary: true }],

  ["atrial-fibrillation", { severity: "caution" }],
  ["atrial-flutter", { severity: "caution" }],
  ["st-episode", { severity: "caution", title: "ST episode" }],
  ["pacemaker-mediated-tachycardia", { severity: "caution" }],
  ["bradycardia", { severity: "caution" }],
  ["tachycardia", { severity: "caution" }],
  ["supraventricular-run", { severity: "caution" }],
  ["couplet", { severity: "caution", isMomentary: true }],

  ["button", { severity: "accent", title: "Patient's button", isMomentary: true }],

  ...OBSERVATIONS.map((type): [string, EventKind] => [
    type,
    { severity: "paced", ...OBSERVED[type] },
  ]),

  ["gap", { severity: "technical" }],
  ["lead-off", { severity: "technical" }],
  ["noise", { severity: "technical" }],
  ["stimulator", { severity: "technical" }],
  ["data-loss", { severity: "technical" }],
  [
    "unknown-gap",
    { severity: "technical", title: "Restart after a gap of unknown length", isMomentary: true },
  ],
  ["card-full", { severity: "technical", isMomentary: true }],
]);
const RANKS = new Map([...EVENT_KINDS.keys()].map((type, at) => [type, at]));

/** A type that is not known here is a user's own rule, which was written to be noticed. */
export function severityOf(type: string): Severity {
  return EVENT_KINDS.get(type)?.severity ?? (type.startsWith("failure-to-") ? "alarm" : "caution");
}

export function isMomentary(type: string): boolean {
  return EVENT_KINDS.get(type)?.isMomentary ?? false;
}

/** Sorts types, the most serious first. */
export function bySeriousness(a: string, b: string): number {
  const rankOf = (type: string): number => RANKS.get(type) ?? RANKS.size;
  return (
    SEVERITIES.indexOf(severityOf(a)) - SEVERITIES.indexOf(severityOf(b)) || rankOf(a) - rankOf(b)
  );
}

/** `failure-to-pace` is "Failure to pace". */
export function eventTitle(type: string): string {
  const words = type.charAt(0).toUpperCase() + type.slice(1).replaceAll("-", " ");
  return EVENT_KINDS.get(type)?.title ?? words;
}
