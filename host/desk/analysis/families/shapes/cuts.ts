// One part of each beat, cut out and levelled, and how like others it is.

import { median } from "../../../../base/statistics.js";
import type { Column, Columns } from "../columns.js";
import type { Leads, Weights } from "./stretch.js";

/** `length` samples, `step` apart, beginning `from` after a beat's place. */
export interface Window {
  readonly from: number;
  readonly step: number;
  readonly length: number;
}

/** Takes the straight line of least squares, which is the baseline, out of `length` samples. */
export function level(samples: Float32Array, start: number, length: number): void {
  const middle = (length - 1) / 2;
  let sum = 0;
  let moment = 0;
  for (let at = 0; at < length; at++) {
    sum += samples[start + at];
    moment += (at - middle) * samples[start + at];
  }
  const mean = sum / length;
  const slope = (12 * moment) / (length * (length * length - 1));
  for (let at = 0; at < length; at++) samples[start + at] -= mean + slope * (at - middle);
}

/** The window of each lead in turn, levelled, into `out` from `offset` on. */
export function cut(
  leads: Leads,
  place: number,
  { from, step, length }: Window,
  out: Float32Array = new Float32Array(leads.length * length),
  offset = 0,
): Float32Array {
  for (let lead = 0; lead < leads.length; lead++) {
    const x = leads[lead];
    const start = offset + lead * length;
    for (let at = 0; at < length; at++) out[start + at] = x[place + from + at * step];
    level(out, start, length);
  }
  return out;
}

export type Likeness = Columns<
  "distance" | "correlation" | "share" | "power" | "error" | "worst" | "furthest"
>;

const LEAST_WEIGHT = 0.08;

/** A row a beat. */
export class Cuts {
  readonly width: number;
  readonly rows: Float32Array;

  constructor(
    readonly weights: readonly Weights[],
    readonly length: number,
  ) {
    this.width = length * weights[0].length;
    this.rows = new Float32Array(weights.length * this.width);
  }

  static of(leads: Leads, places: Int32Array, weights: readonly Weights[], window: Window): Cuts {
    const cuts = new Cuts(weights, window.length);
    for (let at = 0; at < places.length; at++)
      cut(leads, places[at], window, cuts.rows, at * cuts.width);
    return cuts;
  }

  /** The same without the slow waves: each sample less the mean of those `lag` to each side. */
  sharpened(lag: number): Cuts {
    const { rows, length } = this;
    const sharp = new Cuts(this.weights, length - 2 * lag);
    for (let from = lag, to = 0; from < rows.length; from += 2 * lag)
      for (let left = sharp.length; left > 0; left--, from++)
        sharp.rows[to++] = rows[from] - (rows[from - lag] + rows[from + lag]) / 2;
    return sharp;
  }

  private knownPowers?: Column;

  /** Each row's mean square, in mV². */
  get powers(): Column {
    this.knownPowers ??= this.likeness(this.rows).power;
    return this.knownPowers;
  }

  /**
   * For each beat, the fading mean of about `memory` members on each side, without itself. It is
   * `prior` where there are none. A row far larger than most is an artefact, and counts for less.
   */
  around(isMember: (at: number) => boolean, memory: number, prior?: Float32Array): Float32Array {
    const { rows, width, powers } = this;
    const count = powers.length;
    const members = new Uint8Array(count);
    for (let beat = 0; beat < count; beat++) members[beat] = +isMember(beat);
    const usual = 2 * median(powers.filter((_, at) => at % 4 === 0 && isMember(at))) || Infinity;
    const means = new Float32Array(rows.length);
    const totals = new Float32Array(count);
    const kept = 1 - 1 / memory;
    const sum = new Float64Array(width);
    for (let step = 1; step >= -1; step -= 2) {
      let total = prior ? 0.01 : 0;
      for (let at = 0; at < width; at++) sum[at] = total * (prior?.[at] ?? 0);
      for (let beat = step > 0 ? 0 : count - 1; beat >= 0 && beat < count; beat += step) {
        totals[beat] += total;
        const scale = step > 0 ? 1 : 1 / (totals[beat] || 1);
        const fading = members[beat] ? kept : 1;
        const weight = members[beat] * (powers[beat] > usual ? usual / powers[beat] : 1);
        for (let at = 0, place = beat * width; at < width; at++, place++) {
          const before = sum[at];
          means[place] = scale * (means[place] + before);
          sum[at] = fading * before + weight * rows[place];
        }
        total = fading * total + weight;
      }
    }
    return means;
  }

  /**
   * Each row against the row of `others` that is `lag` later. The `distance` runs from 0 to 2; `share`
   * is how much of the other the row holds; `power` is the other's, and `error` their difference's;
   * `worst` is the least correlation in a lead that counts, and `furthest` the greatest distance.
   */
  likeness(others: Float32Array, lag = 0): Likeness {
    const { rows, width, length, weights } = this;
    const count = weights.length;
    const [distance, correlation, share, power, error, worst, furthest] = Array.from(
      { length: 7 },
      () => new Float32Array(count).fill(Number.NaN),
    );
    for (let beat = Math.max(-lag, 0); beat < count - Math.max(lag, 0); beat++) {
      let product = 0;
      let own = 0;
      let other = 0;
      let least = 1;
      let most = 0;
      for (let lead = 0; lead * length < width; lead++) {
        const start = beat * width + lead * length;
        let ab = 0;
        let aa = 0;
        let bb = 0;
        for (let at = start; at < start + length; at++) {
          const a = rows[at];
          const b = others[at + lag * width];
          ab += a * b;
          aa += a * a;
          bb += b * b;
        }
        const weight = weights[beat][lead];
        product += weight * ab;
        own += weight * aa;
        other += weight * bb;
        if (weight < LEAST_WEIGHT || bb === 0) continue;
        least = Math.min(least, ab / Math.sqrt(aa * bb));
        most = Math.max(most, 1 - (2 * ab) / (aa + bb));
      }
      power[beat] = other / length;
      if (other === 0) continue;
      distance[beat] = 1 - (2 * product) / (own + other);
      correlation[beat] = product / Math.sqrt(own * other);
      share[beat] = product / other;
      error[beat] = (own + other - 2 * product) / length;
      worst[beat] = least;
      furthest[beat] = most;
    }
    return { distance, correlation, share, power, error, worst, furthest };
  }
}
