// Arithmetic on the windows that `Trace` gives: one row of values a lead, end to end.

import { median } from "../../../../base/statistics.js";

export function offsetsOf(fromSeconds: number, toSeconds: number, stepSeconds: number): number[] {
  const length = Math.floor((toSeconds - fromSeconds) / stepSeconds + 1e-6) + 1;
  return Array.from({ length }, (_, at) => fromSeconds + at * stepSeconds);
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += a[at] * b[at];
  return sum;
}

export function meanWindow(windows: readonly Float64Array[]): Float64Array {
  const mean = new Float64Array(windows[0].length);
  for (const window of windows)
    for (let at = 0; at < mean.length; at++) mean[at] += window[at] / windows.length;
  return mean;
}

export function medianWindow(windows: readonly Float64Array[]): Float64Array {
  return windows[0].map((_, at) => median(windows.map((window) => window[at])));
}

/** 0 for equal windows, 1 for unrelated ones and 2 for mirror images. */
export function unlikeness(a: Float64Array, b: Float64Array): number {
  return 1 - (2 * dot(a, b)) / (dot(a, a) + dot(b, b));
}

/** What is no wave of the heart's: a level, a slope, and the tails of a pulse at offset 0. */
export class Background {
  private readonly units: Float64Array[] = [];

  constructor(offsets: readonly number[], tailSeconds: readonly number[] = []) {
    const tails = tailSeconds.map((decay) => (at: number) => (at > 0 ? Math.exp(-at / decay) : 0));
    for (const shape of [() => 1, (at: number) => at, ...tails]) {
      const rest = this.removeFrom(Float64Array.from(offsets, shape));
      const norm = Math.sqrt(dot(rest, rest));
      this.units.push(rest.map((value) => value / norm));
    }
  }

  /** In place, from each lead. */
  removeFrom(window: Float64Array): Float64Array {
    for (const unit of this.units) {
      for (let start = 0; start < window.length; start += unit.length) {
        let along = 0;
        for (let at = 0; at < unit.length; at++) along += unit[at] * window[start + at];
        for (let at = 0; at < unit.length; at++) window[start + at] -= along * unit[at];
      }
    }
    return window;
  }
}

/** Recharge tails have time constants in this range. */
const TAIL_SECONDS = [0.003, 0.15] as const;

/** The time constant of the one tail that explains most of `window`. */
export function tailSecondsOf(window: Float64Array, offsets: readonly number[]): number {
  let [low, high] = TAIL_SECONDS.map(Math.log);
  let best = { energy: Infinity, at: low };
  // A tail may be a hundred times the P wave, so the search is made finer twice.
  for (let round = 0; round < 3; round++) {
    const step = (high - low) / 10;
    for (let at = low; at <= high + step / 2; at += step) {
      const background = new Background(offsets, [Math.exp(at)]);
      const rest = background.removeFrom(window.slice());
      if (dot(rest, rest) < best.energy) best = { energy: dot(rest, rest), at };
    }
    [low, high] = [best.at - step, best.at + step];
  }
  return Math.exp(best.at);
}
