// The desk's account of the pacemaker. It sees events and no samples, so that it is quick to make again.

import { figure, percent } from "../../../base/statistics.js";
import { byStart, type CardEvent } from "../../../card/events.js";
import { beatlessSpans, SpanSet } from "../spans.js";
import type { WaveTimes } from "./elements.js";
import { erasOf } from "./eras.js";
import { Features } from "./features/features.js";
import { breaksOf, judgePacing, type PacedRecord } from "./judging.js";
import { pacedCyclesOf } from "./paced-cycles.js";
import { type PacedChamber, type Programming, paces } from "./programming.js";
import { parseRules } from "./rules/check.js";
import type { RuleSet } from "./rules/language.js";
import { shippedRules } from "./rules/shipped.js";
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

export interface PacingAnalysis {
  /** Failures, other findings and observations. */
  readonly events: readonly CardEvent[];
  readonly summary: PacingSummary;
  readonly warnings: readonly string[];
}

/** By how much the time of a spike in a slow recording may be out. */
const SPIKE_JITTER_SECONDS = 0.005;

export function analysePacing(
  record: PacedRecord,
  waveTimes: WaveTimes,
  { pacemaker: given, rules = parseRules(shippedRules()) }: PacingOptions,
): PacingAnalysis {
  const { card, beats } = record;
  const { pulses, chambers, bursts, peaks, recoveredPulses, rejectedPulses } = record.pacemaker;
  const beatless = beatlessSpans({ events: record.events, leads: card.leads });
  const breaks = breaksOf(card, record.events);
  const fibrillation = new SpanSet(record.events.filter(({ type }) => /^atrial-f/.test(type)));
  const cycles = pacedCyclesOf(pulses, beats);
  const features = new Features({ cycles, beats, given, fibrillation }, record.pacemaker);
  const pWaves = peaks.pWaves.seconds.filter((_, at) => peaks.pWaves.odds[at] > 0);
  const pulsesTrusted = arePulsesTrusted(card);
  const jitterSeconds = pulsesTrusted ? 0 : SPIKE_JITTER_SECONDS;
  const eras = erasOf({ chambers, cycles, beats, given, features, breaks, pWaves, jitterSeconds });
  const arePulsesDependable = pulsesTrusted || seemsToMissFew(cycles, beats);
  const { findings, byBeats, byPWaves } = judgePacing(record, {
    cycles,
    features,
    eras,
    fibrillation,
    waveTimes,
    rules,
    arePulsesDependable,
  });

  const [{ inferred }] = eras;
  const mode = given?.mode ?? inferred.mode;
  const judgedPercent = (chamber: PacedChamber): number | null => {
    if (!mode || !paces(mode, chamber)) return null;
    const spans = chamber === "atrial" && paces(mode, "ventricular") ? byPWaves : byBeats;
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
      // These two features move the rate as a sensor would.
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
