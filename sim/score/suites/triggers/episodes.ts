// Compares the default trigger program's events with a record's rhythm labels.

import type { CardEvent } from "../../../../host/card/events.js";
import { SpanSet } from "../../../../host/desk/analysis/spans.js";
import type { Annotation } from "../../../../host/formats/wfdb/annotations.js";
import { labelledRhythm } from "../../rhythm-labels.js";

/** The events for which MIT-BIH has a label, and the rhythms that each should cover. */
export const RHYTHMS_BY_EVENT: Readonly<Record<string, readonly string[]>> = {
  bigeminy: ["(B"],
  trigeminy: ["(T"],
  "ventricular-run": ["(VT", "(IVR", "(VFL"],
  "irregular-rhythm": ["(AFIB", "(AFL"],
};

/** An episode or an event counts as matched if the other side overlaps it at all. */
export interface EpisodeScore {
  readonly episodes: number;
  readonly episodesMatched: number;
  readonly events: number;
  readonly eventsMatched: number;
  readonly labelledSeconds: number;
  readonly eventSeconds: number;
  readonly sharedSeconds: number;
}

function countTouching({ spans }: SpanSet, other: SpanSet): number {
  return spans.filter((span) => other.touches(span.startSeconds, span.endSeconds)).length;
}

export function scoreEpisodes(
  type: string,
  events: readonly CardEvent[],
  labels: readonly Annotation[],
  durationSeconds: number,
): EpisodeScore {
  const found = new SpanSet(events.filter((event) => event.type === type));
  const truth = new SpanSet(
    RHYTHMS_BY_EVENT[type].flatMap((name) => labelledRhythm(labels, name, durationSeconds).spans),
  );
  return {
    episodes: truth.spans.length,
    episodesMatched: countTouching(truth, found),
    events: found.spans.length,
    eventsMatched: countTouching(found, truth),
    labelledSeconds: truth.seconds,
    eventSeconds: found.seconds,
    sharedSeconds: found.intersect(truth).seconds,
  };
}
