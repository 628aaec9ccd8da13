// The desk's account of the pacemaker. It judges timing alone, so that it is quick to make again.

import type { Timed } from "../../../base/search.js";
import { figure } from "../../../base/statistics.js";
import type { Card } from "../../../card/card.js";
import { byStart, type CardEvent } from "../../../card/events.js";
import type { Pulse } from "../../../card/pulses.js";
import { beatlessSpans, instant, SpanSet } from "../spans.js";
import { clearPWaves, elementsOf, type WaveTimes } from "./elements.js";
import { erasOf } from "./eras.js";
import { Features } from "./features/features.js";
import { findingsOf } from "./findings.js";
import { pacedCyclesOf } from "./paced-cycles.js";
import type { Programming } from "./programming.js";
import type { PulseReading } from "./reading.js";
import { parseRules } from "./rules/check.js";
import type { RuleSet } from "./rules/language.js";
import { shippedRules } from "./rules/shipped.js";
import { hiddenBeats } from "./second-look.js";
import { situationOf } from "./situation.js";
import {
  effectivePercent,
  histogramsOf,
  type PacingSummary,
  settingsOf,
  sharesOf,
} from "./summary.js";
import { inOrder } from "./timing.js";
import { arePulsesTrusted, pacingWarnings, seemsToMissNone } from "./trust.js";

export interface PacingOptions {
  /** By default, it is inferred from the record. */
  readonly pacemaker?: Programming;
  /** By default, the shipped ones. */
  readonly rules?: RuleSet;
}

/** The peak of a P or a T wave. */
export interface WavePeak {
  readonly kind: "P" | "T";
  readonly seconds: number;
}

/** The desk's beats and spans, which may not be the card's own. */
export interface PacedRecord extends Pick<Card, "beats" | "events"> {
  readonly card: Card;
  readonly pacemaker: PulseReading;
  /** As in `Survey`. */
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

function waveTimesOf(waves: Iterable<WavePeak>, pulses: readonly Pulse[]): WaveTimes {
  const times = { P: [] as number[], T: [] as number[] };
  for (const { kind, seconds } of waves) if (Number.isFinite(seconds)) times[kind].push(seconds);
  return {
    P: clearPWaves(new Float64Array(times.P).sort(), pulses),
    T: new Float64Array(times.T).sort(),
  };
}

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

/** `waves` are in time order. */
export function analysePacing(
  record: PacedRecord,
  waves: Iterable<WavePeak>,
  { pacemaker: given, rules = parseRules(shippedRules()) }: PacingOptions,
): PacingAnalysis {
  const { card, beats } = record;
  const { pulses, chambers, bursts, noiseMvAt, recoveredPulses, rejectedPulses } = record.pacemaker;
  const beatless = beatlessSpans({ events: record.events, leads: card.leads });
  const breaks = breaksOf(record, beatless);
  const fibrillation = new SpanSet(record.events.filter(({ type }) => /^atrial-f/.test(type)));
  const cycles = pacedCyclesOf(pulses, beats);
  const features = new Features({ cycles, beats, given, fibrillation }, record.pacemaker);
  const waveTimes = waveTimesOf(waves, pulses);
  const eras = erasOf({ chambers, beats, given, features, breaks, pWaves: waveTimes.P });
  const pulsesTrusted = arePulsesTrusted(card);
  const arePulsesDependable = pulsesTrusted || seemsToMissNone(beats);
  const isSettled = ({ seconds }: Timed): boolean => record.settled?.touches(seconds) ?? false;
  const hidden = hiddenBeats(card, beats, pulses).filter((beat) => !isSettled(beat));
  const elements = elementsOf(inOrder(beats, hidden), pulses, waveTimes);
  const usable = breaks.complement(card.durationSeconds);
  const { faults, upstrokesMs } = record.pacemaker;
  const findings = eras.flatMap((era) =>
    findingsOf(
      { rules, elements, faults, features, fibrillation },
      usable.within(era.startSeconds, era.endSeconds),
      situationOf({ ...era, beats, features, arePulsesDependable, upstrokesMs, noiseMvAt }),
    ),
  );

  const [{ inferred }] = eras;
  const isPaced = Boolean(given ?? inferred.mode) || bursts.length > 0;
  const observations = isPaced ? features.observations(card.durationSeconds) : [];
  const shares = sharesOf(beats, pulses);
  const lost = new SpanSet(findings.filter(({ chamber }) => chamber === "left-ventricular"));
  return {
    events: [...findings, ...observations].sort(byStart),
    summary: {
      ...settingsOf(inferred, given),
      ...(!given &&
        !inferred.mode && {
          lowerRateBpm: figure(60 / Number(record.pacemaker.smearedClockSeconds), 0),
        }),
      ...shares,
      pulsesTrusted,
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
