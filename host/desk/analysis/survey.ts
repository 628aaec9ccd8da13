// The slow part of the desk's reading: all that must be found in the samples. It is done once.

import type { Beat } from "../../card/beats.js";
import type { Card } from "../../card/card.js";
import type { CardEvent } from "../../card/events.js";
import { type DeskBeats, readBeats, readBeatsAgain } from "./beats/read.js";
import type { BeatSource } from "./beats/shapes/stretch.js";
import { lastWord } from "./danger/last-word.js";
import { type Screening, screen } from "./danger/screen.js";
import type { PacingOptions } from "./pacing/pacing.js";
import { type PulseReading, readPulses } from "./pacing/reading.js";
import { withBurstsOver } from "./pacing/shapes/bursts.js";
import { findSmearedPacing } from "./pacing/smeared/beats.js";
import type { Share } from "./sharing.js";
import { beatlessSpans, eventsOf, type SpanSet } from "./spans.js";
import { delineate } from "./waves/delineate.js";
import { dropPWaves, type Waveform, type Waves } from "./waves/waves.js";

/** All that is measured of each beat. The families are those of `beats/shapes/families.ts`. */
export interface Measures extends Waves {
  readonly family: Uint8Array;
  readonly familyDistance: Float32Array;
}

/** What a reviewer may correct, and all that episodes and figures are derived from. */
export interface Survey {
  readonly card: Card;
  /** In order. */
  readonly beats: readonly Beat[];
  /** Indexed as `beats` is. */
  readonly waves: Measures;
  /** The mean beats of the shapes, from shape 1 on. */
  readonly waveforms: readonly Waveform[];
  readonly pacemaker: PulseReading;
  /** The spans that the recorder noted and those found in the signal, in any order. */
  readonly events: readonly CardEvent[];
  readonly warnings: readonly string[];
  /** Where a reviewer has decided on a beat, so that no second look may add or drop one. */
  readonly settled?: SpanSet;
}

export interface SurveyOptions extends PacingOptions {
  /** Lets another thread take some of the work. The survey is the same. */
  readonly share?: Share;
}

/** What the first reading keeps for the second is large, and is let go on return. */
function labelBeats(
  card: Card,
  source: BeatSource,
  { pacemaker, share }: SurveyOptions,
): DeskBeats & { readonly clockSeconds?: number } {
  const beatless = beatlessSpans(source);
  const first = readBeats(source, beatless, share);
  const smeared = findSmearedPacing(card, first, pacemaker);
  // Paced beats may have been taken for the normal ones, so the rest are judged again.
  const { parts: _, ...beats } = smeared
    ? readBeatsAgain({ ...source, beats: smeared.beats }, beatless, first, share)
    : first;
  return { ...beats, clockSeconds: smeared?.clockSeconds };
}

/** `screening` is given only to try other weights. */
export function surveyOf(
  card: Card,
  options: SurveyOptions = {},
  screening: Screening = screen(card, undefined, options.share),
): Survey {
  const { beats: paced, events: noted, ...pulses } = readPulses(card, screening, options);
  const source = {
    pulses: card.pulses,
    events: noted,
    leads: card.leads,
    durationSeconds: card.durationSeconds,
    readRecord: card.readRecord.bind(card),
  };
  const { clockSeconds, ...labelled } = labelBeats(card, { ...source, beats: paced }, options);
  // Once a burst has captured the ventricles, the tachycardia has no beats in it.
  const runs = withBurstsOver(screening.runs, pulses.bursts, paced);
  const desk = lastWord(labelled, { ...screening, runs });
  const { beats, families, fibrillation, flutter } = desk;
  const kept = noted.filter((event) => !desk.quiet.has(event));

  const { waves: marks, waveforms } = delineate(
    { ...source, beats, families },
    beatlessSpans({ events: kept, leads: card.leads }),
    undefined,
    options.share,
  );
  const waves = { ...marks, family: families.numbers, familyDistance: families.distances };
  dropPWaves(waves, beats, fibrillation);

  const events = [
    ...kept,
    ...eventsOf("atrial-fibrillation", fibrillation.spans),
    ...eventsOf("atrial-flutter", flutter.spans),
  ];
  const warnings = [...card.warnings, ...screening.warnings];
  const pacemaker = { ...pulses, smearedClockSeconds: clockSeconds };
  return { card, beats, waves, waveforms, pacemaker, events, warnings };
}
