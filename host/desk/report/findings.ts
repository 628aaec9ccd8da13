// A reading's events, gathered by kind and ranked.

import { indexFrom } from "../../base/search.js";
import { byStart, type CardEvent, type Span } from "../../card/events.js";
import type { Analysis } from "../analysis/analyse.js";
import { lengthOf, SpanSet } from "../analysis/spans.js";
import {
  bySeriousness,
  eventTitle,
  isMomentary,
  type Severity,
  severityOf,
} from "../drawing/legend.js";
import { formatDuration } from "../drawing/time.js";
import { gravityOf, kindInWords } from "./conduction.js";
import { type Episode, inRows } from "./rows.js";
import { counted, number, quantity } from "./words.js";

export interface Finding {
  readonly type: string;
  readonly title: string;
  readonly severity: Severity;
  /** The one most worth seeing first. */
  readonly episodes: readonly Episode[];
  /** What puts the first episode first. */
  readonly superlative: "longest" | "worst" | "first";
  /** The time that the episodes cover together. */
  readonly seconds: number;
}

/** An event's ends lie on the recorder's grid, and the desk moves an R peak a little off it. */
const GRID_SECONDS = 0.02;

/** The count of beats in a span, those at its ends included, and their rate. */
function beatsIn({ beats }: Analysis, span: Span): { count: number; bpm: number } {
  const [from, to] = [span.startSeconds - GRID_SECONDS, span.endSeconds + GRID_SECONDS].map(
    (seconds) => indexFrom(beats, seconds),
  );
  const count = to - from;
  const seconds = count > 1 ? beats[to - 1].seconds - beats[from].seconds : Infinity;
  return { count, bpm: (60 * Math.max(count - 1, 0)) / seconds };
}

/** A faster run is a tachycardia, and comes before any slower one, however long. */
const FAST_RUN_BPM = 100;

const isRun = (type: string): boolean => /^(supra)?ventricular-run$/.test(type);
const isOfRate = (type: string): boolean => /cardia$|-rate$/.test(type);

/** An episode's size, such as `3.2 s` or `7 beats at 164 bpm`, if it has one. */
export function measureOf(analysis: Analysis, { row, ...episode }: Episode): string | undefined {
  if (row) {
    const times = `${number(row.count)} times in ${formatDuration(lengthOf(row))}`;
    return [measureOf(analysis, episode), times].filter(Boolean).join(", ");
  }
  if (isMomentary(episode.type) || lengthOf(episode) <= 0) return undefined;
  const { count, bpm } = beatsIn(analysis, episode);
  const size = isRun(episode.type) ? counted(count, "beat") : formatDuration(lengthOf(episode));
  const hasRate = bpm > 0 && (isRun(episode.type) || isOfRate(episode.type));
  const measure = hasRate ? `${size} at ${quantity(bpm, "bpm")}` : size;
  return [kindInWords(episode), measure].filter(Boolean).join(", ");
}

function episodesByType({ events }: Analysis): Map<string, CardEvent[]> {
  const byType = new Map<string, CardEvent[]>();
  for (const event of events) {
    if (!byType.get(event.type)?.push(event)) byType.set(event.type, [event]);
  }
  return byType;
}

function findingOf(analysis: Analysis, type: string, episodes: readonly CardEvent[]): Finding {
  const ranked = inRows(episodes)
    .map((episode) => {
      if (!isRun(type))
        return {
          episode,
          gravity: gravityOf(episode),
          size: isMomentary(type) ? 0 : lengthOf(episode),
        };
      const { count, bpm } = beatsIn(analysis, episode);
      return { episode, gravity: Number(bpm > FAST_RUN_BPM), size: count };
    })
    .sort((a, b) => b.gravity - a.gravity || b.size - a.size || byStart(a.episode, b.episode));
  const [{ size }] = ranked;
  const longest = ranked.some((other) => other.size > size) ? "worst" : "longest";
  return {
    type,
    title: eventTitle(type),
    severity: severityOf(type),
    episodes: ranked.map(({ episode }) => episode),
    superlative: size > 0 ? longest : "first",
    seconds: isMomentary(type) ? 0 : new SpanSet(episodes).seconds,
  };
}

/** Most serious first. */
export function findingsOf(analysis: Analysis): Finding[] {
  return Array.from(episodesByType(analysis), ([type, episodes]) =>
    findingOf(analysis, type, episodes),
  ).sort((a, b) => bySeriousness(a.type, b.type) || b.episodes.length - a.episodes.length);
}
