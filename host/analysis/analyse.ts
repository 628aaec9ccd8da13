// The desk's reading of a card.

import type { Beat } from "../card/beats.js";
import type { Card } from "../card/card.js";
import type { CardEvent } from "../card/events.js";
import type { Pulse } from "../card/pulses.js";
import { analysePacing, type PacingOptions, type PacingSummary } from "./pacing/pacing.js";

export interface AnalysisOptions extends PacingOptions {
  /** Warnings about the input, to stand before the card's own. */
  readonly warnings?: readonly string[];
}

export interface Analysis {
  readonly card: Card;
  /** The card's beats, pulses and events, as the desk has confirmed and added to them. */
  readonly beats: readonly Beat[];
  readonly pulses: readonly Pulse[];
  readonly events: readonly CardEvent[];
  readonly heartRate: { readonly meanBpm: number | null };
  readonly pacing: PacingSummary;
  readonly warnings: readonly string[];
}

function meanRate({ beats, events }: Card): number | null {
  const gaps = events.filter((event) => event.type === "gap");
  let intervals = 0;
  let seconds = 0;
  let gap = 0;
  for (let at = 1; at < beats.length; at++) {
    while (gap < gaps.length && gaps[gap].endSeconds <= beats[at - 1].seconds) gap++;
    if (gap < gaps.length && gaps[gap].startSeconds < beats[at].seconds) continue;
    intervals++;
    seconds += beats[at].seconds - beats[at - 1].seconds;
  }
  return intervals > 0 ? Math.round((600 * intervals) / seconds) / 10 : null;
}

export function analyse(card: Card, options: AnalysisOptions = {}): Analysis {
  const { summary, warnings, ...found } = analysePacing(card, [], options);
  return {
    card,
    ...found,
    heartRate: { meanBpm: meanRate(card) },
    pacing: summary,
    warnings: [
      ...(options.warnings ?? []),
      ...card.warnings,
      ...(card.beats.length === 0 ? ["no beats were found; check --leads, --rate and --unit"] : []),
      ...warnings,
    ],
  };
}
