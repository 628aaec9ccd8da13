// Episode-by-episode comparison as ANSI/AAMI EC57 lays it down, and as WFDB's epicmp counts.

import type { Span } from "../../../host/card/events.js";
import { lengthOf, SpanSet } from "../../../host/desk/analysis/spans.js";
import type { Labelling } from "./labelling.js";
import { type Matches, matchesOf } from "./matches.js";

export const EPISODE_KINDS = ["ventricularFibrillation", "atrialFibrillation", "st"] as const;
export type EpisodeKind = (typeof EPISODE_KINDS)[number];

/** Any overlap matches fibrillation. For an ST episode it must hold half of it, or its peak. */
function matched(
  own: Labelling,
  other: Labelling,
  kind: EpisodeKind,
  { startSeconds, endSeconds }: Span,
): boolean[] {
  return own[kind].within(startSeconds, endSeconds).map((episode) => {
    const overlap = new SpanSet(other[kind].within(episode.startSeconds, episode.endSeconds));
    if (kind !== "st") return overlap.seconds > 0;
    return (
      2 * overlap.seconds >= lengthOf(episode) ||
      own.stPeakSeconds.some((peak) => overlap.touches(peak))
    );
  });
}

export function compareEpisodes(
  reference: Labelling,
  test: Labelling,
  kind: EpisodeKind,
  period: Span,
): Record<"Episodes" | "Seconds", Matches> {
  const [labelled, claimed, shared] = [
    reference[kind],
    test[kind],
    reference[kind].intersect(test[kind]),
  ].map((spans) => spans.secondsWithin(period.startSeconds, period.endSeconds));
  return {
    Episodes: matchesOf(
      matched(reference, test, kind, period),
      matched(test, reference, kind, period),
    ),
    Seconds: {
      found: shared,
      missed: labelled - shared,
      confirmed: shared,
      extra: claimed - shared,
    },
  };
}
