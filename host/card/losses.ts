// Tells the user what a card has lost, and why.

import type { PeriodRange } from "./block-index.js";
import type { CardEvent } from "./events.js";
import { secondsOf } from "./notes.js";
import type { Scan } from "./scan.js";

const LISTED_SPANS = 5;

function listSpans(spans: readonly PeriodRange[]): string {
  const listed = spans
    .slice(0, LISTED_SPANS)
    .map(({ start, end }) => `${secondsOf(start).toFixed(1)} to ${secondsOf(end).toFixed(1)} s`);
  const rest = spans.length - listed.length;
  return listed.join(", ") + (rest > 0 ? ` and ${rest} more spans` : "");
}

/** `lost` are the spans without samples that no gap in the input explains. */
export function describeLosses(
  scan: Scan,
  lost: readonly PeriodRange[],
  events: readonly CardEvent[],
  periods: number,
): string[] {
  const has = (type: string): boolean => events.some((event) => event.type === type);
  const end = `${secondsOf(periods).toFixed(1)} s`;
  const count = scan.damagedBlocks;
  return [
    count > 0 && `${count} damaged ${count === 1 ? "block was" : "blocks were"} left out`,
    has("data-loss") && "the card was too slow for the recorder, which had to drop blocks",
    lost.length > 0 && `the signal is missing from ${listSpans(lost)}`,
    has("card-full") && `the card was full at ${end}, and the recording stopped there`,
    !scan.stops.has(periods) &&
      `the card ends at ${end} without a stop: power was lost or the file is cut short`,
  ].filter((warning) => warning !== false);
}
