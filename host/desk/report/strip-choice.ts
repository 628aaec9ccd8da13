import type { Span } from "../../card/events.js";
import type { Analysis } from "../analysis/analyse.js";
import { instant, lengthOf } from "../analysis/spans.js";
import type { Finding } from "./findings.js";
import { stripWishesOf } from "./moments.js";
import {
  CONTEXT_SECONDS,
  diarySubjects,
  EXAMPLES,
  episodeSubject,
  examplesOf,
  landmarksOf,
  ROW_SECONDS,
  type Subject,
} from "./strip-subjects.js";

/** Three noisy leads at 1 kHz take up to 110 kB a row, so these stay under 5 MB with the rest. */
const MAX_ROWS = 36;
/** A record of up to this many rows is shown whole. */
const WHOLE_ROWS = 3;
/** A long episode's first row begins this long before it, and its last ends this long after. */
const LEAD_IN_SECONDS = 2;
/** Kinds beyond this many wait until the extremes of rate have their strips. */
const LEADING_KINDS = 12;

export interface ChosenStrip {
  /** From 1, in the order of the report. */
  readonly number: number;
  readonly subjects: Subject[];
  readonly rows: readonly Span[];
}

/** An alarm that outlasts a row gets a second one, which goes on from the first or shows its end. */
export function rowsFor(subject: Subject, durationSeconds: number): Span[] {
  const row = (wanted: number): Span => {
    // Starting on a large square of the paper keeps the grid's edge whole.
    const start = Math.min(Math.round(wanted * 5) / 5, durationSeconds - ROW_SECONDS);
    return { startSeconds: Math.max(start, 0), endSeconds: Math.max(start, 0) + ROW_SECONDS };
  };
  const spare = ROW_SECONDS - lengthOf(subject);
  if (spare >= 2 * CONTEXT_SECONDS) return [row(subject.startSeconds - spare / 2)];
  const first = row(subject.startSeconds - LEAD_IN_SECONDS);
  if (subject.severity !== "alarm" || first.endSeconds >= durationSeconds) return [first];
  const ending = subject.endSeconds + LEAD_IN_SECONDS - ROW_SECONDS;
  return [first, row(Math.max(first.endSeconds, ending))];
}

function shows({ rows }: ChosenStrip, subject: Subject): boolean {
  const holds = (seconds: number): boolean =>
    rows.some(
      (row) =>
        seconds >= row.startSeconds + CONTEXT_SECONDS &&
        seconds <= row.endSeconds - CONTEXT_SECONDS,
    );
  const needsEnd = subject.severity === "alarm" || lengthOf(subject) < ROW_SECONDS / 2;
  return holds(subject.startSeconds) && (!needsEnd || holds(subject.endSeconds));
}

function wholeRecord(durationSeconds: number, subjects: readonly Subject[]): ChosenStrip {
  const rows = Array.from({ length: Math.ceil(durationSeconds / ROW_SECONDS) }, (_, at) => ({
    startSeconds: at * ROW_SECONDS,
    endSeconds: Math.min((at + 1) * ROW_SECONDS, durationSeconds),
  }));
  const whole = { key: "whole record", title: "The whole record", ...instant(0) };
  return { number: 1, subjects: [whole, ...subjects], rows };
}

/** One of each kind, most serious first; the landmarks; then more of each kind, turn by turn. */
export function chooseStrips(analysis: Analysis, findings: readonly Finding[]): ChosenStrip[] {
  const { durationSeconds } = analysis.card;
  const examples = findings.map((finding) =>
    examplesOf(finding).map((episode) => episodeSubject(analysis, finding, episode)),
  );
  const turns = Array.from({ length: Math.max(...Object.values(EXAMPLES)) }, (_, turn) =>
    examples.flatMap((subjects) => subjects[turn] ?? []),
  );
  const [firsts, ...later] = turns;
  const isLeading = ({ key }: Subject, at: number): boolean =>
    at < LEADING_KINDS || key === "button";
  const wanted = [
    ...firsts.filter(isLeading),
    ...diarySubjects(analysis),
    ...landmarksOf(analysis),
    ...firsts.filter((subject, at) => !isLeading(subject, at)),
    ...later.flat(),
  ];
  const { pinned, droppedSeconds } = stripWishesOf(analysis, ROW_SECONDS / 2);
  const pins = pinned.map(
    ({ atSeconds, caption }): Subject => ({
      ...{ key: `pin at ${atSeconds}`, title: caption || "Chosen by the reviewer" },
      ...instant(atSeconds),
    }),
  );
  const isDropped = ({ startSeconds, endSeconds }: Span): boolean =>
    droppedSeconds.some((seconds) => seconds >= startSeconds && seconds < endSeconds);
  if (durationSeconds <= WHOLE_ROWS * ROW_SECONDS)
    return durationSeconds > 0 ? [wholeRecord(durationSeconds, [...firsts, ...pins])] : [];

  const strips: ChosenStrip[] = [];
  let rowsLeft = MAX_ROWS;
  for (const subject of [...wanted, ...pins]) {
    const rows = rowsFor(subject, durationSeconds);
    const isPinned = pins.includes(subject);
    if (!isPinned && rows.some(isDropped)) continue;
    const shown = strips.find(
      (strip) => shows(strip, subject) || strip.rows[0].startSeconds === rows[0].startSeconds,
    );
    if (shown) shown.subjects.push(subject);
    else if (isPinned || rows.length <= rowsLeft) {
      strips.push({ number: 0, subjects: [subject], rows });
      rowsLeft -= rows.length;
    }
  }
  const placeOf = ({ subjects }: ChosenStrip): number => {
    const place = findings.findIndex(({ type }) => subjects.some(({ key }) => key === type));
    if (place < 0) return findings.length;
    return findings[place].severity === "technical" ? findings.length + 1 + place : place;
  };
  return strips
    .sort((a, b) => placeOf(a) - placeOf(b))
    .map((strip, at) => ({ ...strip, number: at + 1 }));
}
