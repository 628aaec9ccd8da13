// The desk's reading of a card.

import type { Beat } from "../../card/beats.js";
import type { Card } from "../../card/card.js";
import { byStart, type CardEvent } from "../../card/events.js";
import type { Pulse } from "../../card/pulses.js";
import { type Hrv, hrvOf } from "./hrv/hrv.js";
import { analysePacing, type PacingOptions } from "./pacing/pacing.js";
import type { PacingSummary } from "./pacing/summary.js";
import { findFibrillation } from "./rhythm/fibrillation.js";
import { type BeatGroups, groupsOf } from "./rhythm/groups.js";
import { type HeartRate, heartRateOf } from "./rhythm/rate.js";
import { type Rhythm, rhythmEvents, rhythmOf } from "./rhythm/rhythm.js";
import { unusableSpans } from "./spans.js";
import { tachogramOf } from "./tachogram.js";
import { delineate } from "./waves/delineate.js";
import { BeatIntervals, type Intervals, intervalsOf } from "./waves/intervals.js";
import { dropPWaves, peaksOf, type Waves } from "./waves/waves.js";

export interface AnalysisOptions extends PacingOptions {
  /** Warnings about the input, to stand before the card's own. */
  readonly warnings?: readonly string[];
  /** The name of the file that `rules` came from. */
  readonly rulesFile?: string;
}

export interface Analysis {
  readonly card: Card;
  /** The card's beats, pulses and events, as the desk has confirmed and added to them. */
  readonly beats: readonly Beat[];
  readonly pulses: readonly Pulse[];
  readonly events: readonly CardEvent[];
  readonly heartRate: HeartRate;
  readonly rhythm: Rhythm;
  readonly groups: BeatGroups;
  /** These two are indexed as `beats` is. */
  readonly waves: Waves;
  readonly beatIntervals: BeatIntervals;
  readonly intervals: Intervals;
  readonly hrv: Hrv;
  readonly pacing: PacingSummary;
  /** Absent for the shipped rules. */
  readonly rulesFile?: string;
  readonly warnings: readonly string[];
}

export function analyse(card: Card, options: AnalysisOptions = {}): Analysis {
  const { durationSeconds } = card;
  const unusable = unusableSpans(card);
  const { waves, waveforms } = delineate(card, unusable);
  const tachogram = tachogramOf(card.beats, unusable, waves.shiftSeconds);
  const fibrillation = findFibrillation(card.beats, tachogram, waves, unusable, durationSeconds);
  dropPWaves(waves, card.beats, fibrillation);
  const paced = analysePacing(card, peaksOf(waves, card.beats), options);
  const { pulses, events, summary, warnings } = paced;
  // Fibrillation has no rhythm for a supraventricular beat to be early in.
  const beats = paced.beats.map(
    (beat): Beat =>
      beat.label === "S" && fibrillation.touches(beat.seconds) ? { ...beat, label: "N" } : beat,
  );
  const series = { beats, tachogram, unusable, fibrillation, durationSeconds };
  const rhythm = rhythmOf(series);
  const beatIntervals = new BeatIntervals(beats, waves, tachogram);
  return {
    card,
    beats,
    pulses,
    events: [...events, ...rhythmEvents(rhythm, events)].sort(byStart),
    heartRate: heartRateOf(tachogram),
    rhythm,
    groups: groupsOf(beats, waves, waveforms),
    waves,
    beatIntervals,
    intervals: intervalsOf(beatIntervals, waves, tachogram, durationSeconds),
    hrv: hrvOf(series),
    pacing: summary,
    rulesFile: options.rulesFile,
    warnings: [
      ...(options.warnings ?? []),
      ...card.warnings,
      ...(card.beats.length === 0 ? ["no beats were found; check --leads, --rate and --unit"] : []),
      ...warnings,
    ],
  };
}
