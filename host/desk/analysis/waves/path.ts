// The heart's vector over a stretch of a mean beat, in up to three leads.

import type { Leads } from "./samples.js";

/** A point every 12 ms. */
export const STEP = 3;

/** Beyond its ends it stands still. */
export class Path {
  readonly length: number;
  private readonly points: Float32Array;

  constructor(leads: Leads, first: number, last: number) {
    this.length = Math.floor((last - first) / STEP) + 1;
    this.points = new Float32Array(3 * this.length);
    for (let lead = 0; lead < leads.length; lead++)
      for (let at = 0; at < this.length; at++)
        this.points[3 * at + lead] = leads[lead][first + STEP * at];
  }

  /** The product of the moves from `a` to `b` and from `c` to `d`. */
  along(a: number, b: number, c: number, d: number): number {
    const x = this.points;
    const i = this.indexOf(a);
    const j = this.indexOf(b);
    const k = this.indexOf(c);
    const l = this.indexOf(d);
    return (
      (x[j] - x[i]) * (x[l] - x[k]) +
      (x[j + 1] - x[i + 1]) * (x[l + 1] - x[k + 1]) +
      (x[j + 2] - x[i + 2]) * (x[l + 2] - x[k + 2])
    );
  }

  distance(a: number, b: number): number {
    return Math.sqrt(this.along(a, b, a, b));
  }

  /** From the baseline. */
  level(at: number): number {
    const x = this.points;
    const i = this.indexOf(at);
    return Math.sqrt(x[i] * x[i] + x[i + 1] * x[i + 1] + x[i + 2] * x[i + 2]);
  }

  /** The product of the vector at `at` with the move from `a` to `b`. */
  levelAlong(at: number, a: number, b: number): number {
    const x = this.points;
    const i = this.indexOf(a);
    const j = this.indexOf(b);
    const k = this.indexOf(at);
    return (
      x[k] * (x[j] - x[i]) + x[k + 1] * (x[j + 1] - x[i + 1]) + x[k + 2] * (x[j + 2] - x[i + 2])
    );
  }

  /** From the middle of the chord between `reach` before and after. */
  bulge(at: number, reach: number): number {
    const x = this.points;
    const i = this.indexOf(at - reach);
    const j = this.indexOf(at);
    const k = this.indexOf(at + reach);
    let squares = 0;
    for (let lead = 0; lead < 3; lead++)
      squares += (x[j + lead] - (x[i + lead] + x[k + lead]) / 2) ** 2;
    return Math.sqrt(squares);
  }

  private indexOf(at: number): number {
    return 3 * (at < 0 ? 0 : at < this.length ? at : this.length - 1);
  }
}
