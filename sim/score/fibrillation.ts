// Compares `atrial-fibrillation` events with a record's rhythm labels, by duration.

import { SpanSet } from "../../host/analysis/spans.js";
import type { CardEvent } from "../../host/card/events.js";
import type { Annotation } from "../../host/formats/wfdb/annotations.js";
import type { Tally } from "./ec57.js";

/** The time for which the labels give `rhythm`, such as `(AFIB`. Each holds until the next. */
export function labelledRhythm(
  labels: readonly Pick<Annotation, "seconds" | "symbol" | "text">[],
  rhythm: string,
  durationSeconds: number,
): SpanSet {
  const changes = labels.filter(({ symbol, text }) => symbol === "+" && text.startsWith("("));
  return new SpanSet(
    changes.flatMap(({ seconds, text }, at) =>
      text.trim() === rhythm
        ? { startSeconds: seconds, endSeconds: changes[at + 1]?.seconds ?? durationSeconds }
        : [],
    ),
  );
}

/** In seconds. Nothing is left out: not the first minutes, nor noise, nor flutter. */
export function scoreFibrillation(events: readonly CardEvent[], reference: SpanSet): Tally {
  const found = new SpanSet(events.filter((event) => event.type === "atrial-fibrillation"));
  const hits = found.intersect(reference).seconds;
  return { hits, missed: reference.seconds - hits, extra: found.seconds - hits };
}
