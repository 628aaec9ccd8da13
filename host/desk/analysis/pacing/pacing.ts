// The desk's account of the pacemaker. It judges timing alone, so that it is quick to make again.

import { figure, percent } from "../../../base/statistics.js";
import type { Card } from "../../../card/card.js";
import { byStart, type CardEvent } from "../../../card/events.js";
import { beatlessSpans, instant, lengthOf, SpanSet } from "../spans.js";
import { judgeAtria } from "./atria/atria.js";
import { plainPWaves } from "./atria/cycles.js";
import { elementsOf } from "./elements.js";
import { erasOf } from "./eras.js";
import { Features } from "./features/features.js";
import { findingsOf } from "./findings.js";
import { type Doubts, possibleBeats, sureBeats, unrestOf } from "./other-reading.js";
import { pacedCyclesOf } from "./paced-cycles.js";
import { type PacedChamber, type Programming, paces } from "./programming.js";
import type { PulseReading } from "./pulses/reading.js";
import { parseRules } from "./rules/check.js";
import type { RuleSet } from "./rules/language.js";
import { shippedRules } from "./rules/shipped.js";
import { situationOf } from "./situation.js";
import {
  effectivePercent,
  histogramsOf,
  type PacingSummary,
  settingsOf,
  sharesOf,
} from "./summary.js";
import { arePulsesTrusted, pacingWarnings, seemsToMissFew } from "./trust.js";

export interface PacingOptions {
  /** By default, it is inferred from the record. */
  readonly pacemaker?: Programming;
  /** By default, the shipped ones. */
  readonly rules?: RuleSet;
}

/** The desk's beats and spans, which may not be the card's own. */
export interface PacedRecord extends Pick<Card, "beats" | "events"> {
  readonly card: Card;
  readonly pacemaker: PulseReading;
  /** These two are as in `Survey`. */
  readonly waves: Doubts["waves"];
  readonly settled?: SpanSet;
}

export interface PacingAnalysis {
  /** Failures, other findings and observations. */
  readonly events: readonly CardEvent[];
  readonly summary: PacingSummary;
  readonly warnings: readonly string[];
}

/** A beat this near a break in the signal may have been missed. */
const BREAK_MARGIN_SECONDS = 0.4;
/** By how much the time of a spike in a slow recording may be out. */
const SPIKE_JITTER_SECONDS = 0.005;

/** The rules go on through a little noise, which may hide a beat but not a long silence beside it. */
const isScrap = (event: CardEvent): boolean => event.type === "noise" && lengthOf(event) <= 2;

/** Where nothing is judged. While one lead of several is off the rest serve, but for the change. */
function breaksOf({ card, events }: PacedRecord, beatless: SpanSet): SpanSet {
  const breaks = [
    ...beatless.spans,
    ...[0, card.durationSeconds].map(instant),
    ...events.flatMap((event) => {
      if (event.type === "lead-off") return [event.startSeconds, event.endSeconds].map(instant);
      // Among a stimulator's pulses, the pacemaker's may be lost.
      return event.type === "data-loss" || event.type === "stimulator" ? event : [];
    }),
  ];
  return new SpanSet(
    breaks.map(({ startSeconds, endSeconds }) => ({
      startSeconds: startSeconds - BREAK_MARGIN_SECONDS,
      endSeconds: endSeconds + BREAK_MARGIN_SECONDS,
    })),
  );
}

