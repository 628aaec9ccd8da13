// Learns the patient's mean P wave from a strip.

import { median, momentsOf } from "../statistics.js";
import { meanBeat } from "./families.js";
import { compose, expand, type HermiteBasis, hermiteBasis } from "./hermite.js";
import { kneeOf } from "./knee.js";
import { argMax, dot, type Leads, project, samplesIn } from "./samples.js";
import type { Ventricles } from "./ventricles.js";
const T = (globalThis as any).T ?? ((_: string, v: number) => v);

/** The time before a QRS in which P waves are sought, in places of the strip. */
export interface Cycle {
  /** Past the peak of the T wave before. */
  readonly from: number;
  /** Past its end. */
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
  readonly lead?: number;
  /** The mean in standard errors. */
  readonly significance: number;
}

/** From wide to narrow: P waves of about 150 to 60 ms. */
const BASES = [30, 24, 19, 15].map(hermiteBasis);
/** A P wave's centre lies this far before the QRS that it conducts. */
export const LEAD = { least: samplesIn(T("lmin", 44)), most: samplesIn(400) };
const MARGIN = samplesIn(140);
const MAD_TO_SD = 1.4826;

/**
 * How much of the wave that gave the answer `bump` really stands above both its feet in `x`: near
 * 1 for a P wave, and near 0 for a step, a corner or what cancelling a T wave left behind.
 */
function balanceOf(x: Float32Array, at: number, bump: number, basis: HermiteBasis, last: number): number {
  const sign = Math.sign(bump);
  const foot = samplesIn(T("foot", 2.2) * basis.widthMs);
  let rise = 0;
  let fall = 0;
  for (let away = 2; away <= foot; away += 2) {
    rise = Math.max(rise, sign * (x[at] - x[at - away]));
    fall = Math.max(fall, sign * (x[at] - x[Math.min(at + away, last)]));
  }
  return Math.min((Math.min(rise, fall) * basis.gain) / Math.abs(bump), 1) || 0;
}

/** The best wave in a mean cycle whose QRS begins at `onset`. */
function strongest(atrial: Leads, level: Leads, onset: number) {
  let best = { basis: BASES[0], lead: LEAD.least, balance: 0, score: -1 };
  for (let lead = LEAD.least; lead <= onset - MARGIN; lead++) {
    const likelihood = Math.exp(-((Math.log(lead / samplesIn(T("pl0", 125))) / T("pl", 0.7)) ** 2) / 2);
    for (const basis of BASES) {
      let squares = 0;
      let balanced = 0;
      for (let at = 0; at < atrial.length; at++) {
        const bump = dot(basis.functions[0], atrial[at], onset - lead - basis.half);
        squares += bump * bump;
        balanced += bump * bump * balanceOf(level[at], onset - lead, bump, basis, onset - 3) ** T("bal", 1);
      }
      const score = likelihood * Math.sqrt(balanced);
      if (score > best.score) best = { basis, lead, balance: balanced / squares, score };
    }
  }
  return best;
}

/** By successive differences, which a change of rhythm within the strip hardly touches. */
function scatterOf(values: readonly number[]): number {
  const steps = values.slice(1).map((value, at) => Math.abs(value - values[at]));
  const limit = 3.5 * median(steps);
  return Math.sqrt(momentsOf(steps.map((step) => Math.min(step, limit) ** 2)).mean / 2) || 0;
}

/** The outermost steep point of a flank, so that a notch or a second phase stays inside the wave. */
function flankEnd(x: Float32Array, centre: number, step: number, room: number): number {
  const slope = (away: number): number => Math.abs(x[centre + step * away + 1] - x[centre + step * away - 1]);
  const reach = Math.max(Math.min(samplesIn(T("preach", 56)), room - 1), 1);
  const steepest = argMax(1, reach, slope);
  let outer = steepest;
  for (let away = steepest + 1; away <= reach; away++) {
    const isTop = slope(away) >= slope(away - 1) && slope(away) >= slope(away + 1);
    if (isTop && slope(away) > T("pout", 0.6) * slope(steepest)) outer = away;
  }
  const far = Math.max(Math.min(outer + samplesIn(T("pfar", 40)), room), outer + 1);
  return kneeOf(x, centre + step * outer, centre + step * far) - centre;
}

