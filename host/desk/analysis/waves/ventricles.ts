// Delineates each QRS and T wave of a strip, and takes them away to leave the atria's signal.

import { clamp } from "../../../base/numbers.js";
import { median } from "../../../base/statistics.js";
import { periodsOf } from "../../../card/notes.js";
import type { Family } from "./families.js";
import type { Judges } from "./judges.js";
import { meanBeat } from "./mean-beat.js";
import { qrsBounds } from "./qrs.js";
import { bridge, type Leads, meanOf } from "./samples.js";
import type { Strip } from "./strip.js";
import { standsOut, TFitter } from "./t-fit.js";
import { findT } from "./t-wave.js";

/** One beat, in places of the strip. */
export interface Complex {
  readonly onset: number;
  readonly end: number;
  /** `NaN` without a T wave. */
  tPeak: number;
  tEnd: number;
  /** Whether that end can be told well enough for a QT. */
  isTEndClear: boolean;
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
const BEFORE = periodsOf(220);
const AFTER = periodsOf(880);
/** The isoelectric level is the mean of one 50 Hz cycle, ending just before the QRS. */
const LEVEL_SAMPLES = periodsOf(20);
const ST_POINT = periodsOf(60);
/** A pulse this near to the onset began the QRS, whose start the pulse's bridge hides. */
const PULSE_REACH = { before: periodsOf(60), after: periodsOf(32) };
/** A beat that is both this soon and this early for the rhythm starts on the T wave before it. */
const ON_T = { samples: periodsOf(560), share: 0.85 };
/** Smoothing spreads a QRS this far. */
const SPREAD = periodsOf(12);
/** What is left of a T wave bends into its tail over this long: too gently to pass for a P wave. */
const ROUNDING = periodsOf(200);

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
        isTEndClear: false,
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

/** Subtracts `mean` between two of its indexes, less a curve that leaves no step or corner. */
function cancel(
  samples: Float32Array,
  start: number,
  mean: Float32Array,
  from: number,
  to: number,
): void {
  const slope = (mean[to] - mean[from]) / (to - from);
  const kink = (mean[to + 2] - mean[to - 2]) / 4 - slope;
  const rounding = Math.min(to - from, ROUNDING);
  for (let at = from; at < to; at++) {
    const near = Math.max(1 - (to - at) / rounding, 0);
    samples[start + at] -=
      mean[at] - mean[from] - slope * (at - from) - kink * (at - to) * near * near;
  }
}

/** What a QRS leaves behind is larger than a P wave, so it is bridged with a line instead. */
function bridgeQrs(
  atrial: Float32Array,
  level: Float32Array,
  { onset, end }: Complex,
  shift: number,
): void {
  const from = Math.floor(onset) - SPREAD;
  const to = Math.ceil(end) + SPREAD + Math.abs(shift);
  for (let at = from + Math.min(shift, 0); at <= from; at++) atrial[at] = level[at];
  bridge(atrial, from, to);
}

function delineateFamily(
  strip: Strip,
  { members, places }: Family,
  { complexes, level, atrial }: Ventricles,
  rr: number,
  judges: Judges,
): void {
  const limits = members.map(
    (beat) => Math.floor(complexes[beat + 1]?.onset ?? strip.end + SPREAD) - SPREAD,
  );
  const cycle =
    median(members.map((beat) => complexes[beat + 1]?.onset - complexes[beat].onset)) || rr;
  const mean = meanBeat(level, places, BEFORE, clamp(Math.round(cycle), BEFORE, AFTER), limits);
  const inMean = (side: "onset" | "end"): number =>
    BEFORE + median(members.map((beat, at) => complexes[beat][side] - places[at]));
  const qrs = { onset: inMean("onset"), end: inMean("end") };
  const judge = judges.tEnd(places.map((place) => strip.firstPeriod + place));
  const t = findT(mean, qrs, cycle, rr, (features, place) => judge(features, place - BEFORE));
  const fitter = t && members.length > 1 ? new TFitter(mean, t, qrs.end) : undefined;
  const isClear =
    !!t?.isEndClear &&
    standsOut(
      t,
      level,
      places.map((place) => place - BEFORE),
    );
  const first = Math.max(Math.floor(qrs.onset) - SPREAD, 0);
  for (const [at, beat] of members.entries()) {
    const complex = complexes[beat];
    const shift = fitter?.shiftAt(level, places[at] - BEFORE) ?? 0;
    const start = places[at] - BEFORE + shift;
    complex.stMv = level.map((lead) => lead[Math.round(complex.end) + ST_POINT]);
    if (t && start + t.peak < limits[at]) {
      complex.tPeak = start + t.peak;
      complex.tEnd = Math.min(start + t.end, beat + 1 < complexes.length ? limits[at] : Infinity);
      complex.isTEndClear = isClear && complex.tEnd === start + t.end;
    }
    for (let lead = 0; lead < atrial.length; lead++) {
      if (t) cancel(atrial[lead], start, mean[lead], first, Math.round(t.end));
      bridgeQrs(atrial[lead], level[lead], complex, shift);
    }
  }
}

export function delineateVentricles(
  strip: Strip,
  families: readonly Family[],
  judges: Judges,
): Ventricles {
  const { peaks } = strip;
  const complexes = complexesOf(strip, families);
  const rr = median(peaks.slice(1).map((peak, at) => peak - peaks[at])) || periodsOf(1000);
  const knots = complexes.filter(
    (_, at) => at === 0 || peaks[at] - peaks[at - 1] >= Math.min(ON_T.samples, ON_T.share * rr),
  );
  const level = strip.smooth.map((lead, at) => levelled(lead, knots, at));
  const ventricles = { complexes, level, atrial: level.map((lead) => lead.slice()) };
  for (const family of families) delineateFamily(strip, family, ventricles, rr, judges);
  return ventricles;
}
