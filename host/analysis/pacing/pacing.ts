// The desk's account of the pacemaker.

import type { Beat } from "../../card/beats.js";
import type { Card } from "../../card/card.js";
import type { CardEvent } from "../../card/events.js";
import type { Pulse } from "../../card/pulses.js";
import type { Programming } from "./programming.js";
import { histogramOf, type PacingSummary } from "./summary.js";

export interface PacingOptions {
  readonly pacemaker?: Programming;
}

/** The peak of a P or a T wave. */
export interface WavePeak {
  readonly kind: "P" | "T";
  readonly seconds: number;
}

export type { PacingSummary };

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
  _waves: Iterable<WavePeak>,
  _options: PacingOptions,
): PacingAnalysis {
  const { beats, pulses, events } = card;
  const paced = beats.filter((beat) => beat.pacing !== "intrinsic").length;
  const pacedPercent = Math.round((1000 * paced) / Math.max(beats.length, 1)) / 10;
  const none = histogramOf([]);
  const summary: PacingSummary = {
    pacedPercent,
    mode: null,
    lowerRateBpm: null,
    avDelayMs: null,
    hysteresisBpm: null,
    rateResponse: false,
    biventricular: false,
    source: null,
    pulsesTrusted: true,
    beatPercent: {
      intrinsic: 0,
      "atrial-paced": 0,
      "ventricular-paced": 0,
      "dual-paced": 0,
      fusion: 0,
    },
    pulseCounts: { atrial: 0, ventricular: 0, unknown: 0 },
    recoveredPulses: 0,
    rejectedPulses: 0,
    histograms: { pulseToPulse: none, pulseToQrs: none, qrsToPulse: none },
  };
  return { beats, pulses, events, summary, warnings: [] };
}
