// A signal as lines: broken where samples are missing, and thinned without losing a peak.

import { clamp } from "../../base/numbers.js";
import { quantile } from "../../base/statistics.js";
import type { Span } from "../../card/events.js";
import type { Box, Polyline } from "./surface.js";
import type { TimeScale } from "./time-scale.js";

/** Evenly spaced samples. `NaN` is a missing one. */
export interface Piece {
  readonly startSeconds: number;
  readonly rateHz: number;
  readonly millivolts: Float32Array;
}

/** The samples of a piece in a span, with one more at each end so that the line reaches the edge. */
function indicesWithin(piece: Piece, span: Span): [number, number] {
  const indexOf = (seconds: number): number => (seconds - piece.startSeconds) * piece.rateHz;
  return [
    Math.max(Math.floor(indexOf(span.startSeconds)), 0),
    Math.min(Math.ceil(indexOf(span.endSeconds)) + 1, piece.millivolts.length),
  ];
}

/** Enough samples to meet the R peaks, and few enough to sort for each frame. */
const LEVEL_SAMPLES = 600;
/** The share of samples at either extreme that may be pacing pulses. */
const OUTLIER_SHARE = 0.012;

/**
 * The voltage to put in the middle of a lane: halfway between the signal's extremes in the span,
 * but within `reachMv` of its median, so that the baseline stays in sight whatever else does not.
 */
export function levelMv(pieces: readonly Piece[], span: Span, reachMv: number): number {
  const values: number[] = [];
  for (const piece of pieces) {
    const [from, to] = indicesWithin(piece, span);
    // The stride is odd so that, where the samples are minima and maxima by turns, it takes both.
    const stride = (((span.endSeconds - span.startSeconds) * piece.rateHz) / LEVEL_SAMPLES) | 1;
    for (let at = Math.ceil(from / stride) * stride; at < to; at += stride) {
      if (!Number.isNaN(piece.millivolts[at])) values.push(piece.millivolts[at]);
    }
  }
  const sorted = Float32Array.from(values).sort();
  const [low, median, high] = [OUTLIER_SHARE, 0.5, 1 - OUTLIER_SHARE].map(
    (share) => quantile(sorted, share) || 0,
  );
  return clamp((low + high) / 2, median - reachMv, median + reachMv);
}

/**
 * Pieces are in time order, and join where they touch. Of the samples that fall in one column of
 * dots only the least and the greatest are kept, in their order, so a pulse shows at any zoom.
 */
export function traceLines(
  pieces: readonly Piece[],
  scale: TimeScale,
  yOf: (millivolts: number) => number,
  dotsPerPx: number,
): Polyline[] {
  const lines: number[][] = [[]];
  const lift = (): void => {
    if (lines[lines.length - 1].length > 0) lines.push([]);
  };
  let reachedSeconds = -Infinity;
  for (const piece of pieces) {
    const { startSeconds, rateHz, millivolts } = piece;
    const [from, to] = indicesWithin(piece, scale);
    if (from >= to) continue;
    if (startSeconds > reachedSeconds + 1 / rateHz) lift();
    reachedSeconds = startSeconds + millivolts.length / rateHz;
    const put = (at: number): void => {
      lines[lines.length - 1].push(scale.xOf(startSeconds + at / rateHz), yOf(millivolts[at]));
    };
    // Columns are counted from the piece's start, so that they do not flicker as it moves.
    const perColumn = Math.max(1, Math.floor(rateHz / (scale.pxPerSecond * dotsPerPx)));
    for (let at = from; at < to; ) {
      if (Number.isNaN(millivolts[at])) {
        lift();
        at++;
        continue;
      }
      const end = Math.min(to, at - (at % perColumn) + perColumn);
      let least = at;
      let greatest = at;
      for (; at < end && !Number.isNaN(millivolts[at]); at++) {
        if (millivolts[at] < millivolts[least]) least = at;
        if (millivolts[at] > millivolts[greatest]) greatest = at;
      }
      put(Math.min(least, greatest));
      if (least !== greatest) put(Math.max(least, greatest));
    }
  }
  return lines.filter((line) => line.length > 0);
}

/** For each column of pixels that a line touches, the box from its highest point to its lowest. */
export function columnsOf(line: Polyline): Box[] {
  const columns: Box[] = [];
  let [top, bottom] = [line[1], line[1]];
  for (let at = 0; at < line.length; at += 2) {
    const [x, y] = [Math.floor(line[at]), line[at + 1]];
    [top, bottom] = [Math.min(top, y), Math.max(bottom, y)];
    const nextX = Math.floor(line[at + 2] ?? x + 1);
    if (nextX === x) continue;
    columns.push({ x, y: top - 0.5, width: nextX - x, height: bottom - top + 1 });
    [top, bottom] = [y, y];
  }
  return columns;
}
