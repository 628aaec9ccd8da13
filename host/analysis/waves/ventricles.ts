// Delineates each QRS and T wave of a strip, and takes them away to leave the atria's signal.

import { median } from "../statistics.js";
import { type Family, meanBeat } from "./families.js";
import { qrsBounds } from "./qrs.js";
import { type Leads, meanOf, samplesIn } from "./samples.js";
import type { Strip } from "./strip.js";
import { findT, tShifter } from "./t-wave.js";

const T = (globalThis as any).T ?? ((_: string, v: number) => v);
/** One beat, in places of the strip. */
export interface Complex {
  readonly onset: number;
  readonly end: number;
  /** `NaN` without a T wave. */
  tPeak: number;
  tEnd: number;
  /** For each of the strip's leads. */
  readonly isoelectricMv: readonly number[];
  stMv: readonly number[];
}

export interface Ventricles {
  /** One for each of the strip's peaks. */
  readonly complexes: readonly Complex[];
  /** The smooth leads less their baseline. */
  readonly level: Leads;
  /** That less each family's mean QRS and T wave. */
  readonly atrial: Leads;
}

/** How far a mean beat reaches from its R peak. */
const BEFORE = samplesIn(220);
const AFTER = samplesIn(800);
/** The isoelectric level is the mean of one 50 Hz cycle, ending just before the QRS. */
const LEVEL_SAMPLES = samplesIn(20);
const ST_POINT = samplesIn(60);
/** A pulse this near to the onset began the QRS, whose start the pulse's bridge hides. */
const PULSE_REACH = { before: samplesIn(60), after: samplesIn(32) };
/** A beat that is both this soon and this early for the rhythm starts on the T wave before it. */
const ON_T = { samples: samplesIn(560), share: 0.85 };
/** The T wave is left whole, so that its flank is continuous: smoothing spreads a QRS this far. */
const SPREAD = 3;

function complexesOf(strip: Strip, families: readonly Family[]): Complex[] {
  const complexes = new Array<Complex>(strip.peaks.length);
  for (const family of families) {
    const bounds = qrsBounds(strip, family);
    for (const [at, place] of family.exact.entries()) {
      const rise = place + bounds.onset;
      const pulse = strip.pulses.find(
        (at) => at >= rise - PULSE_REACH.before && at <= Math.min(rise + PULSE_REACH.after, place),
      );
      const flat = Math.floor(Math.min(rise, pulse ?? rise));
      complexes[family.members[at]] = {
        onset: pulse ?? rise,
        end: place + bounds.end,
        tPeak: Number.NaN,
        tEnd: Number.NaN,
        isoelectricMv: strip.sharp.map((lead) => meanOf(lead, flat - LEVEL_SAMPLES, flat)),
        stMv: [],
      };
    }
  }
  return complexes;
}

/** Takes away a cubic through the isoelectric levels, with the slope of its neighbours at each. */
function levelled(samples: Float32Array, knots: readonly Complex[], lead: number): Float32Array {
  const places = knots.map((knot) => Math.round(knot.onset - LEVEL_SAMPLES / 2));
  const mv = knots.map((knot) => knot.isoelectricMv[lead]);
  const last = knots.length - 1;
  const slopes = knots.map((_, at) => {
    const [a, b] = [Math.max(at - 1, 0), Math.min(at + 1, last)];
    return places[b] > places[a] ? (mv[b] - mv[a]) / (places[b] - places[a]) : 0;
  });
  const level = new Float32Array(samples.length);
  for (let at = 0; at < places[0]; at++) level[at] = samples[at] - mv[0];
  for (let knot = 0; knot < last; knot++) {
    const length = places[knot + 1] - places[knot];
    const chord = (mv[knot + 1] - mv[knot]) / length;
    const slope = slopes[knot];
    const bend = (3 * chord - 2 * slope - slopes[knot + 1]) / length;
    const twist = (slope + slopes[knot + 1] - 2 * chord) / length ** 2;
    for (let t = 0, at = places[knot]; t < length; t++, at++)
      level[at] = samples[at] - mv[knot] - t * (slope + t * (bend + t * twist));
  }
  for (let at = places[last]; at < samples.length; at++) level[at] = samples[at] - mv[last];
  return level;
}

/** Subtracts `mean` between two of its indexes, less the chord, so that the ends leave no step. */
function cancel(samples: Float32Array, start: number, mean: Float32Array, from: number, to: number): void {
  const slope = (mean[to] - mean[from]) / (to - from);
  const kink = (mean[to + 2] - mean[to - 2]) / 4 - slope;
  const rounding = Math.min(to - from, samplesIn(T("round", 200)));
  for (let at = from; at < to; at++) {
    const near = Math.max(1 - (to - at) / rounding, 0);
    samples[start + at] -= mean[at] - mean[from] - slope * (at - from) - kink * (at - to) * near * near;
  }
}

export function delineateVentricles(strip: Strip, families: readonly Family[]): Ventricles {
  const { peaks } = strip;
  const complexes = complexesOf(strip, families);
  const rr = median(peaks.slice(1).map((peak, at) => peak - peaks[at])) || samplesIn(1000);
  const knots = complexes.filter(
    (_, at) => at === 0 || peaks[at] - peaks[at - 1] >= Math.min(ON_T.samples, ON_T.share * rr),
  );
  const level = strip.smooth.map((lead, at) => levelled(lead, knots, at));
  const atrial = level.map((lead) => lead.slice());
  for (const { members, places } of families) {
    const limits = members.map((beat) => Math.floor(complexes[beat + 1]?.onset ?? strip.end + SPREAD) - SPREAD);
    const mean = meanBeat(level, places, BEFORE, AFTER, limits);
    const inMean = (side: "onset" | "end"): number =>
      BEFORE + median(members.map((beat, at) => complexes[beat][side] - places[at]));
    const qrs = { onset: inMean("onset"), end: inMean("end") };
    const cycle = median(members.map((beat) => (complexes[beat + 1]?.onset ?? Number.NaN) - complexes[beat].onset));
    const t = findT(mean, qrs, cycle || rr, rr);
    const shiftOf = t && members.length > 1 ? tShifter(mean, t, qrs.end) : () => 0;
    for (const [at, beat] of members.entries()) {
      const complex = complexes[beat];
      const start = places[at] - BEFORE;
      const shift = shiftOf(level, start);
      complex.stMv = level.map((lead) => lead[Math.round(complex.end) + ST_POINT]);
      if (t && start + t.peak + shift < limits[at]) {
        complex.tPeak = start + t.peak + shift;
        const end = start + t.end + shift;
        complex.tEnd = beat + 1 < complexes.length ? Math.min(end, limits[at]) : end;
      }
      const from = Math.floor(complex.onset) - SPREAD;
      const j = Math.ceil(complex.end) + SPREAD;
      for (const [lead, samples] of atrial.entries()) {
        if (t) cancel(samples, start + shift, mean[lead], Math.max(Math.floor(qrs.onset) - SPREAD, 0), Math.round(t.end));
        // What a QRS leaves behind is larger than a P wave, so it is bridged, not subtracted.
        const held = level[lead][from];
        for (let i = from + Math.min(shift, 0); i < from; i++) samples[i] = level[lead][i];
        const to = j + Math.abs(shift);
        for (let i = from; i < to; i++) samples[i] = held + ((samples[to] - held) * (i - from)) / (to - from);
      }
    }
  }
  return { complexes, level, atrial };
}
