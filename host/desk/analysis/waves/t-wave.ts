// The T wave of a family's mean beat, and of each beat against that.

import { SLOW_RATE_HZ } from "../../../../assembly/contract/signal.js";
import { clamp } from "../../../base/numbers.js";
import { periodsOf } from "../../../card/notes.js";
import { kneeOf } from "./knee.js";
import type { QrsBounds } from "./qrs.js";
import {
  argMax,
  detrended,
  detrendedEnergy,
  dotLeads,
  type Leads,
  project,
  smoothed,
} from "./samples.js";

/** In samples of the mean beat. */
export interface TWave {
  readonly peak: number;
  readonly end: number;
}

/** From the QRS's onset to the T wave's peak, in seconds at 60 a minute. It goes as √RR. */
const PEAK = { usual: 0.31, spread: 0.1, latest: 0.6 };
/** QT grows no further with the cycle. */
const SLOWEST_RR_SECONDS = 1.5;
/** What a QRS lasts beyond this delays its T wave, by this share. */
const WIDENING = { past: periodsOf(100), share: 0.7 };
/** The peak and the end keep this far before the next QRS, or at high rates within this share. */
const NEXT_P = {
  peak: { samples: periodsOf(200), share: 0.62 },
  end: { samples: periodsOf(140), share: 0.8 },
};
const SHORTEST_ST = periodsOf(50);
/** About half a T wave. */
const ARM = periodsOf(100);
/** Two counts. */
const LEAST_MV = 0.01;
/** A first phase under this share of the second is only the ST segment. */
const LEVEL_ST = 0.2;
/** A second phase counts if it is this large and this steep beside the first. */
const SECOND_PHASE = { height: 0.5, slope: 0.4, reach: periodsOf(80) };
/** The level after the wave is taken this far past its steepest point, and further if it is wide. */
const LEVEL = { samples: periodsOf(50), ofFlank: 0.7 };
/** A beat's QT differs from its neighbours' by no more. */
const MAX_SHIFT = periodsOf(40);
/** How strongly a beat's misfit draws its T wave back to the family's. */
const CAUTION = 0.03;

/** The end of the upright wave at `peak`, whose second phase, if any, turns by `latest`. */
function endOf(x: Float32Array, peak: number, latest: number, stop: number): number {
  const fall = (at: number): number => x[at - 1] - x[at + 1];
  let steepest = argMax(peak + 1, Math.min(peak + ARM, stop - 1), fall);
  let flank = steepest - peak;
  const lastTrough = Math.min(steepest + SECOND_PHASE.reach, latest);
  const trough = argMax(steepest, lastTrough, (at) => -x[at]);
  if (trough < lastTrough && x[peak] > 0 && -x[trough] > SECOND_PHASE.height * x[peak]) {
    const back = argMax(trough + 1, Math.min(trough + ARM, stop - 1), (at) => -fall(at));
    if (-fall(back) > SECOND_PHASE.slope * fall(steepest))
      [steepest, flank] = [back, back - trough];
  }
  const far = Math.min(steepest + LEVEL.samples + Math.round(LEVEL.ofFlank * flank), stop);
  return kneeOf(x, steepest, Math.max(far, steepest + 1));
}

/** All in samples of `mean`: `cycle` is from this family's beats to the next, `rr` the strip's. */
export function findT(mean: Leads, qrs: QrsBounds, cycle: number, rr: number): TWave | undefined {
  const root = Math.sqrt(Math.min(rr / SLOW_RATE_HZ, SLOWEST_RR_SECONDS)) * SLOW_RATE_HZ;
  const delay = WIDENING.share * Math.max(qrs.end - qrs.onset - WIDENING.past, 0);
  const beforeNext = ({ samples, share }: typeof NEXT_P.peak): number =>
    qrs.onset + Math.max(cycle - samples, share * cycle);
  const stop = Math.min(Math.round(beforeNext(NEXT_P.end)), mean[0].length - 4);
  const from = Math.round(qrs.end) + SHORTEST_ST;
  const latest = Math.min(qrs.onset + PEAK.latest * root, beforeNext(NEXT_P.peak)) + delay;
  const to = Math.min(Math.round(latest), stop - 3);
  if (to <= from) return undefined;

  const junction = Math.round(qrs.end) + periodsOf(12);
  const leads = mean.map((x) => smoothed(x.slice().fill(x[junction], 0, junction)));
  const bulge = (x: Float32Array, at: number): number =>
    x[at] - (x[Math.max(at - ARM, 0)] + x[Math.min(at + ARM, stop)]) / 2;
  const expected = qrs.onset + PEAK.usual * root + delay;
  const centre = argMax(from, to, (at) => {
    const likelihood = Math.exp(-(((at - expected) / (PEAK.spread * root)) ** 2) / 2);
    return likelihood * Math.sqrt(leads.reduce((sum, x) => sum + bulge(x, at) ** 2, 0));
  });
  const direction = leads.map((x) => bulge(x, centre));
  if (Math.hypot(...direction) < LEAST_MV) return undefined;
  const x = project(leads, direction);
  const near = ARM >> 1;
  const peak = argMax(Math.max(centre - near, from), Math.min(centre + near, to), (at) => x[at]);
  // The level ST segment of a long QT also bulges, against the late T wave after it.
  const trough = argMax(peak, to, (at) => -x[at]);
  const height = Math.max(x[peak], x[peak] - x[Math.max(peak - ARM, 0)]);
  if (height > LEVEL_ST * -x[trough] || trough === to)
    return { peak, end: endOf(x, peak, to, stop) };
  const upright = x.map((value) => -value);
  return { peak: trough, end: endOf(upright, trough, to, stop) };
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
