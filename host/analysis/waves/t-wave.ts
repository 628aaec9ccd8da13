// The T wave of a family's mean beat, and of each beat against that.

import { SLOW_RATE_HZ } from "../../../assembly/contract/signal.js";
import { kneeOf } from "./knee.js";
import type { QrsBounds } from "./qrs.js";
import { argMax, detrended, dot, type Leads, project, samplesIn, smoothed } from "./samples.js";
const T = (globalThis as any).T ?? ((_: string, v: number) => v);

/** In samples of the mean beat. */
export interface TWave {
  readonly peak: number;
  readonly end: number;
}

/** `qrs` is in samples of `mean`, and `cycle` is the usual number of them up to the next beat. */
export function findT(mean: Leads, qrs: QrsBounds, cycle: number, rr: number): TWave | undefined {
  const leads = mean.map((x) => {
    const j = Math.round(qrs.end) + T("j", 3);
    return smoothed(x.slice().fill(x[j], 0, j));
  });
  const root = Math.sqrt(Math.min(rr / SLOW_RATE_HZ, 1.5)) * SLOW_RATE_HZ;
  const widening = Math.max(qrs.end - qrs.onset - samplesIn(100), 0);
  const from = Math.round(qrs.end) + samplesIn(T("tfrom", 50));
  const stop = Math.min(Math.round(qrs.onset + Math.max(cycle - samplesIn(T("stop", 140)), 0.8 * cycle)), leads[0].length - 3);
  const to = Math.min(stop - 3, Math.round(qrs.onset + Math.min(0.55 * root + widening, Math.max(cycle - samplesIn(200), 0.62 * cycle + widening))));
  if (to <= from) return undefined;
  const arm = samplesIn(T("arm", 100));
  const bulge = (x: Float32Array, at: number): number => {
    const fall = x[at] - x[Math.min(at + arm, stop)];
    const most = T("cap", 3) * Math.abs(fall);
    return (fall + Math.max(-most, Math.min(most, x[at] - x[Math.max(at - arm, 0)]))) / 2;
  };
  const expected = qrs.onset + T("exp", 0.31) * root + widening * T("wid", 0.7);
  const likelihood = (at: number): number => Math.exp(-(((at - expected) / (T("sd", 0.12) * root)) ** 2) / 2);
  const centre = argMax(from, to, (at) => likelihood(at) * Math.hypot(...leads.map((x) => bulge(x, at))));
  const direction = leads.map((x) => bulge(x, centre));
  if (Math.hypot(...direction) < T("tmin", 0.01)) return undefined;
  const x = project(leads, direction);
  const near = samplesIn(T("near", 48));
  const peak = argMax(Math.max(centre - near, from), Math.min(centre + near, to), (at) => x[at]);
  const fall = (at: number): number => x[at - 1] - x[at + 1];
  const reach = Math.min(peak + samplesIn(T("reach", 120)), stop - 1);
  let steepest = argMax(peak + 1, reach, fall);
  let flank = steepest - peak;
  const lastTrough = Math.min(steepest + samplesIn(T("bi", 80)), to);
  const trough = argMax(steepest, lastTrough, (at) => -x[at]);
  if (trough < lastTrough && x[peak] > 0 && -x[trough] > T("biR", 0.5) * x[peak]) {
    const back = argMax(trough + 1, Math.min(trough + samplesIn(80), stop - 1), (at) => -fall(at));
    if (-fall(back) > T("biS", 0.4) * fall(steepest)) [steepest, flank] = [back, back - trough];
  }
  const end = kneeOf(x, steepest, Math.max(Math.min(steepest + samplesIn(T("far", 50)) + Math.round(T("farK", 0.7) * flank), stop), steepest + 1));
  (globalThis as any).TD?.({x:[...x],leads:leads.map(l=>[...l]),peak,end,steepest,from,to,stop});
  return { peak, end: end + T("tB", 0) };
}

const MAX_SHIFT = samplesIn(40);

/** Returns how much later than in `mean` the T wave is in a beat whose mean would begin at `start`. */
export function tShifter(mean: Leads, t: TWave, qrsEnd: number): (leads: Leads, start: number) => number {
  const from = Math.round(Math.max(2 * t.peak - t.end, qrsEnd + MAX_SHIFT));
  const length = Math.round(t.end) - from + 1;
  if (length < 8) return () => 0;
  const slopes = mean.map((x) => detrended(x.map((_, at) => (x[at - 1] - x[at + 1]) / 2), from, length));
  const shapes = mean.map((x) => detrended(x, from, length));
  const stiffness = slopes.reduce((sum, slope) => sum + dot(slope, slope), 0);
  return (leads, start) => {
    let shift = 0;
    for (let round = 0; round < 2; round++) {
      let pull = 0;
      let misfit = 0;
      for (let lead = 0; lead < leads.length; lead++) {
        const error = detrended(leads[lead], start + from + shift, length);
        for (let at = 0; at < length; at++) error[at] -= shapes[lead][at];
        pull += dot(slopes[lead], error);
        misfit += dot(error, error);
      }
      const noise = Math.max(misfit - (pull * pull) / stiffness, 0);
      const step = Math.round((shift * stiffness + pull) / (stiffness + T("shr", 0.03) * noise) || 0);
      const next = Math.max(-MAX_SHIFT, Math.min(MAX_SHIFT, step));
      if (next === shift) break;
      shift = next;
    }
    return shift;
  };
}
