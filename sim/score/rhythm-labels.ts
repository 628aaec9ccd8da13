// Reads the rhythm labels among a record's annotations.

import { median } from "../../host/base/statistics.js";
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

/** No sinus rhythm of an adult changes by this share from beat to beat, over so many to each side. */
const UNMARKED = { step: 0.09, beats: 12 };

/** For a database such as SVDB, which does not mark its fibrillation, but labels the beats of it `N`. */
export function hasSinusRhythm(
  beats: readonly { readonly seconds: number; readonly kind?: string }[],
  at: number,
): boolean {
  const near = beats.slice(Math.max(at - UNMARKED.beats, 0), at + UNMARKED.beats);
  const steps = near.slice(2).map((beat, before) => {
    const [first, second] = [near[before], near[before + 1]];
    const isNormal = [first, second, beat].every(({ kind }) => kind === "N");
    return isNormal
      ? Math.abs((beat.seconds - second.seconds) / (second.seconds - first.seconds) - 1)
      : Number.NaN;
  });
  return !(median(steps) > UNMARKED.step);
}
