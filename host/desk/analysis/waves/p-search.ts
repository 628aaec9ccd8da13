// Looks for the mean P wave in a signal.

import { periodsOf } from "../../../card/notes.js";
import { likeliestStates } from "../switching.js";
import { expand } from "./hermite.js";
import type { Cycle, MeanP } from "./mean-p.js";
import { argMax, dot } from "./samples.js";

/** A wave more than twice the mean P is something else. */
const MOST_SHARE = 2.2;
const LEAST_LIKENESS = 0.8;
/** The kernel's answer changes little over this many samples. */
const STRIDE = 3;
/** PQ wanders from beat to beat by `sd` samples, and at most by `most`. */
const WANDER = { sd: 1.5, most: periodsOf(24) };
/** Breathing and posture change a P wave's size by this share, whatever the noise. */
const LEAST_SPREAD = 0.15;
/** Halfway between no P wave and a whole one, leaning to the whole one. */
const DECIDING_SHARE = 0.45;
/** In log likelihood. In clean signal one cycle outweighs it; in heavy noise it takes ten. */
const SWITCH_COST = 8;

export class PSearch {
  /** The noise in `share`. */
  readonly spread: number;

  /** `x` is the atrial signal along the mean P's direction. */
  constructor(
    private readonly p: MeanP,
    private readonly x: Float32Array,
  ) {
    this.spread = p.noise / p.size;
  }

  /** The answer of the mean P's kernel, as a share of its answer to the mean P. */
  share(centre: number): number {
    return dot(this.p.kernel, this.x, centre - this.p.basis.half) / this.p.size;
  }

  /** The same for a plain wave of either sign. */
  bump(centre: number): number {
    const { functions, half } = this.p.basis;
    return Math.abs(dot(functions[0], this.x, centre - half)) / this.p.size;
  }

  /** The waves from `from` to `to` that are like the mean P and at least `least` of it, best first. */
  find(from: number, to: number, least: number): number[] {
    const found: number[] = [];
    let before = Infinity;
    let here = this.share(Math.ceil(from) - STRIDE);
    for (let at = Math.ceil(from) - STRIDE; at <= to; at += STRIDE) {
      const after = this.share(at + STRIDE);
      if (here > least && here < MOST_SHARE && here > before && here >= after) {
        const centre = argMax(at - 2, at + 2, (near) => this.share(near));
        if (this.likeness(centre) > LEAST_LIKENESS) found.push(centre);
      }
      before = here;
      here = after;
    }
    return found.sort((a, b) => this.share(b) - this.share(a));
  }

  /**
   * For each of a family's cycles, the wave at `advance` before its QRS, or `NaN`. The threshold
   * adapts: the noisier the signal, the more a cycle goes by its neighbours.
   */
  follow(cycles: readonly Cycle[], advance: number): number[] {
    const stiffness = (this.spread / WANDER.sd) ** 2 / 2 + (LEAST_SPREAD / WANDER.most) ** 2;
    const centres = cycles.map(({ onset }) => {
      const place = Math.round(onset) - advance;
      const fit = (by: number): number => this.share(place + by) - stiffness * by * by;
      const coarse = 2 * argMax(-WANDER.most / 2, WANDER.most / 2, (by) => fit(2 * by));
      return place + argMax(coarse - 1, coarse + 1, fit);
    });
    const variance = Math.max(this.spread, LEAST_SPREAD) ** 2;
    const isOpen = (at: number): boolean => centres[at] >= cycles[at].from;
    const evidence = centres.map((centre, at) =>
      isOpen(at) ? (this.share(centre) - DECIDING_SHARE) / variance : 0,
    );
    const states = likeliestStates(evidence, SWITCH_COST);
    return centres.map((centre, at) => (states[at] && isOpen(at) ? centre : Number.NaN));
  }

  /** Shchepetov's weight: the correlation of a wave's expansion with the mean P's. */
  private likeness(centre: number): number {
    return (this.share(centre) * this.p.size) / Math.hypot(...expand(this.p.basis, this.x, centre));
  }
}
