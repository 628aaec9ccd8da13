// A first estimate of the step between timestamps, and of how far they stray, from the first rows.

import { quantileOf } from "../../base/statistics.js";

/** Neighbouring rows that share one stamp. */
export interface Point {
  readonly firstRow: number;
  rows: number;
  readonly time: number;
}

/** In the stamps' own unit. */
export interface Cadence {
  readonly step: number;
  /** How far from its place a stamp may be without any gap. */
  readonly tolerance: number;
  /** Stamps that rise by no more than this a row are one stamp. */
  readonly sharedStep: number;
}

interface Span {
  readonly time: number;
  readonly rows: number;
}

/** More than rounding moves a stamp, and less than one lost row does. */
export const LEAST_TOLERANCE_STEPS = 0.6;
/** Over so many stamps rounding averages out, and few spans hold a gap. */
const SPAN_POINTS = 100;
/** A computer stamps the rows of a packet as it unpacks them, in less than this part of a step. */
const UNPACKING_STEPS = 0.25;

export function middleRow({ firstRow, rows }: Point): number {
  return firstRow + (rows - 1) / 2;
}

/** Returns whether the stamp began a new point. */
export function addStamp(points: Point[], row: number, time: number, sharedStep: number): boolean {
  const last = points[points.length - 1];
  const isNew = !last || Math.abs(time - last.time) > sharedStep * (row - last.firstRow);
  if (isNew) points.push({ firstRow: row, rows: 1, time });
  else last.rows = row - last.firstRow + 1;
  return isNew;
}

function pointsOf(times: readonly number[], sharedStep: number): Point[] {
  const all: Point[] = [];
  for (const [row, time] of times.entries()) {
    if (!Number.isNaN(time)) addStamp(all, row, time, sharedStep);
  }
  // The rows that share the first stamp, or the last, may be only some of those that would.
  return all.length > 3 ? all.slice(1, -1) : all;
}

function spansOf(points: readonly Point[], lag: number): Span[] {
  return points.slice(lag).map((point, at) => ({
    time: point.time - points[at].time,
    rows: middleRow(point) - middleRow(points[at]),
  }));
}

function meanStep(spans: readonly Span[]): number {
  const total = (key: keyof Span): number => spans.reduce((sum, span) => sum + span[key], 0);
  return total("time") / total("rows");
}

function medianStep(points: readonly Point[], longestLag: number): number {
  const spans = spansOf(points, Math.min(longestLag, Math.ceil(points.length / 8)));
  const steps = spans.map(({ time, rows }) => time / rows);
  return quantileOf(steps, 0.5);
}

/**
 * Where nearly all stamps keep one step and none catches up, a longer span is a loss and not jitter.
 * Returns the others, or `undefined` if there is no such loss.
 */
function withoutLosses(points: readonly Point[]): Span[] | undefined {
  const step = medianStep(points, 1);
  const spans = spansOf(points, 1);
  const within = (least: number, most: number): Span[] =>
    spans.filter(({ time, rows }) => time >= least * rows * step && time < most * rows * step);
  const whole = within(0, 1.5);
  const isRegular =
    within(0.9, 1.1).length > 0.6 * spans.length && within(-Infinity, 0.7).length === 0;
  return isRegular && whole.length < spans.length ? whole : undefined;
}

/**
 * Stamps that are rounded to a little less than a step mostly rise by one digit, and by two at even
 * distances. Losses are not so even. Returns the cadence of such stamps.
 */
function ofRounded(points: readonly Point[]): Cadence | undefined {
  const digit = medianStep(points, 1);
  const spans = spansOf(points, 1);
  const digitsIn = ({ time }: Span): number => Math.round(time / digit);
  const doubles = [...spans.keys()].filter((at) => digitsIn(spans[at]) === 2);
  const distances = doubles.slice(1).map((at, before) => at - doubles[before]);
  const isPowerOfTen = Math.abs(Math.log10(digit) - Math.round(Math.log10(digit))) < 1e-3;
  if (!isPowerOfTen || distances.length < 2 || spans.some(({ rows }) => rows !== 1))
    return undefined;
  // A stamp that lies half way may be rounded to either side.
  if (quantileOf(distances, 0.95) - quantileOf(distances, 0.05) > 2) return undefined;
  const step = meanStep(spans.filter((span) => digitsIn(span) === 1 || digitsIn(span) === 2));
  return { step, tolerance: 1.1 * digit, sharedStep: 0 };
}

/** `times` has `NaN` where a row has no stamp. `undefined` unless they rise. An index is never rounded. */
export function estimateCadence(
  times: readonly number[],
  mayBeRounded = true,
): Cadence | undefined {
  const distinct = pointsOf(times, 0);
  const unpacking = UNPACKING_STEPS * medianStep(distinct, 3 * SPAN_POINTS);
  const sharedStep = medianStep(distinct, 1) < unpacking ? unpacking : 0;
  const points = pointsOf(times, sharedStep);
  const whole = withoutLosses(points);
  const rounded = whole && mayBeRounded && ofRounded(points);
  if (rounded) return rounded;
  const step = whole ? meanStep(whole) : medianStep(points, SPAN_POINTS);
  if (!(step > 0 && step < Infinity)) return undefined;
  const spans = whole ?? spansOf(points, 1);
  const errors = spans.map(({ time, rows }) => Math.abs(time - rows * step));
  const tolerance = Math.max(LEAST_TOLERANCE_STEPS * step, 2 * quantileOf(errors, 0.95));
  // Where most long spans do hold a gap, the step must come from the stamps between the gaps.
  const steady = spans.filter(({ time, rows }) => time - rows * step <= tolerance);
  const isRiddled = spans.length - steady.length > spans.length / SPAN_POINTS / 2;
  const between = meanStep(steady);
  return { step: isRiddled && between > step / 2 ? between : step, tolerance, sharedStep };
}
