// The slow part of the desk's reading: all that must be found in the samples. It is done once.

import type { Beat } from "../../card/beats.js";
import type { Card } from "../../card/card.js";
import type { CardEvent } from "../../card/events.js";
import { type Decoded, decode } from "./decoding/decode.js";
import type { Evidence } from "./families/labels.js";
import { labelBeats } from "./families/read.js";
import type { BeatSource } from "./families/shapes/stretch.js";
import { type Perception, perceive } from "./network/pass.js";
import type { PacingOptions } from "./pacing/pacing.js";
import { type PulseReading, readPulses } from "./pacing/pulses/reading.js";
import type { Share } from "./sharing.js";
import { beatlessSpans, eventsOf, SpanSet } from "./spans.js";
import { delineate } from "./waves/delineate.js";
import { dropPWaves, type Waveform, type Waves } from "./waves/waves.js";

/** All that is measured of each beat. The families are those of `families/shapes/families.ts`. */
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
  /** Where a reviewer has decided on a beat, so that the network's doubts no longer count. */
  readonly settled?: SpanSet;
}

export interface SurveyOptions extends PacingOptions {
  /** Lets another thread take some of the work. The survey is the same. */
  readonly share?: Share;
}

/** The card with its beats and spans, as the families' step takes it. */
export interface Found {
  readonly source: BeatSource;
  readonly evidence: Evidence;
}

export function foundOf(
  card: Card,
  perception: Perception,
  decoded: Decoded,
  { beats, pulses }: Pick<Card, "beats" | "pulses"> = { ...decoded, pulses: card.pulses },
): Found {
  const { leads, durationSeconds } = card;
  const { events, tachycardia, fibrillation, flutter } = decoded;
  const atrial = new SpanSet([...fibrillation.spans, ...flutter.spans]);
  return {
    source: {
      beats,
      events,
      pulses,
      leads,
      durationSeconds,
      readRecord: card.readRecord.bind(card),
    },
    evidence: { marks: perception.beats, tachycardia, atrial },
  };
}

export function surveyOf(card: Card, options: SurveyOptions = {}): Survey {
  const perception = perceive(card, options.share);
  const decoded = decode(card, perception);
  const { fibrillation, flutter } = decoded;
  const { beats: paced, ...pacemaker } = readPulses(card, perception, decoded, options);
  const found = foundOf(card, perception, decoded, { beats: paced, pulses: pacemaker.pulses });
  const { beats, families } = labelBeats(found.source, found.evidence, options.share);

  const { waves: marks, waveforms } = delineate(
    { ...found.source, beats, families, marks: perception },
    beatlessSpans(found.source),
    undefined,
    options.share,
  );
  const waves = { ...marks, family: families.numbers, familyDistance: families.distances };
  dropPWaves(waves, beats, fibrillation);

  const events = [
    ...decoded.events,
    ...eventsOf("atrial-fibrillation", fibrillation.spans),
    ...eventsOf("atrial-flutter", flutter.spans),
  ];
  const warnings = [...card.warnings, ...decoded.warnings];
  return { card, beats, waves, waveforms, pacemaker, events, warnings };
}
