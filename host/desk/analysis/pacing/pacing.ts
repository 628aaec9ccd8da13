// The desk's account of the pacemaker.

import type { Timed } from "../../../base/search.js";
import type { Beat } from "../../../card/beats.js";
import type { Card } from "../../../card/card.js";
import { byStart, type CardEvent } from "../../../card/events.js";
import type { Pulse } from "../../../card/pulses.js";
import { beatlessSpans, instant, SpanSet } from "../spans.js";
import { type Chambers, reviewChambers } from "./chambers.js";
import { clearPWaves, elementsOf, type WaveTimes } from "./elements.js";
import { inferProgramming } from "./inference.js";
import { readPaceChannel } from "./pace-channel.js";
import { relabelBeats } from "./paced-beats.js";
import { withoutPhantoms } from "./phantoms.js";
import type { Programming } from "./programming.js";
import { recoverPulses } from "./recovery.js";
import { parseRules } from "./rules/check.js";
import { applyRules } from "./rules/engine.js";
import type { RuleSet } from "./rules/language.js";
import { shippedRules } from "./rules/shipped.js";
import { hiddenBeats } from "./second-look.js";
import { situationOf } from "./situation.js";
import { histogramsOf, type PacingSummary, settingsOf, sharesOf } from "./summary.js";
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

/** What the samples say of the pulses. */
export interface PulseReading {
  readonly pulses: readonly Pulse[];
  readonly chambers: Chambers;
  readonly noiseMvAt: (seconds: number) => number;
  readonly recoveredPulses: number;
  readonly rejectedPulses: number;
}

/** The desk's beats and spans, which may not be the card's own. */
export interface PacedRecord extends Pick<Card, "beats" | "events"> {
  readonly card: Card;
  readonly pacemaker: PulseReading;
  /** As in `Survey`. */
  readonly settled?: SpanSet;
}

export interface PacingAnalysis {
  /** What the rules found. */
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
      return event.type === "data-loss" ? event : [];
    }),
  ];
  return new SpanSet(
    breaks.map(({ startSeconds, endSeconds }) => ({
      startSeconds: startSeconds - BREAK_MARGIN_SECONDS,
      endSeconds: endSeconds + BREAK_MARGIN_SECONDS,
    })),
  );
}

/** The slow part: confirms the pulses in the samples, and labels `noted` by them, one for one. */
export function readPulses(
  card: Card,
  noted: readonly Beat[],
  { pacemaker: given }: PacingOptions,
): PulseReading & { readonly beats: readonly Beat[] } {
  const channel = readPaceChannel(card, card.pulses);
  const recovery = recoverPulses(card, channel);
  const chambers = reviewChambers(recovery.pulses, noted, given?.mode);
  const { pulses } = chambers;
  const changed = [
    ...recovery.rejected,
    ...pulses.filter((pulse, at) => pulse !== recovery.pulses[at]),
  ];
  const beats = relabelBeats(
    noted,
    pulses,
    changed.map((pulse) => pulse.seconds),
  );
  return {
    beats,
    pulses,
    chambers,
    noiseMvAt: channel.noiseMvAt,
    recoveredPulses: recovery.recoveredCount,
    rejectedPulses: recovery.rejected.length,
  };
}

/** The quick part: the settings and the failures. `waves` are in time order. */
export function analysePacing(
  record: PacedRecord,
  waves: Iterable<WavePeak>,
  { pacemaker: given, rules = parseRules(shippedRules()) }: PacingOptions,
): PacingAnalysis {
  const { card, beats } = record;
  const { pulses, chambers, noiseMvAt, recoveredPulses, rejectedPulses } = record.pacemaker;
  const beatless = beatlessSpans({ events: record.events, leads: card.leads });
  const breaks = breaksOf(record, beatless);
  const waveTimes = waveTimesOf(waves, pulses);
  const inferred = inferProgramming(chambers, beats, waveTimes.P, breaks);
  const pulsesTrusted = arePulsesTrusted(card);
  const arePulsesDependable = pulsesTrusted || seemsToMissNone(beats);
  const situation = situationOf({ beats, inferred, given, arePulsesDependable, noiseMvAt });
  const isSettled = ({ seconds }: Timed): boolean => record.settled?.touches(seconds) ?? false;
  const real = withoutPhantoms(card, beats, pulses, isSettled);
  const hidden = hiddenBeats(card, real, pulses).filter((beat) => !isSettled(beat));
  const findings = applyRules(
    rules,
    elementsOf(inOrder(real, hidden), pulses, waveTimes),
    breaks.complement(card.durationSeconds).spans,
    situation,
  );

  return {
    events: findings.sort(byStart),
    summary: {
      ...settingsOf(inferred, given),
      ...sharesOf(beats, pulses),
      pulsesTrusted,
      recoveredPulses,
      rejectedPulses,
      histograms: histogramsOf(beats, pulses, beatless),
    },
    warnings: [...pacingWarnings(card, inferred, given, arePulsesDependable)],
  };
}
