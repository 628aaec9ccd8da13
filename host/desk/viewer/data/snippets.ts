// The record around single beats, for the page of families.

import { SLOW_RATE_HZ } from "../../../../assembly/contract/signal.js";
import { median } from "../../../base/statistics.js";
import { toMillivolts } from "../../../card/as-recording.js";
import type { Card } from "../../../card/card.js";
import { SNIPPET_REACH_PERIODS, type Snippets } from "./protocol.js";

/** Beats are laid over one another at their own level, which is that of the 0.8 s around them. */
const LEVEL_REACH_PERIODS = 100;

export function cutSnippets(card: Card, millis: readonly number[]): Snippets {
  const reach = SNIPPET_REACH_PERIODS;
  return millis.map((time) => {
    const first = Math.round((time * SLOW_RATE_HZ) / 1000) - reach;
    return card.readRecord(first, 2 * reach + 1).map((counts) => {
      const samples = toMillivolts(counts);
      const level = median(samples, reach - LEVEL_REACH_PERIODS, reach + LEVEL_REACH_PERIODS);
      return Array.from(samples, (value) => Math.round((value - level) * 1000));
    });
  });
}
