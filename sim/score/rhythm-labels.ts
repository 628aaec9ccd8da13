// Reads the rhythm labels among a record's annotations.

import { SpanSet } from "../../host/desk/analysis/spans.js";
import type { Annotation } from "../../host/formats/wfdb/annotations.js";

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
