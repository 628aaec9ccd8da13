// Turns a rhythm's odds, step by step, into spans as a person would draw them.

import { clamp } from "../../../base/numbers.js";
import type { Span } from "../../../card/events.js";
import { firstMark } from "../network/marks.js";
import { STEP_SECONDS, type Steps } from "../network/pass.js";
import { SpanSet } from "../spans.js";
import { likeliestStates } from "../switching.js";

/** Evidence is log odds times seconds. */
export interface Persistence {
  /** The odds that speak neither for it nor against it. */
  readonly even: number;
  /** Neighbouring steps see the same signal, so no odds count for more than this. */
  readonly most: number;
  /** What each of an episode's edges costs. */
  readonly edge: number;
}

/** By Viterbi's method. `oddsAt` answers for each step, and `NaN` is no evidence either way. */
export function episodesOf(
  { seconds }: Steps,
  oddsAt: (step: number) => number,
  { even, most, edge }: Persistence,
): SpanSet {
  const evidence = new Float32Array(seconds.length);
  for (let step = 0; step < evidence.length; step++)
    evidence[step] = STEP_SECONDS * clamp(oddsAt(step) - even, -most, most) || 0;
  const states = likeliestStates(evidence, edge);
  const spans: Span[] = [];
  for (let from = states.indexOf(1), to = 0; from >= 0; from = states.indexOf(1, to)) {
    for (to = from + 1; states[to] && seconds[to] - seconds[to - 1] < 2 * STEP_SECONDS; ) to++;
    spans.push({ startSeconds: seconds[from], endSeconds: seconds[to - 1] + STEP_SECONDS });
  }
  return new SpanSet(spans);
}

/** The part of one of the steps' columns that lies in a span. */
export function during(steps: Steps, column: Float32Array, span: Span): Float32Array {
  const [from, to] = [span.startSeconds, span.endSeconds].map((seconds) =>
    firstMark(steps, seconds - STEP_SECONDS / 2),
  );
  return column.subarray(from, to);
}

/** Joins the spans that have a gap between them for which `isBridged` holds. */
export function bridged({ spans }: SpanSet, isBridged: (gap: Span) => boolean): SpanSet {
  const gaps = spans
    .slice(1)
    .map((span, at) => ({ startSeconds: spans[at].endSeconds, endSeconds: span.startSeconds }));
  return new SpanSet([...spans, ...gaps.filter(isBridged)]);
}
