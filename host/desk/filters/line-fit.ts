// One line of interference, as a sinusoid whose amplitude and phase may change slowly.

import type { Line } from "./lines.js";
import { movingMean, whittaker } from "./smoothing.js";

/** The fit follows changes this many times faster than the line's width, to be flat across it. */
const CUTOFF_PER_HALF_WIDTH = 3;
const KNOTS_PER_CYCLE = 20;

export class LineFit {
  private readonly knotSamples: number;
  private readonly cutoff: number;
  /** The amplitudes of the cosine and of the sine, in the middle of each run of `knotSamples`. */
  private readonly parts: Float64Array[];

  constructor(
    readonly line: Line,
    length: number,
    private readonly rateHz: number,
  ) {
    const cutoffHz = Math.min(CUTOFF_PER_HALF_WIDTH * line.halfWidthHz, line.hz / 3);
    const knotSamples = Math.min(rateHz / (KNOTS_PER_CYCLE * cutoffHz), length / 8);
    this.knotSamples = Math.max(Math.round(knotSamples), 1);
    this.cutoff = (cutoffHz * this.knotSamples) / rateHz;
    const knots = Math.ceil(length / this.knotSamples);
    this.parts = [new Float64Array(knots), new Float64Array(knots)];
  }

  /** Improves the fit by what is left of the line in `residual`, and takes that out of it. */
  refine(residual: Float64Array, weights: Float64Array): void {
    const { knotSamples } = this;
    const knots = this.parts[0].length;
    // A mean over one cycle holds the slow waves and next to none of the line.
    const slow = movingMean(residual, Math.floor(this.rateHz / this.line.hz / 2));
    const left = [new Float64Array(knots), new Float64Array(knots)];
    const shares = new Float64Array(knots);
    this.sweep(residual.length, (at, cosine, sine) => {
      const knot = Math.floor(at / knotSamples);
      const value = (2 * weights[at] * (residual[at] - slow[at])) / knotSamples;
      left[0][knot] += value * cosine;
      left[1][knot] += value * sine;
      shares[knot] += weights[at] / knotSamples;
    });
    const [a, b] = this.parts.map((part, index) => {
      const target = part.map((value, knot) => value + (left[index][knot] / shares[knot] || 0));
      this.parts[index] = whittaker(target, shares, this.cutoff);
      return this.parts[index].map((value, knot) => value - part[knot]);
    });
    this.sweep(residual.length, (at, cosine, sine) => {
      const place = (at + 0.5) / knotSamples - 0.5;
      const knot = Math.max(Math.min(Math.floor(place), knots - 2), 0);
      const beyond = place - knot;
      residual[at] -=
        (a[knot] + beyond * (a[knot + 1] - a[knot])) * cosine +
        (b[knot] + beyond * (b[knot + 1] - b[knot])) * sine;
    });
  }

  private sweep(length: number, visit: (at: number, cosine: number, sine: number) => void): void {
    const turn = (2 * Math.PI * this.line.hz) / this.rateHz;
    const turnCosine = Math.cos(turn);
    const turnSine = Math.sin(turn);
    for (let at = 0, cosine = 1, sine = 0; at < length; at++) {
      visit(at, cosine, sine);
      const next = cosine * turnCosine - sine * turnSine;
      sine = sine * turnCosine + cosine * turnSine;
      cosine = next;
    }
  }
}
