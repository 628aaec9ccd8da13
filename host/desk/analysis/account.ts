// The quick part of the desk's reading: every episode and figure, from one list of beats and spans.
// It is made again after each of a reviewer's edits, and so changes nothing in the survey.

import type { Beat } from "../../card/beats.js";
import type { Card } from "../../card/card.js";
import type { CardEvent } from "../../card/events.js";
import type { Pulse } from "../../card/pulses.js";
import { parseStartTime } from "../../formats/start-time.js";
import { doubtsAbout } from "./doubts.js";
import { eventsOfAccount } from "./events.js";
import { type Hrv, hrvOf } from "./hrv/hrv.js";
import { analysePacing, type PacingOptions } from "./pacing/pacing.js";
import type { PacingSummary } from "./pacing/summary.js";
import { type BeatGroups, groupsOf } from "./rhythm/groups.js";
import { type HeartRate, heartRateOf } from "./rhythm/rate.js";
import { type Rhythm, rhythmOf } from "./rhythm/rhythm.js";
import { beatlessSpans, type SpanSet, spansOfType, unusableSpans } from "./spans.js";
import type { Measures, Survey } from "./survey.js";
import { tachogramOf } from "./tachogram.js";
import { BeatIntervals, type Intervals, intervalsOf } from "./waves/intervals.js";
import { peaksOf } from "./waves/waves.js";

export interface AccountOptions extends PacingOptions {
  /** Warnings about the input, to stand before the card's own. */
  readonly warnings?: readonly string[];
  /** The name of the file that `rules` came from. */
  readonly rulesFile?: string;
}

export interface Account {
  readonly card: Card;
  /** The card's beats, pulses and events, as the desk has confirmed and added to them. */
  readonly beats: readonly Beat[];
  readonly pulses: readonly Pulse[];
  readonly events: readonly CardEvent[];
  readonly heartRate: HeartRate;
  readonly rhythm: Rhythm;
  readonly groups: BeatGroups;
  /** These two are indexed as `beats` is. */
  readonly waves: Measures;
  readonly beatIntervals: BeatIntervals;
  readonly intervals: Intervals;
  readonly hrv: Hrv;
  readonly pacing: PacingSummary;
  /** Absent for the shipped rules. */
  readonly rulesFile?: string;
  readonly warnings: readonly string[];
}

/** An ectopic beat in unreadable time is not counted, so no output may show it as one. */
function countable(beats: readonly Beat[], unusable: SpanSet): readonly Beat[] {
  return beats.map((beat) =>
    (beat.label === "V" || beat.label === "S") && unusable.touches(beat.seconds)
      ? { ...beat, label: "Q" }
      : beat,
  );
}

export function accountOf(survey: Survey, options: AccountOptions = {}): Account {
  const { card, waves } = survey;
  const { durationSeconds } = card;
  const spans = { events: survey.events, leads: card.leads };
  const [unusable, beatless] = [unusableSpans(spans), beatlessSpans(spans)];
  const beats = countable(survey.beats, unusable);
  const tachogram = tachogramOf(beats, beatless, waves.shiftSeconds);
  const series = {
    ...{ beats, tachogram, unusable, beatless, durationSeconds },
    fibrillation: spansOfType(survey.events, "atrial-fibrillation"),
    flutter: spansOfType(survey.events, "atrial-flutter"),
    startClockSeconds: parseStartTime(card.label.startTime).seconds,
  };
  const rhythm = rhythmOf(series);
  const paced = analysePacing(survey, peaksOf(waves, beats), options);
  const beatIntervals = new BeatIntervals(beats, waves, tachogram);
  return {
    card,
    beats,
    pulses: survey.pacemaker.pulses,
    events: eventsOfAccount(survey, series, rhythm, paced.events),
    heartRate: heartRateOf(tachogram),
    rhythm,
    groups: groupsOf(beats, waves, survey.waveforms),
    waves,
    beatIntervals,
    intervals: intervalsOf(beatIntervals, waves, tachogram, durationSeconds),
    hrv: hrvOf(series),
    pacing: paced.summary,
    rulesFile: options.rulesFile,
    warnings: [
      ...(options.warnings ?? []),
      ...survey.warnings,
      ...doubtsAbout(card),
      ...paced.warnings,
    ],
  };
}
