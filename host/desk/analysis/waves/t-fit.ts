// The T wave of each beat, against that of its family's mean.

import { clamp } from "../../../base/numbers.js";
import { momentsOf } from "../../../base/statistics.js";
import { periodsOf } from "../../../card/notes.js";
import { detrended, detrendedEnergy, dotLeads, type Leads } from "./samples.js";
import type { TWave } from "./t-wave.js";

/** The best of many places in noise alone reaches about three standard errors. */
const LEAST = { standardErrors: 3, beats: 6 };
/** A beat's QT differs from its neighbours' by no more. */
const MAX_SHIFT = periodsOf(40);
/** How strongly a beat's misfit draws its T wave back to the family's. */
const CAUTION = 0.03;

/** Whether the mean's T wave stands out of the noise in the beats whose means would begin at `starts`. */
export function standsOut(
  { peak, end, direction }: TWave,
  leads: Leads,
  starts: readonly number[],
): boolean {
  const foot = Math.round(end);
  const { mean, sd, count } = momentsOf(
    starts.map((start) =>
      leads.reduce(
        (sum, x, lead) => sum + direction[lead] * (x[start + peak] - x[start + foot]),
        0,
      ),
    ),
  );
  return count < LEAST.beats || Math.abs(mean) > (LEAST.standardErrors * sd) / Math.sqrt(count);
}

/** Fits the T wave of a mean beat to single beats, by Gauss and Newton's steps in time. */
export class TFitter {
  private readonly from: number;
  private readonly shapes: Leads;
  private readonly slopes: Leads;
  private readonly energy: number;
  private readonly stiffness: number;
  private readonly rest: number;

  constructor(mean: Leads, t: TWave, qrsEnd: number) {
    const from = Math.round(Math.max(2 * t.peak - t.end, qrsEnd + MAX_SHIFT));
    const length = Math.max(Math.round(t.end) - from + 1, 2);
    const slopeOf = (x: Float32Array): Float32Array =>
      x.subarray(from, from + length).map((_, at) => (x[from + at - 1] - x[from + at + 1]) / 2);
    this.from = from;
    this.shapes = mean.map((x) => detrended(x, from, length));
    this.slopes = mean.map((x) => detrended(slopeOf(x), 0, length));
    this.energy = dotLeads(this.shapes, this.shapes);
    this.stiffness = dotLeads(this.slopes, this.slopes);
    this.rest = dotLeads(this.slopes, this.shapes);
  }

  /** How much later the T wave is in the beat whose mean would begin at `start`. */
  shiftAt(leads: Leads, start: number): number {
    return this.refine(leads, start, 0, 2);
  }

  private refine(leads: Leads, start: number, shift: number, rounds: number): number {
    const { shapes, slopes, stiffness } = this;
    const first = start + this.from + shift;
    const pull = dotLeads(slopes, leads, first) - this.rest;
    const own = detrendedEnergy(leads, first, shapes[0].length);
    const misfit = own - 2 * dotLeads(shapes, leads, first) + this.energy - pull ** 2 / stiffness;
    const best = (shift * stiffness + pull) / (stiffness + CAUTION * Math.max(misfit, 0)) || 0;
    const next = clamp(Math.round(best), -MAX_SHIFT, MAX_SHIFT);
    return next === shift || rounds === 1 ? next : this.refine(leads, start, next, rounds - 1);
  }
}
