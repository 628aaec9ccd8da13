// One side of a comparison: a file's annotations, or the product's own findings.

import type { Beat } from "../../../host/card/beats.js";
import type { CardEvent, Span } from "../../../host/card/events.js";
import { SpanSet, spansOfType } from "../../../host/desk/analysis/spans.js";
import type { Mark } from "../../../host/formats/labels/mark.js";
import { BEAT_WINDOW_SECONDS, classOf } from "./beats.js";

export interface Labelling {
  /** The beats, and the brackets round ventricular flutter and fibrillation. */
  readonly marks: readonly Mark[];
  readonly ventricularFibrillation: SpanSet;
  readonly atrialFibrillation: SpanSet;
  readonly atrialFlutter: SpanSet;
  /** In any lead. */
  readonly st: SpanSet;
  readonly stPeakSeconds: readonly number[];
  /** Where no lead can be read. */
  readonly shutdown: SpanSet;
}

/** The time for which `follow`, which sees each mark in turn, last said true. */
function spansWhile(
  marks: readonly Mark[],
  endSeconds: number,
  follow: (mark: Mark) => boolean | undefined,
): SpanSet {
  const spans: Span[] = [];
  let startSeconds: number | undefined;
  for (const mark of marks) {
    const isOn = follow(mark);
    if (isOn) startSeconds ??= mark.seconds;
    else if (isOn === false && startSeconds !== undefined) {
      spans.push({ startSeconds, endSeconds: mark.seconds });
      startSeconds = undefined;
    }
  }
  return new SpanSet(startSeconds === undefined ? spans : [...spans, { startSeconds, endSeconds }]);
}

const NO_LEAD_READABLE = 0x30;
const isShutdown = ({ symbol, subtype = 0 }: Mark): boolean =>
  symbol === "~" && (subtype & NO_LEAD_READABLE) === NO_LEAD_READABLE;

/** A mark that no other closes, as in the AHA's files, stands for the time between its neighbours. */
function shutdownOf(marks: readonly Mark[], endSeconds: number): SpanSet {
  let lastSeconds = 0;
  return new SpanSet(
    marks.flatMap((mark, at) => {
      if (classOf(mark.symbol) || mark.symbol === "]") lastSeconds = mark.seconds;
      if (!isShutdown(mark)) return [];
      const next = marks[at + 1];
      if (!next || (next.symbol === "~" && !isShutdown(next)))
        return { startSeconds: mark.seconds, endSeconds: next?.seconds ?? endSeconds };
      return {
        startSeconds: lastSeconds + BEAT_WINDOW_SECONDS,
        endSeconds: next.seconds - BEAT_WINDOW_SECONDS,
      };
    }),
  );
}

export function labellingOfMarks(marks: readonly Mark[], endSeconds: number): Labelling {
  const rhythm = (name: string): SpanSet =>
    spansWhile(marks, endSeconds, ({ symbol, text = "" }) =>
      symbol === "+" ? text.startsWith(name) : undefined,
    );
  const bracketed = spansWhile(marks, endSeconds, ({ symbol }) =>
    "[]".includes(symbol) ? symbol === "[" : undefined,
  );
  let openLeads = 0;
  return {
    marks,
    // Databases without brackets have the rhythms `(VF`, `(VFIB` and `(VFL`.
    ventricularFibrillation: marks.some(({ symbol }) => symbol === "[") ? bracketed : rhythm("(VF"),
    atrialFibrillation: rhythm("(AFIB"),
    atrialFlutter: rhythm("(AFL"),
    st: spansWhile(marks, endSeconds, ({ symbol, text = "" }) => {
      if (symbol === "s" && text.startsWith("(ST")) openLeads++;
      if (symbol === "s" && text.startsWith("ST") && openLeads > 0) openLeads--;
      return openLeads > 0;
    }),
    stPeakSeconds: marks
      .filter(({ symbol, text }) => symbol === "s" && text?.startsWith("AST"))
      .map(({ seconds }) => seconds),
    shutdown: shutdownOf(marks, endSeconds),
  };
}

export function labellingOfFindings(
  beats: readonly Beat[],
  events: readonly CardEvent[],
  shutdown: SpanSet,
): Labelling {
  const ventricularFibrillation = spansOfType(events, "ventricular-fibrillation");
  const marks = [
    ...beats.map(({ seconds, label }) => ({ seconds, symbol: label })),
    ...ventricularFibrillation.spans.flatMap(({ startSeconds, endSeconds }) => [
      { seconds: startSeconds, symbol: "[" },
      { seconds: endSeconds, symbol: "]" },
    ]),
  ];
  return {
    marks: marks.sort((a, b) => a.seconds - b.seconds),
    ventricularFibrillation,
    atrialFibrillation: spansOfType(events, "atrial-fibrillation"),
    atrialFlutter: spansOfType(events, "atrial-flutter"),
    st: spansOfType(events, "st-episode"),
    stPeakSeconds: [],
    shutdown,
  };
}
