// The patient's mean P wave, and how a wave like it is measured.

import { median, momentsOf } from "../../../base/statistics.js";
import { periodsOf } from "../../../card/notes.js";
import { compose, expand, type HermiteBasis, hermiteBasis } from "./hermite.js";
import { kneeOf } from "./knee.js";
import { meanBeat } from "./mean-beat.js";
import { argMax, dot, type Leads, project } from "./samples.js";

/** The time before a QRS in which P waves are sought, in places of the strip. */
export interface Cycle {
  /** The index of the peak that ends it. */
  readonly beat: number;
  /** Past the peak of the T wave before. */
  readonly from: number;
  /** That wave's end. */
  readonly clear: number;
  /** The QRS's onset. */
  readonly onset: number;
}

export interface MeanP {
  /** The weights of the leads in which it stands out best. */
  readonly direction: readonly number[];
  /** In every lead, with its centre at `MARGIN`. */
  readonly shape: Leads;
  readonly basis: HermiteBasis;
  /** Its expansion as a signal, of unit norm. */
  readonly kernel: Float32Array;
  /** The kernel's answer to a P wave, and the standard deviation of its answer to noise. */
  readonly size: number;
  readonly noise: number;
  /** In samples from the kernel's centre. */
  readonly onset: number;
  readonly peak: number;
  readonly end: number;
  /** From the kernel's centre to the QRS's onset, or `undefined` if the two are not tied. */
  readonly advance?: number;
  /** Its size in standard errors. */
  readonly significance: number;
}

/** From wide to narrow: P waves of about 150 to 70 ms. */
export const BASES = [30, 24, 19, 15].map(hermiteBasis);
/** How far a P wave's centre lies before its QRS. `spread` is that of the logarithm. */
export const ADVANCE = {
  least: periodsOf(44),
  usual: periodsOf(125),
  most: periodsOf(400),
  spread: 0.5,
};
/** Room on each side of a P wave's centre for the widest basis and for its feet. */
export const MARGIN = periodsOf(140);
const FOOT_WIDTHS = 2.2;
/** A flank is steepest within `reach` of the centre, and level again `settle` further on. */
const FLANK = { reach: periodsOf(56), settle: periodsOf(40), steepShare: 0.6 };
/** A wave this soon and this steadily after the T wave is a U wave. */
export const U_WAVE = { within: periodsOf(240), jitter: periodsOf(20) };
/** P waves differ by this much even without noise. */
export const LEAST_SPREAD = 0.05;

export function bumpAt(basis: HermiteBasis, x: Float32Array, centre: number): number {
  return dot(basis.functions[0], x, centre - basis.half);
}

/**
 * How much of the wave that gave the answer `bump` stands above both its feet in `x`: near 1 for a
 * P wave, and near 0 for a step, a corner or what cancelling a T wave left behind.
 */
export function balanceOf(basis: HermiteBasis, x: Float32Array, at: number, bump: number): number {
  const sign = Math.sign(bump);
  let rise = 0;
  let fall = 0;
  for (let away = periodsOf(FOOT_WIDTHS * basis.widthMs); away > 0; away -= 2) {
    rise = Math.max(rise, sign * (x[at] - x[at - away]));
    fall = Math.max(fall, sign * (x[at] - x[Math.min(at + away, x.length - 1)]));
  }
  return Math.min((Math.min(rise, fall) * basis.gain) / Math.abs(bump), 1) || 0;
}

/** By successive differences, clipped, which a change of rhythm within the strip hardly touches. */
export function scatterOf(values: readonly number[]): number {
  const steps = values.slice(1).map((value, at) => Math.abs(value - values[at]));
  const limit = 3.5 * median(steps);
  return Math.sqrt(momentsOf(steps.map((step) => Math.min(step, limit) ** 2)).mean / 2) || 0;
}

/** The knee past the outermost steep point, so that a notch or a second phase stays in the wave. */
function footOf(x: Float32Array, step: number, room: number): number {
  const placeOf = (away: number): number => MARGIN + step * away;
  const slope = (away: number): number => Math.abs(x[placeOf(away) + 1] - x[placeOf(away) - 1]);
  const reach = Math.min(FLANK.reach, room - 1);
  const steepest = argMax(1, reach, slope);
  let outer = steepest;
  for (let away = steepest + 1; away <= reach; away++) {
    const isTop = slope(away) >= slope(away - 1) && slope(away) >= slope(away + 1);
    if (isTop && slope(away) > FLANK.steepShare * slope(steepest)) outer = away;
  }
  return kneeOf(x, placeOf(outer), placeOf(Math.min(outer + FLANK.settle, room))) - MARGIN;
}

/** The mean of the waves at `centres`. */
export function describe(
  atrial: Leads,
  basis: HermiteBasis,
  centres: readonly number[],
  advance?: number,
): MeanP {
  const mean = meanBeat(atrial, centres, MARGIN, MARGIN);
  const variances = atrial.map((x) => scatterOf(centres.map((at) => bumpAt(basis, x, at))) ** 2);
  // A quiet lead counts for more, but its luck with a few beats must not silence the others.
  const floor = momentsOf(variances).mean + 1e-9;
  const weights = mean.map((x, lead) => bumpAt(basis, x, MARGIN) / (variances[lead] + floor));
  const direction = weights.map((weight) => weight / (Math.hypot(...weights) || 1));
  const x = project(mean, direction);
  const coefficients = expand(basis, x, MARGIN);
  const norm = Math.hypot(...coefficients) || 1;
  const kernel = compose(basis, coefficients).map((value) => value / norm);
  const sizes = centres.map((at) =>
    atrial.reduce((sum, y, lead) => sum + direction[lead] * dot(kernel, y, at - basis.half), 0),
  );
  const noise = Math.max(scatterOf(sizes), LEAST_SPREAD * norm);
  // Cycles that plainly have no P wave would make the mean too small.
  const size = median(sizes.filter((value) => value > norm / 2 - 2 * noise)) || 0;
  const onset = footOf(x, -1, MARGIN - 2);
  const end = footOf(x, 1, Math.min(advance ?? MARGIN, MARGIN - 2));
  const near = periodsOf(20);
  const [first, last] = [Math.max(-near, Math.ceil(onset)), Math.min(near, Math.floor(end))];
  const peak = argMax(first + 1, last - 1, (at) => x[MARGIN + at]);
  const significance = (Math.min(norm, size) / noise) * Math.sqrt(centres.length);
  return {
    direction,
    shape: mean,
    basis,
    kernel,
    size,
    noise,
    onset,
    peak,
    end,
    advance,
    significance,
  };
}
