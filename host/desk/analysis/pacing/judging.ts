// Sets the fitted timers and the rules to the record, wherever it can be judged.

import type { Card } from "../../../card/card.js";
import type { CardEvent } from "../../../card/events.js";
import { beatlessSpans, instant, lengthOf, SpanSet, widened } from "../spans.js";
import { judgeAtria } from "./atria/atria.js";
import { plainPWaves } from "./atria/cycles.js";
import { elementsOf, type WaveTimes } from "./elements.js";
import type { Era } from "./eras.js";
import { isFailure } from "./failures.js";
import type { Features } from "./features/features.js";
import { findingsOf } from "./findings.js";
import { type Doubts, possibleBeats, sureBeats, unrestOf } from "./other-reading.js";
import type { PacedCycle } from "./paced-cycles.js";
import type { PulseReading } from "./pulses/reading.js";
import type { RuleSet } from "./rules/language.js";
import { situationOf } from "./situation.js";
import { arePulsesTrusted } from "./trust.js";

/** The desk's beats and spans, which may not be the card's own. */
export interface PacedRecord extends Pick<Card, "beats" | "events"> {
  readonly card: Card;
  readonly pacemaker: PulseReading;
  /** These two are as in `Survey`. */
  readonly waves: Doubts["waves"];
  readonly settled?: SpanSet;
}

/** A beat this near a break in the signal may have been missed. */
const BREAK_MARGIN_SECONDS = 0.4;
/** Failures are sought through so little noise, which may hide a beat but not a long silence beside it. */
const SCRAP_SECONDS = 2;

/** Where nothing is judged. While one lead of several is off the rest serve, but for the change. */
export function breaksOf({ leads, durationSeconds }: Card, events: readonly CardEvent[]): SpanSet {
  const breaks = [
    ...beatlessSpans({ events, leads }).spans,
    ...[0, durationSeconds].map(instant),
    ...events.flatMap((event) => {
      if (event.type === "lead-off") return [event.startSeconds, event.endSeconds].map(instant);
      // Among a stimulator's pulses, the pacemaker's may be lost.
      return event.type === "data-loss" || event.type === "stimulator" ? event : [];
    }),
  ];
  return widened(breaks, BREAK_MARGIN_SECONDS);
}

interface Case {
  readonly cycles: readonly PacedCycle[];
  readonly features: Features;
  readonly eras: readonly Era[];
  readonly fibrillation: SpanSet;
  readonly waveTimes: WaveTimes;
  readonly rules: RuleSet;
  readonly arePulsesDependable: boolean;
}

export interface Judgement {
  readonly findings: readonly CardEvent[];
  /** The time that was judged by the beats, and by the P waves. */
  readonly byBeats: SpanSet;
  readonly byPWaves: SpanSet;
}

export function judgePacing(record: PacedRecord, own: Case): Judgement {
  const { card, beats, events, pacemaker } = record;
  const { pulses, peaks, noiseMvAt } = pacemaker;
  const { cycles, features, rules, arePulsesDependable } = own;
  const isScrap = (event: CardEvent): boolean =>
    event.type === "noise" && lengthOf(event) <= SCRAP_SECONDS;
  const scraps = new SpanSet(events.filter(isScrap));
  const [usable, ruled] = [events, events.filter((event) => !isScrap(event))].map((some) =>
    breaksOf(card, some).complement(card.durationSeconds),
  );
  const unusual = features.spansOf("magnet-mode", "mode-switch", "threshold-test");
  // A spike that a slow recording has spread rings over the P wave, and is never the same twice.
  const showsPWaves = arePulsesTrusted(card) || 2 * pacemaker.recoveredPulses < pulses.length;
  const atrial = showsPWaves ? usable.without(own.fibrillation).without(unusual) : new SpanSet([]);
  const atria = judgeAtria(cycles, beats, pacemaker, atrial);
  const waveTimes =
    cycles.length > 0 ? { ...own.waveTimes, P: plainPWaves(pacemaker) } : own.waveTimes;
  const evidence = {
    rules,
    elements: elementsOf(beats, pulses, waveTimes),
    kindestElements: (isOfSensing: boolean) =>
      elementsOf((isOfSensing ? sureBeats : possibleBeats)(record, scraps), pulses, waveTimes),
    unrestBeside: (suspects: readonly CardEvent[]) => unrestOf(record, suspects),
    faults: [...atria.failures, ...pacemaker.leftLosses],
    features,
  };
  const ofEras = own.eras.map((era) =>
    findingsOf(evidence, ruled.intersect(new SpanSet([era])), () =>
      situationOf({ ...era, beats, features, arePulsesDependable, marks: peaks.beats, noiseMvAt }),
    ),
  );
  return {
    findings: ofEras
      .flatMap((era) => era.events)
      .filter(({ type, startSeconds }) => isFailure(type) || usable.touches(startSeconds)),
    byBeats: usable.without(new SpanSet(ofEras.flatMap(({ unjudged }) => unjudged.spans))),
    byPWaves: atria.judged,
  };
}
