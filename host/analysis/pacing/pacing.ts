// The desk's account of the pacemaker.

import type { Beat } from "../../card/beats.js";
import type { Card } from "../../card/card.js";
import type { CardEvent } from "../../card/events.js";
import type { Pulse } from "../../card/pulses.js";

export type PacingOptions = object;

/** The peak of a P or a T wave. */
export interface WavePeak {
  readonly kind: "P" | "T";
  readonly seconds: number;
}

export interface PacingSummary {
  /** The share of beats with a pulse in their cycle. */
  readonly pacedPercent: number;
}

export interface PacingAnalysis {
  /** One for each of the card's beats, in order. */
  readonly beats: readonly Beat[];
  readonly pulses: readonly Pulse[];
  /** All of the card's events, with the pacemaker's as the desk finds them. */
  readonly events: readonly CardEvent[];
  readonly summary: PacingSummary;
  readonly warnings: readonly string[];
}

/** `waves` are in time order. */
export function analysePacing(
  card: Card,
  _waves: readonly WavePeak[],
  _options: PacingOptions,
): PacingAnalysis {
  const { beats, pulses, events } = card;
  const paced = beats.filter((beat) => beat.pacing !== "intrinsic").length;
  const pacedPercent = Math.round((1000 * paced) / Math.max(beats.length, 1)) / 10;
  return { beats, pulses, events, summary: { pacedPercent }, warnings: [] };
}
