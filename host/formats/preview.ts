// A first look at the leads: the size of their swings, and how fast their beats come.

import { quantile, quantileOf } from "../base/statistics.js";
import { racingBpm } from "./racing.js";
import type { Selection } from "./signal-file.js";

/** A window holds a beat at any rate over 30 a minute. */
const WINDOW_SECONDS = 2;
/** So many windows with a signal in them decide, and so many frames are searched for them. */
const ENOUGH_WINDOWS = 60;
const MAX_FRAMES = 1 << 21;
const POINTS_PER_WINDOW = 64;
/** A window with fewer levels among its points is a flat line, or a converter's last bit. */
const MIN_LEVELS = 4;

export interface Measure {
  readonly swing: number;
  /** The interquartile range. */
  readonly spread: number;
  readonly level: number;
  /** The rate of beats too fast for a human heart, or 0. */
  readonly racingBpm: number;
}

function measure(samples: Float32Array, rateHz: number): Measure | undefined {
  let least = Infinity;
  let greatest = -Infinity;
  for (let at = 0; at < samples.length; at++) {
    if (samples[at] < least) least = samples[at];
    if (samples[at] > greatest) greatest = samples[at];
  }
  if (!(greatest > least && Number.isFinite(greatest - least))) return undefined;
  const points = new Float32Array(POINTS_PER_WINDOW)
    .map((_, at) => samples[Math.floor((at * samples.length) / POINTS_PER_WINDOW)])
    .filter(Number.isFinite)
    .sort();
  if (new Set(points).size < MIN_LEVELS) return undefined;
  const quartile = (which: number): number => quantile(points, which / 4);
  return {
    swing: greatest - least,
    spread: quartile(3) - quartile(1),
    level: quartile(2),
    racingBpm: racingBpm(samples, rateHz),
  };
}

/** Windows from the start of each lead. */
export async function preview(
  selection: Selection,
  leads: number,
  rateHz: number,
): Promise<Measure[][]> {
  const measures = Array.from({ length: leads }, (): Measure[] => []);
  const windows = measures.map(() => new Float32Array(Math.ceil(WINDOW_SECONDS * rateHz)));
  let filled = 0;
  let frames = 0;
  const close = (): void => {
    for (const [lead, window] of windows.entries()) {
      const found = measure(window.subarray(0, filled), rateHz);
      if (found) measures[lead].push(found);
    }
    filled = 0;
  };
  const hasEnough = (): boolean =>
    frames > MAX_FRAMES || measures.some(({ length }) => length >= ENOUGH_WINDOWS);
  for await (const block of selection.blocks()) {
    if (typeof block === "number") {
      // A short gap is passed over. A window that spanned a long one would measure the drift.
      if (block >= windows[0].length) close();
      if (hasEnough()) return measures;
      continue;
    }
    for (let at = 0; at < block[0].length; ) {
      const count = Math.min(block[0].length - at, windows[0].length - filled);
      for (const [lead, window] of windows.entries())
        window.set(block[lead].subarray(at, at + count), filled);
      at += count;
      filled += count;
      frames += count;
      if (filled === windows[0].length) close();
      if (hasEnough()) return measures;
    }
  }
  close();
  return measures;
}

export function typical(measures: readonly Measure[]): Measure | undefined {
  const middle = (key: keyof Measure): number =>
    quantileOf(
      measures.map((found) => found[key]),
      0.5,
    );
  if (measures.length === 0) return undefined;
  return {
    swing: middle("swing"),
    spread: middle("spread"),
    level: middle("level"),
    racingBpm: middle("racingBpm"),
  };
}