/** The mean of the waves at `centres`. */
function describe(atrial: Leads, basis: HermiteBasis, centres: readonly number[], lead?: number): MeanP {
  const mean = meanBeat(atrial, centres, MARGIN, MARGIN);
  const answers = (kernel: Float32Array, x: Float32Array): number[] =>
    centres.map((centre) => dot(kernel, x, centre - basis.half));
  const bump = basis.functions[0];
  const scatters = atrial.map((x) => scatterOf(answers(bump, x)) ** 2);
  const floor = momentsOf(scatters).mean + 1e-9;
  const direction = mean.map((x, at) => dot(bump, x, MARGIN - basis.half) / (scatters[at] + floor));
  const x = project(mean, direction);
  const coefficients = expand(basis, x, MARGIN);
  const norm = Math.hypot(...coefficients) || 1;
  const kernel = compose(basis, coefficients.map((value) => value / norm));
  const byLead = atrial.map((samples) => answers(kernel, samples));
  const sizes = centres.map((_, at) => byLead.reduce((sum, values, i) => sum + values[at] * direction[i], 0) / (Math.hypot(...direction) || 1));
  const noise = Math.max(scatterOf(sizes), 0.05 * norm);
  const near = samplesIn(20);
  const onset = flankEnd(x, MARGIN, -1, MARGIN - 2) + T("pB", 0);
  const end = flankEnd(x, MARGIN, 1, Math.min(lead ?? MARGIN, MARGIN - 2)) + T("pB2", 0);
  const peak = argMax(Math.max(-near, Math.ceil(onset) + 1), Math.min(near, Math.floor(end) - 1), (at) => x[MARGIN + at]);
  const present = sizes.filter((size) => size > norm / 2 - 2 * noise);
  const size = median(present) || 0;
  return { direction, basis, kernel, size, noise, onset, peak, end, lead, significance: (Math.min(norm, size) / noise) * Math.sqrt(centres.length) };
}

/** The P wave that keeps its distance from the QRS of `cycles`, if there is one. */
export function tiedP({ atrial, level }: Ventricles, cycles: readonly Cycle[], last?: MeanP): MeanP | undefined {
  if (cycles.length < 3) return undefined;
  const onsets = cycles.map((cycle) => Math.round(cycle.onset));
  const room = median(cycles.map((cycle) => cycle.onset - cycle.from));
  const most = Math.min(LEAD.most, Math.floor(room));
  if (most <= LEAD.least) return undefined;
  const before = most + MARGIN;
  const { basis, lead, balance } = strongest(meanBeat(atrial, onsets, before, MARGIN), meanBeat(level, onsets, before, 0), before);
  const p = describe(atrial, basis, onsets.map((onset) => onset - lead), lead);
  (globalThis as any).LOG?.(`tied n${cycles.length} lead${lead * 4} w${basis.widthMs} size${p.size.toFixed(3)} sig${p.significance.toFixed(1)} bal${balance.toFixed(2)}`);
  const isKnown = Math.abs(lead - (last?.lead ?? Number.NaN)) <= samplesIn(32) && dot(Float32Array.from(p.direction), Float32Array.from(last?.direction ?? [])) > 0;
  return balance > T("bmin", 0.3) && p.significance > (isKnown ? T("sigk", 3) : T("sig", 4.5)) * (1 + T("sigs", 3) / (cycles.length - 2)) && p.size > T("pmin", 0.02) ? p : undefined;
}

/** The P wave of atria that beat on their own, as in AV block: the same wave again on a quiet line. */
export function freeP({ atrial, level }: Ventricles, cycles: readonly Cycle[]): MeanP | undefined {
  const open = cycles.filter((cycle) => cycle.onset - LEAD.least - cycle.clear > samplesIn(100));
  if (open.length < 4) return undefined;
  const basis = BASES[1];
  const bumpAt = (x: Float32Array, at: number): number => dot(basis.functions[0], x, at - basis.half);
  const best = (cycle: Cycle, valueAt: (at: number) => number): number =>
    2 * argMax(Math.ceil(cycle.clear / 2), (cycle.onset - LEAD.least) >> 1, (at) => valueAt(2 * at));
  const rough = open.map((cycle) => best(cycle, (at) => atrial.reduce((sum, x) => sum + bumpAt(x, at) ** 2, 0)));
  const x = project(atrial, atrial.map((samples) => median(rough.map((at) => bumpAt(samples, at)))));
  const centres = open.map((cycle) => best(cycle, (at) => bumpAt(x, at)));
  const usual = median(centres.map((at) => bumpAt(x, at)));
  const p = describe(atrial, basis, centres.filter((at) => bumpAt(x, at) >= 0.7 * usual).concat(usual > 0 ? [] : centres));
  const delays = centres.map((at, i) => at - open[i].clear);
  const usualDelay = median(delays);
  const mean = project(meanBeat(level, centres, MARGIN, MARGIN), p.direction);
  const balance = balanceOf(mean, MARGIN, p.size, basis, 2 * MARGIN);
  if (balance < T("bmin", 0.3) || (usualDelay < samplesIn(200) && median(delays.map((d) => Math.abs(d - usualDelay))) < samplesIn(20))) return undefined;
  const rest: number[] = [];
  for (const [i, cycle] of open.entries())
    for (let at = Math.ceil(cycle.clear); at < cycle.onset - LEAD.least; at += 3)
      if (Math.abs(at - centres[i]) > 1.5 * basis.half) rest.push(Math.abs(bumpAt(x, at)));
  const noise = Math.max(MAD_TO_SD * median(rest), 0.05 * p.size);
  (globalThis as any).LOG?.(`free n${open.length} size${p.size.toFixed(3)} ratio${(p.size / noise).toFixed(1)}`);
  return p.size > T("free", 5) * noise && p.size > T("fmin", 0.06) ? { ...p, noise } : undefined;
}
