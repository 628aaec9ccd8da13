// Learns the patient's mean P wave from a strip.

import { median, momentsOf } from "../../../base/statistics.js";
import { periodsOf } from "../../../card/notes.js";
import { meanBeat } from "./families.js";
import { compose, expand, type HermiteBasis, hermiteBasis } from "./hermite.js";
import { kneeOf } from "./knee.js";
import { argMax, dot, type Leads, project } from "./samples.js";
import type { Ventricles } from "./ventricles.js";

/** The time before a QRS in which P waves are sought, in places of the strip. */
export interface Cycle {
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
const BASES = [30, 24, 19, 15].map(hermiteBasis);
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
const LEAST_BALANCE = 0.3;
/** The foot of a T wave looks like half an inverted P wave with a long PQ, so there more is asked. */
const T_FOOT = { within: periodsOf(100), advance: periodsOf(200), balance: 0.6 };
/** A flank is steepest within `reach` of the centre, and level again `settle` further on. */
const FLANK = { reach: periodsOf(56), settle: periodsOf(40), steepShare: 0.6 };
/** The best of many places in noise reaches 3.5 standard errors; a known place needs less. */
const LEAST_SIGNIFICANCE = { unknown: 4.5, known: 3 };
const SAME_ADVANCE = periodsOf(32);
/** Of the kernel's answer: a wave of about 7 µV if it can be averaged on the QRS, else 25 µV. */
const LEAST_SIZE = { tied: 0.015, free: 0.06 };
/** Free P waves stand this far above the line between them. Fibrillation's waves reach about 3. */
const FREE_CONTRAST = 5;
/** A wave this soon and this steadily after the T wave is a U wave. */
export const U_WAVE = { within: periodsOf(240), jitter: periodsOf(20) };
/** P waves differ by this much even without noise. */
const LEAST_SPREAD = 0.05;
const MAD_TO_SD = 1.4826;

function bumpAt(basis: HermiteBasis, x: Float32Array, centre: number): number {
  return dot(basis.functions[0], x, centre - basis.half);
}

/**
 * How much of the wave that gave the answer `bump` stands above both its feet in `x`: near 1 for a
 * P wave, and near 0 for a step, a corner or what cancelling a T wave left behind.
 */
function balanceOf(basis: HermiteBasis, x: Float32Array, at: number, bump: number): number {
  const sign = Math.sign(bump);
  let rise = 0;
  let fall = 0;
  for (let away = periodsOf(FOOT_WIDTHS * basis.widthMs); away > 0; away -= 2) {
    rise = Math.max(rise, sign * (x[at] - x[at - away]));
    fall = Math.max(fall, sign * (x[at] - x[Math.min(at + away, x.length - 1)]));
  }
  return Math.min((Math.min(rise, fall) * basis.gain) / Math.abs(bump), 1) || 0;
}

/** The best wave in a mean cycle whose QRS begins at `onset`. `level` stops short of that. */
function strongest(
  atrial: Leads,
  level: Leads,
  onset: number,
): { basis: HermiteBasis; advance: number; balance: number } {
  let best = { basis: BASES[0], advance: ADVANCE.least, balance: 0, score: 0 };
  for (let advance = ADVANCE.least; advance <= onset - MARGIN; advance++) {
    const likelihood = Math.exp(-((Math.log(advance / ADVANCE.usual) / ADVANCE.spread) ** 2) / 2);
    for (const basis of BASES) {
      let squares = 0;
      let balanced = 0;
      for (let lead = 0; lead < atrial.length; lead++) {
        const bump = bumpAt(basis, atrial[lead], onset - advance);
        squares += bump * bump;
        balanced += (bump * balanceOf(basis, level[lead], onset - advance, bump)) ** 2;
      }
      const score = likelihood * Math.sqrt(balanced);
      if (score > best.score) best = { basis, advance, balance: balanced / squares, score };
    }
  }
  return best;
}

/** By successive differences, clipped, which a change of rhythm within the strip hardly touches. */
function scatterOf(values: readonly number[]): number {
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
function describe(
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
  return { direction, basis, kernel, size, noise, onset, peak, end, advance, significance };
}

function isSame(a: MeanP, b?: MeanP): boolean {
  if (a.advance === undefined || b?.advance === undefined) return false;
  const agreement = a.direction.reduce((sum, weight, lead) => sum + weight * b.direction[lead], 0);
  return agreement > 0 && Math.abs(a.advance - b.advance) <= SAME_ADVANCE;
}

/** The P wave that keeps its distance from the QRS of `cycles`. `last` is the strip before's. */
export function tiedP(
  { atrial, level }: Ventricles,
  cycles: readonly Cycle[],
  last?: MeanP,
): MeanP | undefined {
  const room = Math.min(median(cycles.map((cycle) => cycle.onset - cycle.from)), ADVANCE.most);
  if (cycles.length < 3 || room <= ADVANCE.least) return undefined;
  const onsets = cycles.map((cycle) => Math.round(cycle.onset));
  const before = Math.floor(room) + MARGIN;
  const { basis, advance, balance } = strongest(
    meanBeat(atrial, onsets, before, MARGIN),
    meanBeat(level, onsets, before, -periodsOf(12)),
    before,
  );
  const pastT = median(cycles.map((cycle) => cycle.onset - cycle.clear)) - advance;
  const isSuspect = pastT < T_FOOT.within && advance > T_FOOT.advance;
  if (balance < (isSuspect ? T_FOOT.balance : LEAST_BALANCE) ** 2) return undefined;
  const centres = onsets.map((onset) => onset - advance);
  const p = describe(atrial, basis, centres, advance);
  // As in Student's test, a few beats give an unsure measure of the noise.
  const least = LEAST_SIGNIFICANCE[isSame(p, last) ? "known" : "unknown"];
  const isReal = p.significance > least * (1 + 3 / (cycles.length - 2));
  return isReal && p.size > LEAST_SIZE.tied ? p : undefined;
}

/** The P wave of atria that beat on their own, as in AV block: one wave again on a quiet line. */
export function freeP({ atrial, level }: Ventricles, cycles: readonly Cycle[]): MeanP | undefined {
  const basis = BASES[1];
  const open = cycles
    .map(({ clear, onset }) => ({ from: Math.ceil(clear), to: Math.floor(onset) - ADVANCE.least }))
    .filter(({ from, to }) => to - from > basis.half);
  if (open.length < 4) return undefined;
  const bestOfEach = (valueAt: (at: number) => number): number[] =>
    open.map(
      ({ from, to }) => from + 3 * argMax(0, (to - from) / 3, (at) => valueAt(from + 3 * at)),
    );
  const rough = bestOfEach((at) => atrial.reduce((sum, y) => sum + bumpAt(basis, y, at) ** 2, 0));
  const direction = atrial.map((y) => median(rough.map((at) => bumpAt(basis, y, at))));
  const x = project(atrial, direction);
  const bump = (at: number): number => bumpAt(basis, x, at);
  const centres = bestOfEach(bump).map((at) => argMax(at - 1, at + 1, bump));
  const between: number[] = [];
  for (const [cycle, { from, to }] of open.entries()) {
    for (let at = from; at < to; at += 5)
      if (Math.abs(at - centres[cycle]) > 1.5 * basis.half) between.push(Math.abs(bump(at)));
  }
  const usual = median(centres.map(bump));
  const noise = Math.max(MAD_TO_SD * median(between), LEAST_SPREAD * usual);
  if (!(usual > Math.max(FREE_CONTRAST * noise, LEAST_SIZE.free))) return undefined;

  const delays = centres.map((at, cycle) => at - open[cycle].from);
  const delay = median(delays);
  const jitter = median(delays.map((value) => Math.abs(value - delay)));
  if (delay < U_WAVE.within && jitter < U_WAVE.jitter) return undefined;
  // In some cycles the P wave hides in the QRS, and the best that is left is not one.
  const whole = centres.filter((at) => bump(at) > 0.7 * usual);
  const p = describe(atrial, basis, whole);
  const mean = project(meanBeat(level, whole, MARGIN, MARGIN), p.direction);
  return balanceOf(basis, mean, MARGIN, p.size) > LEAST_BALANCE ? { ...p, noise } : undefined;
}
