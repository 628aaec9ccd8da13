// The rhythm of the whole recording and of each hour.

import { greatest } from "../../../base/lists.js";
import { indexFrom } from "../../../base/search.js";
import { percent } from "../../../base/statistics.js";
import type { Beat } from "../../../card/beats.js";
import type { Span } from "../../../card/events.js";
import { lengthOf, SpanSet } from "../spans.js";
import type { Tachogram } from "../tachogram.js";
import type { Trend } from "../trend.js";
import { type Ectopy, ectopyOf } from "./ectopy.js";
import { pausesOf } from "./pauses.js";
import { type HeartRate, heartRateOf, rateTrendOf } from "./rate.js";

export interface Episodes {
  readonly episodes: readonly Span[];
  readonly longest: Span | null;
}

export interface Burden extends Episodes {
  readonly seconds: number;
  /** Of the analysable time. */
  readonly burdenPercent: number;
}

/** A row of the hourly table. Hours follow the clock, so the first may be short. */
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
  readonly pauses: Episodes;
  readonly fibrillation: Burden;
  readonly flutter: Burden;
  readonly hours: readonly Hour[];
}

/** What the rhythm and its variability are read from. */
export interface BeatSeries {
  readonly beats: readonly Beat[];
  readonly tachogram: Tachogram;
  readonly unusable: SpanSet;
  readonly fibrillation: SpanSet;
  /** By default, none. */
  readonly flutter?: SpanSet;
  readonly durationSeconds: number;
  /** Where a silence is no pause. By default, the unusable time. */
  readonly beatless?: SpanSet;
  /** The time of day at the start. By default, midnight. */
  readonly startClockSeconds?: number;
}

const HOUR_SECONDS = 3600;

function hoursOf({ durationSeconds, startClockSeconds = 0 }: BeatSeries): Span[] {
  const past = startClockSeconds % HOUR_SECONDS;
  const count = durationSeconds > 0 ? Math.ceil((past + durationSeconds) / HOUR_SECONDS) : 0;
  return Array.from({ length: count }, (_, hour) => ({
    startSeconds: Math.max(hour * HOUR_SECONDS - past, 0),
    endSeconds: Math.min((hour + 1) * HOUR_SECONDS - past, durationSeconds),
  }));
}

function hourOf(series: BeatSeries, pauses: readonly Span[], hour: Span): Hour {
  const { beats, tachogram, unusable, fibrillation } = series;
  const { startSeconds, endSeconds } = hour;
  const beginsHere = (span: Span): boolean =>
    span.startSeconds >= startSeconds && span.startSeconds < endSeconds;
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
    pauses: pauses.filter(beginsHere).length,
    fibrillationPercent: percent(fibrillation.secondsWithin(startSeconds, endSeconds), analysable),
  };
}

function episodesOf(episodes: readonly Span[]): Episodes {
  return { episodes, longest: greatest(episodes, lengthOf) };
}

export function rhythmOf(series: BeatSeries): Rhythm {
  const { beats, tachogram, unusable, fibrillation, durationSeconds } = series;
  const analysableSeconds = durationSeconds - unusable.seconds;
  const burdenOf = ({ spans, seconds }: SpanSet): Burden => ({
    ...episodesOf(spans),
    seconds,
    burdenPercent: percent(seconds, analysableSeconds),
  });
  const pauses = pausesOf(beats, series.beatless ?? unusable, durationSeconds);
  return {
    analysableSeconds,
    analysablePercent: percent(analysableSeconds, durationSeconds),
    rateTrend: rateTrendOf(tachogram, durationSeconds),
    ventricular: ectopyOf("V", beats, tachogram, unusable),
    supraventricular: ectopyOf("S", beats, tachogram, unusable),
    pauses: episodesOf(pauses),
    fibrillation: burdenOf(fibrillation),
    flutter: burdenOf(series.flutter ?? new SpanSet([])),
    hours: hoursOf(series).map((hour) => hourOf(series, pauses, hour)),
  };
}
