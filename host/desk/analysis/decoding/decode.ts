// Decides, from the network's odds, where the beats and the spans are. No later step moves them.

import { indexFrom } from "../../../base/search.js";
import type { Beat } from "../../../card/beats.js";
import type { CardEvent, Span } from "../../../card/events.js";
import type { BeatSource } from "../families/shapes/stretch.js";
import type { Perception } from "../network/pass.js";
import { beatlessSpans, eventsOf, lengthOf, SpanSet, unusableSpans } from "../spans.js";
import { type Atria, atriaIn } from "./atria.js";
import { beatsOf } from "./beats.js";
import { calibrationSpans } from "./calibration.js";
import { hidingSilences, unreadableIn } from "./noise.js";
import { fibrillationIn, tachycardiaIn } from "./ventricles.js";

export interface Decoded extends Atria {
  readonly beats: readonly Beat[];
  /** The card's, with the desk's `noise` and `ventricular-fibrillation` in place of the recorder's. */
  readonly events: readonly CardEvent[];
  /** Where the ventricles beat fast by themselves. The beats' labels decide which of that is a run. */
  readonly tachycardia: SpanSet;
  readonly warnings: readonly string[];
}

const TYPE = "ventricular-fibrillation";
/** A recording this long holds a heart only if it has so many readable beats. */
const HEART = { seconds: 8, beats: 3 };
const NO_ECG =
  "no ECG was found anywhere, so nothing is analysable; look at the signal, which may be interference or asystole";

/** An event of the name that has beats in it is a rule of the user's, and stands as it is. */
function isRecordersOwn(
  { type, startSeconds, endSeconds }: CardEvent,
  { beats }: BeatSource,
): boolean {
  return type === TYPE && !(beats[indexFrom(beats, startSeconds)]?.seconds < endSeconds);
}

/** `settled` is the time that the desk has found a ventricular rhythm in. */
function fibrillationEvents(
  found: SpanSet,
  noted: readonly CardEvent[],
  all: readonly CardEvent[],
  settled: SpanSet,
): CardEvent[] {
  const captureOf = (span: Span): number | undefined =>
    [...noted, ...all].find(
      (it) => it.capture && it.endSeconds > span.startSeconds && it.startSeconds < span.endSeconds,
    )?.capture;
  return [
    ...eventsOf(TYPE, found.spans).map((event) => ({ ...event, capture: captureOf(event) })),
    // Where recorder and desk disagree, the reader must see the strip.
    ...noted
      .filter((event) => !settled.touches(event.startSeconds, event.endSeconds))
      .map((event) => ({ ...event, type: "unconfirmed-fibrillation" })),
  ];
}

function calibrationWarning(span: Span): string {
  return `${lengthOf(span).toFixed(0)} s from ${span.startSeconds.toFixed(0)} s are a calibration wave, not ECG`;
}

export function decode(card: BeatSource, perception: Perception): Decoded {
  const { durationSeconds, leads } = card;
  const { steps } = perception;
  const whole = new SpanSet([{ startSeconds: 0, endSeconds: durationSeconds }]);
  const noted = card.events.filter((event) => isRecordersOwn(event, card));
  const kept = card.events.filter((event) => event.type !== "noise" && !noted.includes(event));
  const calibration = new SpanSet(calibrationSpans(card));
  const absent = unusableSpans({ leads, events: kept });
  const present = whole.without(calibration);

  const racing = tachycardiaIn(steps).intersect(present);
  const peaks = beatsOf(perception.beats, card, racing);
  const fibrillation = fibrillationIn(perception, racing, peaks).intersect(present);
  const tachycardia = racing.without(fibrillation);
  const settled = new SpanSet([...fibrillation.spans, ...tachycardia.spans]);
  const unreadable = new SpanSet([...unreadableIn(perception).spans, ...calibration.spans]).without(
    settled,
  );
  const found = peaks.filter(
    ({ seconds }) => present.touches(seconds) && !fibrillation.touches(seconds),
  );
  const isEmpty =
    durationSeconds >= HEART.seconds &&
    fibrillation.spans.length === 0 &&
    found.filter(({ seconds }) => !unreadable.touches(seconds)).length < HEART.beats;
  const beats = isEmpty ? [] : found;

  const others = [...kept, ...fibrillationEvents(fibrillation, noted, card.events, settled)];
  const withNoise = (...spans: readonly Span[]): CardEvent[] => [
    ...others,
    ...eventsOf("noise", new SpanSet(spans).intersect(whole).without(absent).spans),
  ];
  const beatless = beatlessSpans({ leads, events: withNoise(...unreadable.spans) });
  const hiding = isEmpty ? whole.spans : hidingSilences(perception, beats, beatless, card);
  const events = withNoise(...unreadable.spans, ...hiding);
  const unread = new SpanSet([
    ...beatlessSpans({ leads, events }).spans,
    // What is left of a stimulator's pulses looks like the waves of flutter.
    ...kept.filter(({ type }) => type === "stimulator"),
    { startSeconds: durationSeconds, endSeconds: Infinity },
  ]);
  return {
    beats,
    events,
    tachycardia,
    ...atriaIn(perception, beats, unread),
    warnings: [...(isEmpty ? [NO_ECG] : []), ...calibration.spans.map(calibrationWarning)],
  };
}
