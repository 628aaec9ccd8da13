// Which few seconds of a recording the report shows. Their number is bounded, whatever happened.

import { greatest, spread } from "../../base/lists.js";
import type { Beat } from "../../card/beats.js";
import type { CardEvent, Span } from "../../card/events.js";
import type { Analysis } from "../analysis/analyse.js";
import { instant, lengthOf, SpanSet, unusableSpans } from "../analysis/spans.js";
import { eventTitle, type Severity, severityOf } from "../drawing/legend.js";
import { type Finding, measureOf } from "./findings.js";
import { isRecorded, stripWishesOf, symptomsOf } from "./moments.js";
import { quantity } from "./words.js";

/** With its margin a row is 185 mm wide, which fits A4 and Letter. */
const ROW_SECONDS = 7;
/** Three noisy leads at 1 kHz take up to 110 kB a row, so these stay under 5 MB with the rest. */
const MAX_ROWS = 36;
/** A record of up to this many rows is shown whole. */
const WHOLE_ROWS = 3;
/** What leads up to an episode, and what follows it, is part of reading it. */
const CONTEXT_SECONDS = 0.5;
const LEAD_IN_SECONDS = 2;
/** How many episodes of one kind get a strip, if there is room. Each press is a symptom. */
const EXAMPLES: Readonly<Record<Severity, number>> = {
  alarm: 3,
  caution: 1,
  accent: 10,
  paced: 1,
  technical: 1,
};
/** Kinds beyond this many wait until the extremes of rate have their strips. */
const LEADING_KINDS = 12;

/** A reason to show a span. */
export interface Subject extends Span {
  /** An event's type, or one of the keys in `landmarksOf`. */
  readonly key: string;
  readonly title: string;
  readonly detail?: string;
  readonly severity?: Severity;
  /** Whether it is the episode that the list of findings gives. */
  readonly isCited?: boolean;
}

export interface ChosenStrip {
  /** From 1, in the order of the report. */
  readonly number: number;
  readonly subjects: Subject[];
  readonly rows: readonly Span[];
}

/** Episodes with no size to rank them by come in clusters, so they are taken from all over. */
function examplesOf({ episodes, severity, superlative }: Finding): CardEvent[] {
  const count = EXAMPLES[severity];
  return superlative === "first" ? spread(episodes, count) : episodes.slice(0, count);
}

function episodeSubject(analysis: Analysis, finding: Finding, episode: CardEvent): Subject {
  const { type, title, severity, episodes, superlative } = finding;
  const isCited = episode === episodes[0];
  const detail = [
    episode.lead !== undefined && analysis.card.leads[episode.lead],
    episode.chamber,
    measureOf(analysis, episode),
    isCited && episodes.length > 1 && `the ${superlative}`,
  ];
  return {
    ...episode,
    key: type,
    title,
    severity,
    isCited,
    detail: detail.filter(Boolean).join(", "),
  };
}

/** What a reader looks for whether or not it raised an event. */
function landmarksOf(analysis: Analysis): Subject[] {
  const { card, beats, heartRate, rhythm, events } = analysis;
  const unusable = unusableSpans({ events, leads: card.leads });
  const landmarks: Subject[] = [];
  const add = (key: string, title: string, at?: number | null, bpm?: number | null): void => {
    const detail = bpm ? quantity(bpm, "bpm") : undefined;
    if (typeof at === "number") landmarks.push({ key, title, detail, ...instant(at) });
  };
  const middleOf = (isWanted: (beat: Beat, at: number) => boolean): number | undefined => {
    const found = beats.filter((beat, at) => isWanted(beat, at) && !unusable.touches(beat.seconds));
    return found[found.length >> 1]?.seconds;
  };
  const lone = (label: string) => (beat: Beat, at: number) =>
    beat.label === label && beats[at - 1]?.label !== label && beats[at + 1]?.label !== label;

  const { fastestRun, longestRun } = rhythm.ventricular;
  for (const [superlative, run] of Object.entries({ fastest: fastestRun, longest: longestRun })) {
    if (!run) continue;
    const key = "ventricular-run";
    const detail = `${measureOf(analysis, { ...run, type: key })}, the ${superlative}`;
    landmarks.push({ ...run, key, title: eventTitle(key), severity: severityOf(key), detail });
  }
  add("slowest rate", "Slowest rate", heartRate.minAtSeconds, heartRate.minBpm);
  add("fastest rate", "Fastest rate", heartRate.maxAtSeconds, heartRate.maxBpm);
  add("lone V", "Ventricular ectopic beat", middleOf(lone("V")));
  add("lone S", "Supraventricular ectopic beat", middleOf(lone("S")));
  const busy = events.map((event) => ({
    ...event,
    endSeconds: event.endSeconds + CONTEXT_SECONDS,
  }));
  const calm = new SpanSet(busy).complement(card.durationSeconds).spans;
  const longest = greatest(calm, lengthOf);
  if (longest && lengthOf(longest) >= ROW_SECONDS)
    add(
      "calm",
      beats.length > 0 ? "Background rhythm" : "The signal",
      longest.startSeconds + lengthOf(longest) / 2,
    );
  const noted = new SpanSet(busy);
  const unconfirmed = card.captures.find((one) => !noted.touches(one.startSeconds, one.endSeconds));
  const suspicion = card.events.find(
    (event) => unconfirmed && event.capture === unconfirmed.number,
  );
  // What a reviewer took away must not come back as a suspicion.
  if (suspicion && !analysis.review?.edits.length) {
    const detail = `${eventTitle(suspicion.type).toLowerCase()}, not confirmed`;
    landmarks.push({ ...suspicion, key: "suspicion", title: "Suspected by the recorder:", detail });
  }
  return landmarks;
}

function diarySubjects(analysis: Analysis): Subject[] {
  const entries = symptomsOf(analysis).filter((one) => one.entry && isRecorded(analysis, one));
  return spread(entries, EXAMPLES.accent).map(({ seconds, entry }) => ({
    ...{ key: "diary", title: "Diary:", detail: entry?.symptom, severity: "accent" },
    ...instant(seconds),
  }));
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
