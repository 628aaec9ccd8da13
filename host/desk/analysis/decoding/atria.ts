// The spans of atrial fibrillation and flutter.

import { indexFrom } from "../../../base/search.js";
import type { Beat } from "../../../card/beats.js";
import type { Span } from "../../../card/events.js";
import { firstMark, nearestMark } from "../network/marks.js";
import type { Perception } from "../network/pass.js";
import { type BeatMarks, SAME_BEAT_SECONDS } from "../network/peaks.js";
import { SpanSet } from "../spans.js";
import { episodesOf } from "./episodes.js";
import { swingsSmoothly } from "./swing.js";

export interface Atria {
  readonly fibrillation: SpanSet;
  readonly flutter: SpanSet;
}

const EITHER = { even: 0.5, most: 4, edge: 16 };
const FLUTTER = { even: -1, most: 3, edge: 12 };
/** Fewer beats cannot be told from a few early ones. */
const LEAST_BEATS = 8;

/** So many paced beats in a row hide the intervals that fibrillation is known by. */
const PACED_BEATS = 3;

function pacedSpans(beats: readonly Beat[], marks: BeatMarks): Span[] {
  const isPaced = ({ label, seconds }: Beat): boolean =>
    label === "/" || marks.paced[nearestMark(marks, seconds, SAME_BEAT_SECONDS)] > 0;
  const spans: Span[] = [];
  for (let first = 0, end = 0; first < beats.length; first = ++end) {
    while (end < beats.length && isPaced(beats[end])) end++;
    if (end - first < PACED_BEATS) continue;
    const [startSeconds, endSeconds] = [beats[first - 1]?.seconds ?? 0, beats[end - 1].seconds];
    spans.push({ startSeconds, endSeconds: end < beats.length ? endSeconds : Infinity });
  }
  return spans;
}

/** An episode goes on through `beatless` and through ventricular pacing, but neither is part of it. */
export function atriaIn(
  { steps, beats: marks }: Perception,
  beats: readonly Beat[],
  beatless: SpanSet,
): Atria {
  const readable = beatless.complement(Infinity).without(new SpanSet(pacedSpans(beats, marks)));
  const isRead = new Uint8Array(steps.seconds.length);
  for (const { startSeconds, endSeconds } of readable.spans)
    isRead.fill(1, firstMark(steps, startSeconds), firstMark(steps, endSeconds));
  // Such time speaks faintly against it, so that an episode does not outlast hours of that.
  const found = episodesOf(steps, (step) => (isRead[step] ? steps.atrial[step] : 0), EITHER);
  const beatsIn = (span: Span): readonly Beat[] =>
    beats.slice(indexFrom(beats, span.startSeconds), indexFrom(beats, span.endSeconds));
  const either = new SpanSet(
    found.intersect(readable).spans.filter((span) => beatsIn(span).length >= LEAST_BEATS),
  );
  const flutter = episodesOf(
    steps,
    (step) => (either.touches(steps.seconds[step]) ? steps.flutter[step] : Number.NaN),
    FLUTTER,
  ).intersect(either);
  const uneven = either.without(flutter).spans.filter((span) => !swingsSmoothly(beatsIn(span)));
  return { fibrillation: new SpanSet(uneven), flutter };
}
