// The desk's first look at a card: what is no ECG, what is ventricular fibrillation or tachycardia,
// and which silences are no pauses. Every later stage starts from the beats and spans that it leaves.

import { indexFrom } from "../../../base/search.js";
import type { Beat } from "../../../card/beats.js";
import type { CardEvent, Span } from "../../../card/events.js";
import { alone, type Share } from "../sharing.js";
import { eventsOf, instant, lengthOf, SpanSet, spansOfType, widened } from "../spans.js";
import { calibrationSpans } from "./calibration.js";
import type { Source } from "./excerpt.js";
import { fibrillationIn } from "./fibrillation.js";
import { unreadableSilences } from "./silences.js";
import { calmBeats, holdsEcg, suspectSpans } from "./suspects.js";
import { tachycardiaIn } from "./tachycardia.js";
import { type DangerModels, type Track, tracksOf } from "./tracks.js";
import { UsualBeats } from "./usual.js";

export interface Screening {
  readonly beats: readonly Beat[];
  /** The card's, with the desk's `noise` and `ventricular-fibrillation` in place of the recorder's. */
  readonly events: readonly CardEvent[];
  readonly warnings: readonly string[];
  /** The beats of the tachycardias, and the odds that they were found by. */
  readonly runs: readonly Beat[];
  readonly tracks: readonly Track[];
}

const TYPE = "ventricular-fibrillation";
/** A run's own time reaches this far past its beats. */
const RUN_REACH_SECONDS = 0.4;
const NO_ECG =
  "no ECG was found anywhere, so nothing is analysable; look at the signal, which may be interference or asystole";

/** `runs` take the place of the beats at their times. */
function withRuns(beats: readonly Beat[], runs: readonly Beat[]): readonly Beat[] {
  if (runs.length === 0) return beats;
  const others = beats.filter(({ seconds }) => runs[indexFrom(runs, seconds)]?.seconds !== seconds);
  return [...others, ...runs].sort((a, b) => a.seconds - b.seconds);
}

/** An event of the name that has beats in it is a rule of the user's, and stands as it is. */
function isRecordersOwn({ type, startSeconds, endSeconds }: CardEvent, { beats }: Source): boolean {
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

export function screen(source: Source, models?: DangerModels, share: Share = alone): Screening {
  const { durationSeconds, leads } = source;
  const calibration = new SpanSet(calibrationSpans(source));
  const real = source.beats.filter(({ seconds }) => !calibration.touches(seconds));
  const suspects = suspectSpans(source).intersect(calibration.complement(durationSeconds));
  const usual = new UsualBeats(source, calmBeats(real, suspects));
  const tracks = tracksOf(source, suspects.spans, usual, { models, share });

  const fibrillation = new SpanSet(tracks.flatMap(fibrillationIn));
  const runs = tracks.flatMap((track) => tachycardiaIn(source, track, fibrillation));
  const running = widened(
    runs.map(({ seconds }) => instant(seconds)),
    RUN_REACH_SECONDS,
  );
  const settled = new SpanSet([...fibrillation.spans, ...running.spans]);
  const isEmpty = settled.spans.length === 0 && !holdsEcg(real, durationSeconds);
  const beats = withRuns(real, runs).filter((it) => !isEmpty && !fibrillation.touches(it.seconds));

  // The recorder keeps no beats during its own event, so what the desk does not explain is unread.
  const noted = source.events.filter((event) => isRecordersOwn(event, source));
  const noise = new SpanSet([
    ...spansOfType(source.events, "noise").spans,
    ...calibration.spans,
    ...noted,
    ...(isEmpty ? [{ startSeconds: 0, endSeconds: durationSeconds }] : []),
  ]).intersect(settled.complement(durationSeconds));
  const found = [
    ...source.events.filter((event) => event.type !== "noise" && !noted.includes(event)),
    ...fibrillationEvents(fibrillation, noted, source.events, settled),
  ];
  const withNoise = (spans: readonly Span[]): CardEvent[] => [
    ...found,
    ...eventsOf("noise", new SpanSet(spans).spans),
  ];
  const reading = { beats, leads, events: withNoise(noise.spans) };
  const events = withNoise([...noise.spans, ...unreadableSilences(source, reading, usual)]);
  const warnings = [...(isEmpty ? [NO_ECG] : []), ...calibration.spans.map(calibrationWarning)];
  return { beats, events, warnings, runs, tracks };
}
