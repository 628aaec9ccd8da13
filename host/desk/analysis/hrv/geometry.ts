// The shape of the intervals' distribution: histograms, their indices, and the Poincaré plot.

import { extentOf } from "../../../base/numbers.js";
import { Moments } from "../../../base/statistics.js";

export interface Histogram {
  readonly binMs: number;
  /** Where the first bin starts. Bins start at multiples of their width. */
  readonly firstMs: number;
  readonly counts: readonly number[];
}

export interface Poincare {
  readonly binMs: number;
  /** The cells that hold pairs: an interval, the next one, and how many such pairs there are. */
  readonly cells: readonly { readonly ms: number; readonly nextMs: number; count: number }[];
}

/** The Task Force's bin for the triangular index: 1/128 s. */
const TRIANGULAR_BIN_MS = 1000 / 128;
/** Baevsky's bin, for which the stress index's normal range is stated. */
const STRESS_BIN_MS = 50;
const POINCARE_BIN_MS = 8;

export function histogramOf(nnMs: Float32Array, binMs: number): Histogram {
  const [least, most] = extentOf(nnMs);
  if (least > most) return { binMs, firstMs: 0, counts: [] };
  const first = Math.floor(least / binMs);
  const counts = new Array<number>(Math.floor(most / binMs) - first + 1).fill(0);
  for (let at = 0; at < nnMs.length; at++)
    if (nnMs[at] > 0) counts[(Math.floor(nnMs[at] / binMs) - first) | 0]++;
  return { binMs, firstMs: first * binMs, counts };
}

/** The middle of the fullest bin, and its share of all the intervals. */
function modeOf({ binMs, firstMs, counts }: Histogram): { ms: number; share: number } {
  const height = counts.reduce((a, b) => Math.max(a, b), 0);
  return {
    ms: firstMs + (counts.indexOf(height) + 0.5) * binMs,
    share: height / counts.reduce((a, b) => a + b, 0),
  };
}

export function triangularIndex(nnMs: Float32Array): number {
  return 1 / modeOf(histogramOf(nnMs, TRIANGULAR_BIN_MS)).share;
}

/** How many bins from its apex a triangle's side best reaches 0. `side` is the counts from the apex out. */
function footOf(side: readonly number[]): number {
  const errorOf = (foot: number): number =>
    side.reduce((sum, count, at) => sum + (count - side[0] * Math.max(0, 1 - at / foot)) ** 2, 0);
  const errors = side.map((_, at) => errorOf(at + 1));
  return errors.indexOf(extentOf(errors)[0]) + 1;
}

/** TINN, in ms: the base of the triangle that has the fullest bin for its apex and fits the rest by least squares. */
export function triangularWidth(nnMs: Float32Array): number {
  const { counts } = histogramOf(nnMs, TRIANGULAR_BIN_MS);
  const apex = counts.indexOf(extentOf(counts)[1]);
  return (
    TRIANGULAR_BIN_MS * (footOf(counts.slice(0, apex + 1).reverse()) + footOf(counts.slice(apex)))
  );
}

/** Baevsky's AMo / (2 · Mo · MxDMn), with AMo in percent and the other two in seconds. */
export function stressIndex(nnMs: Float32Array): number {
  const mode = modeOf(histogramOf(nnMs, STRESS_BIN_MS));
  const [least, most] = extentOf(nnMs);
  return (100 * mode.share) / (2 * (mode.ms / 1000) * ((most - least) / 1000));
}

/** The plot, with its spread across the line of identity (SD1) and along it (SD2). */
export function poincareOf(nnMs: Float32Array): { plot: Poincare; sd1Ms: number; sd2Ms: number } {
  const cells = new Map<number, Poincare["cells"][number]>();
  const across = new Moments();
  const along = new Moments();
  const middleOf = (ms: number): number =>
    (Math.floor(ms / POINCARE_BIN_MS) + 0.5) * POINCARE_BIN_MS;
  for (let at = 1; at < nnMs.length; at++) {
    if (Number.isNaN(nnMs[at] + nnMs[at - 1])) continue;
    across.add((nnMs[at] - nnMs[at - 1]) / Math.SQRT2);
    along.add((nnMs[at] + nnMs[at - 1]) / Math.SQRT2);
    const ms = middleOf(nnMs[at - 1]);
    const nextMs = middleOf(nnMs[at]);
    const key = ms * 2 ** 16 + nextMs;
    const cell = cells.get(key);
    if (cell) cell.count++;
    else cells.set(key, { ms, nextMs, count: 1 });
  }
  const plot = { binMs: POINCARE_BIN_MS, cells: [...cells.values()] };
  return { plot, sd1Ms: across.sd, sd2Ms: along.sd };
}
