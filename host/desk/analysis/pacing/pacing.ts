// The desk's account of the pacemaker.

import { firstIndex } from "../../../base/search.js";
import type { Beat } from "../../../card/beats.js";
import type { Capture, Card } from "../../../card/card.js";
import { byStart, type CardEvent, type Span } from "../../../card/events.js";
import type { Pulse } from "../../../card/pulses.js";
import { instant, SpanSet, unusableSpans } from "../spans.js";
import { reviewChambers } from "./chambers.js";
import { clearPWaves, elementsOf, type WaveTimes } from "./elements.js";
import { isFailure } from "./failures.js";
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

export interface PacingAnalysis {
  /** One for each of the card's beats, in order. */
  readonly beats: readonly Beat[];
  readonly pulses: readonly Pulse[];
  /** All of the card's events, with the pacemaker's as the desk finds them. */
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
function breaksOf(card: Card): SpanSet {
  const breaks = [
    ...unusableSpans(card).spans,
    ...[0, card.durationSeconds].map(instant),
    ...card.events.flatMap((event) => {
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

/** The capture that holds the event's start or, failing that, the first that holds any of it. */
function captureOf(event: Span, captures: readonly Capture[]): number | undefined {
  const capture =
    captures[firstIndex(captures.length, (at) => captures[at].endSeconds > event.startSeconds)];
  return capture && capture.startSeconds <= event.endSeconds ? capture.number : undefined;
}

/** `waves` are in time order. */
export function analysePacing(
  card: Card,
  waves: Iterable<WavePeak>,
  { pacemaker: given, rules = parseRules(shippedRules()) }: PacingOptions,
): PacingAnalysis {
  const channel = readPaceChannel(card, card.pulses);
  const recovery = recoverPulses(card, channel);
  const chambers = reviewChambers(recovery.pulses, card.beats, given?.mode);
  const { pulses } = chambers;
  const changed = [
    ...recovery.rejected,
    ...pulses.filter((pulse, at) => pulse !== recovery.pulses[at]),
  ];
  const beats = relabelBeats(
    card.beats,
    pulses,
    changed.map((pulse) => pulse.seconds),
  );

  const breaks = breaksOf(card);
  const waveTimes = waveTimesOf(waves, pulses);
  const inferred = inferProgramming(chambers, beats, waveTimes.P, breaks);
  const pulsesTrusted = arePulsesTrusted(card);
  const arePulsesDependable = pulsesTrusted || seemsToMissNone(beats);
  const { noiseMvAt } = channel;
  const situation = situationOf({ beats, inferred, given, arePulsesDependable, noiseMvAt });
  const captures = card.captures.toSorted(byStart);
  const real = withoutPhantoms(card, beats, pulses);
  const findings = applyRules(
    rules,
    elementsOf(inOrder(real, hiddenBeats(card, real, pulses)), pulses, waveTimes),
    breaks.complement(card.durationSeconds).spans,
    situation,
  ).map((event) => ({ ...event, capture: captureOf(event, captures) }));

  return {
    beats,
    pulses,
    // The recorder notes a failure only as a suspicion, to ask for a capture.
    events: [...card.events.filter(({ type }) => !isFailure(type)), ...findings].sort(byStart),
    summary: {
      ...settingsOf(inferred, given),
      ...sharesOf(beats, pulses),
      pulsesTrusted,
      recoveredPulses: recovery.recoveredCount,
      rejectedPulses: recovery.rejected.length,
      histograms: histogramsOf(beats, pulses, unusableSpans(card)),
    },
    warnings: [...pacingWarnings(card, inferred, given, arePulsesDependable)],
  };
}
