// The rhythm of the whole recording and of each hour.

import { greatest } from "../../../base/lists.js";
import { indexFrom } from "../../../base/search.js";
import { percent } from "../../../base/statistics.js";
import type { Beat } from "../../../card/beats.js";
import type { CardEvent, Span } from "../../../card/events.js";
import { lengthOf, SpanSet } from "../spans.js";
import type { Tachogram } from "../tachogram.js";
import type { Trend } from "../trend.js";
import { type Ectopy, ectopyOf } from "./ectopy.js";
import { type HeartRate, heartRateOf, rateTrendOf } from "./rate.js";

export interface Episodes {
  readonly episodes: readonly Span[];
  readonly longest: Span | null;
}

/** A row of the hourly table. Hours count from the recording's start. */
export interface Hour extends Span, Pick<HeartRate, "minBpm" | "meanBpm" | "maxBpm"> {
  readonly analysablePercent: number;
  readonly beats: number;
  readonly pacedBeats: number;
  readonly ventricularBeats: number;
  readonly ventricularCouplets: number;
  readonly ventricularRuns: number;
  readonly supraventricularBeats: number;
  readonly supraventricularCouplets: number;
  readonly supraventricularRuns: number;
  readonly pauses: number;
  readonly fibrillationPercent: number;
}

export interface Rhythm {
  /** The time outside gaps and noise with at least one lead on. */
  readonly analysableSeconds: number;
  readonly analysablePercent: number;
  /** In beats a minute. */
  readonly rateTrend: Trend;
  readonly ventricular: Ectopy;
  readonly supraventricular: Ectopy;
  /** Each from one R peak to the next. */
  readonly pauses: Episodes;
  /** Its burden is its share of the analysable time. */
  readonly fibrillation: Episodes & { readonly seconds: number; readonly burdenPercent: number };
  readonly hours: readonly Hour[];
}

/** What the rhythm and its variability are read from. */
export interface BeatSeries {
  readonly beats: readonly Beat[];
  readonly tachogram: Tachogram;
  readonly unusable: SpanSet;
  readonly fibrillation: SpanSet;
  readonly durationSeconds: number;
}

/** The usual limit in Holter reports: one interval at 30 a minute. */
export const PAUSE_SECONDS = 2;
/** A slower supraventricular run is as likely the sinus node waking up, and is no event. */
const TACHYCARDIA_BPM = 100;
const HOUR_SECONDS = 3600;

function pausesOf({ beats, tachogram }: BeatSeries, from = 0, to = beats.length): Span[] {
  const pauses: Span[] = [];
  for (let at = from; at < to; at++) {
    if (tachogram.rrSeconds[at] >= PAUSE_SECONDS)
      pauses.push({ startSeconds: beats[at - 1].seconds, endSeconds: beats[at].seconds });
  }
  return pauses;
}

function hourOf(series: BeatSeries, startSeconds: number): Hour {
  const { beats, tachogram, unusable, fibrillation, durationSeconds } = series;
  const endSeconds = Math.min(startSeconds + HOUR_SECONDS, durationSeconds);
  const [from, to] = [startSeconds, endSeconds].map((seconds) => indexFrom(beats, seconds));
  const analysable = endSeconds - startSeconds - unusable.secondsWithin(startSeconds, endSeconds);
  const { minBpm, meanBpm, maxBpm } = heartRateOf(tachogram, from, to);
  const ventricular = ectopyOf("V", beats, tachogram, unusable, from, to);
  const supraventricular = ectopyOf("S", beats, tachogram, unusable, from, to);
  return {
    startSeconds,
    endSeconds,
    analysablePercent: percent(analysable, endSeconds - startSeconds),
    beats: to - from,
    minBpm,
    meanBpm,
    maxBpm,
    pacedBeats: beats.slice(from, to).filter((beat) => beat.pacing !== "intrinsic").length,
    ventricularBeats: ventricular.beats,
    ventricularCouplets: ventricular.couplets,
    ventricularRuns: ventricular.runs.length,
    supraventricularBeats: supraventricular.beats,
    supraventricularCouplets: supraventricular.couplets,
    supraventricularRuns: supraventricular.runs.length,
    pauses: pausesOf(series, from, to).length,
    fibrillationPercent: percent(fibrillation.secondsWithin(startSeconds, endSeconds), analysable),
  };
}

function episodesOf(episodes: readonly Span[]): Episodes {
  return { episodes, longest: greatest(episodes, lengthOf) };
}

export function rhythmOf(series: BeatSeries): Rhythm {
  const { beats, tachogram, unusable, fibrillation, durationSeconds } = series;
  const analysableSeconds = durationSeconds - unusable.seconds;
  return {
    analysableSeconds,
    analysablePercent: percent(analysableSeconds, durationSeconds),
    rateTrend: rateTrendOf(tachogram, durationSeconds),
    ventricular: ectopyOf("V", beats, tachogram, unusable),
    supraventricular: ectopyOf("S", beats, tachogram, unusable),
    pauses: episodesOf(pausesOf(series)),
    fibrillation: {
      ...episodesOf(fibrillation.spans),
      seconds: fibrillation.seconds,
      burdenPercent: percent(fibrillation.seconds, analysableSeconds),
    },
    hours: Array.from({ length: Math.ceil(durationSeconds / HOUR_SECONDS) }, (_, hour) =>
      hourOf(series, hour * HOUR_SECONDS),
    ),
  };
}

/** The rhythm's episodes as events, but for those that the recorder has `noted` already. */
export function rhythmEvents(rhythm: Rhythm, noted: readonly CardEvent[]): CardEvent[] {
  return Object.entries({
    "ventricular-run": rhythm.ventricular.runs,
    "supraventricular-run": rhythm.supraventricular.runs.filter(
      (run) => (run.rateBpm ?? 0) >= TACHYCARDIA_BPM,
    ),
  }).flatMap(([type, spans]) => {
    const known = new SpanSet(noted.filter((event) => event.type === type));
    return spans
      .filter((span) => !known.touches(span.startSeconds, span.endSeconds))
      .map(({ startSeconds, endSeconds }) => ({ type, startSeconds, endSeconds }));
  });
}