/** `tPeaks` are in order. */
export function analysePacing(
  record: PacedRecord,
  tPeaks: Float64Array,
  { pacemaker: given, rules = parseRules(shippedRules()) }: PacingOptions,
): PacingAnalysis {
  const { card, beats } = record;
  const { pulses, chambers, bursts, peaks, noiseMvAt, recoveredPulses, rejectedPulses } =
    record.pacemaker;
  const beatless = beatlessSpans({ events: record.events, leads: card.leads });
  const breaks = breaksOf(record, beatless);
  const scraps = new SpanSet(record.events.filter(isScrap));
  const events = record.events.filter((event) => !isScrap(event));
  const ruled = breaksOf(record, beatlessSpans({ events, leads: card.leads })).complement(
    card.durationSeconds,
  );
  const fibrillation = new SpanSet(record.events.filter(({ type }) => /^atrial-f/.test(type)));
  const cycles = pacedCyclesOf(pulses, beats);
  const features = new Features({ cycles, beats, given, fibrillation }, record.pacemaker);
  const pWaves = peaks.pWaves.seconds.filter((_, at) => peaks.pWaves.odds[at] > 0);
  const plainP = plainPWaves(record.pacemaker);
  const pulsesTrusted = arePulsesTrusted(card);
  const jitterSeconds = pulsesTrusted ? 0 : SPIKE_JITTER_SECONDS;
  const eras = erasOf({ chambers, cycles, beats, given, features, breaks, pWaves, jitterSeconds });
  const arePulsesDependable = pulsesTrusted || seemsToMissFew(cycles, beats);
  const usable = breaks.complement(card.durationSeconds);
  const unusual = features.spansOf("magnet-mode", "mode-switch", "threshold-test");
  // A spike that a slow recording has spread rings over the P wave, and is never the same twice.
  const showsPWaves = pulsesTrusted || 2 * recoveredPulses < pulses.length;
  const atria = judgeAtria(
    cycles,
    beats,
    record.pacemaker,
    showsPWaves ? usable.without(fibrillation).without(unusual) : new SpanSet([]),
  );
  const evidence = {
    rules,
    elements: elementsOf(beats, pulses, { P: plainP, T: tPeaks }),
    kindestElements: (isOfSensing: boolean) =>
      elementsOf((isOfSensing ? sureBeats : possibleBeats)(record, scraps), pulses, {
        P: plainP,
        T: tPeaks,
      }),
    unrestBeside: (suspects: readonly CardEvent[]) => unrestOf(record, suspects),
    faults: [...atria.failures, ...record.pacemaker.leftLosses],
    features,
  };
  const ofEras = eras.map((era) =>
    findingsOf(evidence, ruled.intersect(new SpanSet([era])), () =>
      situationOf({ ...era, beats, features, arePulsesDependable, marks: peaks.beats, noiseMvAt }),
    ),
  );
  const findings = ofEras.flatMap(({ events }) => events);
  const judged = usable.without(new SpanSet(ofEras.flatMap(({ unjudged }) => unjudged.spans)));

  const [{ inferred }] = eras;
  const mode = given?.mode ?? inferred.mode;
  const judgedPercent = (chamber: PacedChamber): number | null => {
    if (!mode || !paces(mode, chamber)) return null;
    const spans = chamber === "atrial" && paces(mode, "ventricular") ? atria.judged : judged;
    return percent(arePulsesDependable ? spans.seconds : 0, card.durationSeconds);
  };
  const isPaced = mode !== undefined || bursts.length > 0;
  const observations = isPaced ? features.observations(card.durationSeconds) : [];
  const shares = sharesOf(beats, pulses);
  const lost = new SpanSet(findings.filter(({ chamber }) => chamber === "left-ventricular"));
  return {
    events: [...findings, ...observations].sort(byStart),
    summary: {
      ...settingsOf(inferred, pulsesTrusted ? [] : beats, given),
      // These move the rate as a sensor would.
      ...(!given && features.has("atrial-overdrive", "rate-smoothing") && { rateResponse: false }),
      ...shares,
      pulsesTrusted,
      judgedPercent: { atrial: judgedPercent("atrial"), ventricular: judgedPercent("ventricular") },
      recoveredPulses,
      rejectedPulses,
      histograms: histogramsOf(beats, pulses, beatless),
      sleepRateBpm: figure(60 / features.sleepSeconds, 0),
      effectiveBiventricularPercent: shares.biventricular
        ? effectivePercent(cycles, beats.length, lost)
        : null,
    },
    warnings: [
      ...pacingWarnings(card, beats, inferred, given, arePulsesDependable, bursts.length > 0),
    ],
  };
}
