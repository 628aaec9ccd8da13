// The serious findings of a reading that a record's labels do not bear out.

import { indexFrom } from "../../../../host/base/search.js";
import type { CardEvent, Span } from "../../../../host/card/events.js";
import { lengthOf, SpanSet } from "../../../../host/desk/analysis/spans.js";
import type { Annotation } from "../../../../host/formats/wfdb/annotations.js";
import { classOf } from "../../ec57/beats.js";
import { labellingOfMarks } from "../../ec57/labelling.js";
import { hasSinusRhythm } from "../../rhythm-labels.js";
import { labelledBlock } from "../waves/episodes-suite.js";

/** Each kind of serious finding, and its events' types. */
export const SERIOUS = {
  "Ventricular run": ["ventricular-run"],
  "Ventricular fibrillation": ["ventricular-fibrillation", "unconfirmed-fibrillation"],
  Pause: ["pause"],
  "AV block": ["av-block"],
  "Atrial fibrillation": ["atrial-fibrillation", "atrial-flutter"],
};
export type Serious = keyof typeof SERIOUS;

/** A pause of 2 s is no false one where the labels make it a little shorter. */
const PAUSE_SECONDS = 1.9;
const RUN_BEATS = 3;

export function falseFindings(
  events: readonly CardEvent[],
  marks: readonly Annotation[],
  durationSeconds: number,
): Record<Serious, CardEvent[]> {
  const labelling = labellingOfMarks(marks, durationSeconds);
  const beats = marks.flatMap(({ seconds, symbol }) =>
    classOf(symbol) ? { seconds, kind: symbol } : [],
  );
  const spanOf = (first: number, last: number): Span => ({
    startSeconds: beats[first]?.seconds,
    endSeconds: beats[last]?.seconds,
  });
  const isVentricular = (at: number): boolean => "VF".includes(classOf(beats[at]?.kind) ?? "N");
  const runs = beats.flatMap((_, at) =>
    [0, 1, 2].every((by) => isVentricular(at + by)) ? spanOf(at, at + RUN_BEATS - 1) : [],
  );
  const arrests = labelling.ventricularFibrillation;
  const pauses = beats
    .map((_, at) => spanOf(at - 1, at))
    .filter((span) => lengthOf(span) >= PAUSE_SECONDS);
  const truth: Record<Serious, SpanSet> = {
    "Ventricular run": new SpanSet([...runs, ...arrests.spans]),
    "Ventricular fibrillation": arrests,
    Pause: new SpanSet(pauses).without(arrests),
    "AV block": new SpanSet(labelledBlock(marks, durationSeconds)),
    "Atrial fibrillation": new SpanSet([
      ...labelling.atrialFibrillation.spans,
      ...labelling.atrialFlutter.spans,
    ]),
  };
  // SVDB has no rhythm labels. Where its normal beats are irregular, fibrillation may be right.
  const hasRhythms = marks.some(({ symbol, text }) => symbol === "+" && text.startsWith("("));
  const mayBeRight = (kind: Serious, { startSeconds, endSeconds }: Span): boolean =>
    truth[kind].touches(startSeconds, endSeconds) ||
    (kind === "Atrial fibrillation" &&
      !hasRhythms &&
      !hasSinusRhythm(beats, indexFrom(beats, (startSeconds + endSeconds) / 2)));
  const entries = (Object.keys(SERIOUS) as Serious[]).map((kind) => [
    kind,
    events.filter((event) => SERIOUS[kind].includes(event.type) && !mayBeRight(kind, event)),
  ]);
  return Object.fromEntries(entries);
}
