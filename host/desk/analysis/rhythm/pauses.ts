// Pauses: the long silences in readable time.

import { indexFrom } from "../../../base/search.js";
import type { Beat } from "../../../card/beats.js";
import type { Span } from "../../../card/events.js";
import { lengthOf, type SpanSet } from "../spans.js";

/** The usual limit in Holter reports: one interval at 30 a minute. */
export const PAUSE_SECONDS = 2;
/** Times lie on the recorder's grid, so an interval of just the limit differs only by rounding. */
const ROUNDING_SECONDS = 1e-6;

/** Each runs from beat to beat, or from or to an edge of the time outside `beatless`. */
export function pausesOf(
  beats: readonly Beat[],
  beatless: SpanSet,
  durationSeconds: number,
): Span[] {
  const pauses: Span[] = [];
  for (const stretch of beatless.complement(durationSeconds).spans) {
    let { startSeconds } = stretch;
    for (let at = indexFrom(beats, startSeconds); startSeconds < stretch.endSeconds; at++) {
      const endSeconds = Math.min(beats[at]?.seconds ?? Infinity, stretch.endSeconds);
      const silence = { startSeconds, endSeconds };
      if (lengthOf(silence) >= PAUSE_SECONDS - ROUNDING_SECONDS) pauses.push(silence);
      startSeconds = endSeconds;
    }
  }
  return pauses;
}
