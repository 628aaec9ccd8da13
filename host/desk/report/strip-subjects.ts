// The moments of a recording that are worth a strip.

import { greatest, spread } from "../../base/lists.js";
import type { Beat } from "../../card/beats.js";
import type { CardEvent, Span } from "../../card/events.js";
import type { Analysis } from "../analysis/analyse.js";
import { instant, lengthOf, SpanSet, unusableSpans } from "../analysis/spans.js";
import { eventTitle, type Severity, severityOf } from "../drawing/legend.js";
import { type Finding, measureOf } from "./findings.js";
import { isRecorded, symptomsOf } from "./moments.js";
import { quantity } from "./words.js";

/** With its margin a row is 185 mm wide, which fits A4 and Letter. */
export const ROW_SECONDS = 7;
/** What leads up to an episode, and what follows it, is part of reading it. */
export const CONTEXT_SECONDS = 0.5;
/** How many episodes of one kind get a strip, if there is room. Each press is a symptom. */
export const EXAMPLES: Readonly<Record<Severity, number>> = {
  alarm: 3,
  caution: 1,
  accent: 10,
  paced: 1,
  technical: 1,
};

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

/** Episodes with no size to rank them by come in clusters, so they are taken from all over. */
export function examplesOf({ episodes, severity, superlative }: Finding): CardEvent[] {
  const count = EXAMPLES[severity];
  return superlative === "first" ? spread(episodes, count) : episodes.slice(0, count);
}

export function episodeSubject(analysis: Analysis, finding: Finding, episode: CardEvent): Subject {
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
export function landmarksOf(analysis: Analysis): Subject[] {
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

export function diarySubjects(analysis: Analysis): Subject[] {
  const entries = symptomsOf(analysis).filter((one) => one.entry && isRecorded(analysis, one));
  return spread(entries, EXAMPLES.accent).map(({ seconds, entry }) => ({
    ...{ key: "diary", title: "Diary:", detail: entry?.symptom, severity: "accent" },
    ...instant(seconds),
  }));
}
