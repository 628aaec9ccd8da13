// What tells a P wave from a U wave, a T wave's foot, a pacing spike, noise, fibrillation and flutter.

import { median } from "../../../base/statistics.js";
import { periodsOf } from "../../../card/notes.js";
import { type HermiteBasis, hermiteBasis } from "./hermite.js";
import { BASES, bumpAt, type Cycle, MARGIN, scatterOf } from "./mean-p.js";
import { dot, type Leads, project } from "./samples.js";
import type { Ventricles } from "./ventricles.js";

/** By name: 1 if more of it may only make a P wave likelier, -1 if only less likely. */
export const P_FEATURES = {
  significance: 1,
  heightMv: 1,
  contrast: 1,
  agreement: 1,
  balance: 1,
  shareOfBest: 1,
  rival: -1,
  advance: 0,
  widthMs: 0,
  sharpness: 0,
  pastT: 0,
  shareOfT: 0,
  alongT: 0,
  alongQrs: 0,
  beats: 0,
  shareOfBeats: 0,
  rr: 0,
  irregularity: -1,
  qrsWidth: 0,
  isSharpened: 0,
  echo: 0,
  leastEcho: 0,
  trough: 0,
  stillness: 0,
} as const;

/** A family's cycles, averaged on the onsets of their QRS. */
export interface MeanCycle {
  readonly signals: Ventricles;
  readonly cycles: readonly Cycle[];
  readonly onsets: readonly number[];
  /** The means of the two signals, and the QRS's onset in both. `level` stops short of that. */
  readonly atrial: Leads;
  readonly level: Leads;
  readonly onset: number;
  /** `level`, from further back. */
  readonly long: { readonly leads: Leads; readonly onset: number };
}

export interface Candidate {
  readonly basis: HermiteBasis;
  readonly advance: number;
  readonly balance: number;
  readonly score: number;
}

/** Narrower than any P wave: what smoothing makes of a spike. */
const SPIKE = hermiteBasis(9);
/** A wave's own side lobes reach this far. */
const APART = periodsOf(130);
/** From 350 to 200 a minute. */
const FLUTTER_CYCLE = { least: periodsOf(170), most: periodsOf(300) };
/** The line is still where it moves by less than this share of the wave's top speed. */
const STILL = 0.25;

function cosine(a: readonly number[], b: readonly number[]): number {
  return (
    a.reduce((sum, value, at) => sum + value * b[at], 0) /
    (Math.hypot(...a) * Math.hypot(...b) || 1)
  );
}

/** Flutter divides the cycle evenly: the mean and the least of its other waves, and the troughs between. */
function echoesOf(
  x: Float32Array,
  { basis }: Candidate,
  centre: number,
  first: number,
  rr: number,
): number[] {
  const own = bumpAt(basis, x, centre);
  let best = [-1, -1, -1];
  for (
    let parts = Math.max(Math.ceil(rr / FLUTTER_CYCLE.most), 2);
    parts <= rr / FLUTTER_CYCLE.least;
    parts++
  ) {
    const spacing = rr / parts;
    const echoes: number[] = [];
    for (let at = centre - spacing; at >= first; at -= spacing)
      echoes.push(bumpAt(basis, x, Math.round(at)) / own);
    const mean = echoes.reduce((a, b) => a + b, 0) / echoes.length;
    if (mean > best[0])
      best = [mean, Math.min(...echoes), -bumpAt(basis, x, Math.round(centre - spacing / 2)) / own];
  }
  return best;
}

/** The share of the time before the wave, back to `first`, in which the line is still. */
function stillnessOf(x: Float32Array, centre: number, first: number): number {
  const speed = (at: number): number => Math.abs(x[at + 1] - x[at - 1]);
  const foot = centre - periodsOf(48);
  let top = 0;
  for (let at = foot; at < centre; at++) top = Math.max(top, speed(at));
  let still = 0;
  for (let at = first; at < foot; at++) if (speed(at) < STILL * top) still++;
  return still / (foot - first);
}

/** For each candidate, in the order of `P_FEATURES`. */
export function pFeatures(mean: MeanCycle, candidates: readonly Candidate[]): Float32Array[] {
  const { signals, cycles, onsets, atrial, onset, long } = mean;
  const { complexes } = signals;
  const intervals = complexes.slice(1).map((complex, at) => complex.onset - complexes[at].onset);
  const rr = median(cycles.map(({ beat }) => intervals[beat - 1]));
  // Bigeminy and trigeminy are regular too, every second or third beat.
  const changes = [1, 2, 3].map((lag) =>
    median(intervals.slice(lag).map((each, at) => Math.abs(each - intervals[at]))),
  );
  const irregularity = Math.min(...changes.filter((change) => change >= 0)) / rr;
  const own = cycles.map(({ beat }) => complexes[beat]);
  const width = median(own.map((complex) => complex.end - complex.onset));
  const diastole = median(cycles.map((cycle) => cycle.onset - cycle.clear));
  const t = signals.level.map((x) => median(own.map(({ tPeak }) => x[tPeak])) || 0);
  const qrs = signals.level.map((x) =>
    median(own.map((complex) => x[Math.round(0.6 * complex.onset + 0.4 * complex.end)])),
  );
  const first = Math.max(Math.round(long.onset - rr + width) + BASES[0].half, MARGIN);
  return candidates.map((candidate) => {
    const { basis, advance, balance, score } = candidate;
    const bumps = atrial.map((x) => bumpAt(basis, x, onset - advance));
    const size = Math.hypot(...bumps);
    const each = signals.atrial.map((x) =>
      onsets.map((place) => bumpAt(basis, x, place - advance)),
    );
    // As in the mean P's direction, a quiet lead counts for more.
    const variances = each.map((values) => scatterOf(values) ** 2);
    const floor = variances.reduce((a, b) => a + b) / variances.length + 1e-9;
    const weights = bumps.map((bump, lead) => bump / (variances[lead] + floor));
    const shares = onsets.map((_, beat) =>
      weights.reduce((sum, weight, lead) => sum + weight * each[lead][beat], 0),
    );
    const whole = weights.reduce((sum, weight, lead) => sum + weight * bumps[lead], 0);
    const contrast = whole / (scatterOf(shares) + 1e-3 * whole);
    const x = project(atrial, bumps);
    let rival = 0;
    for (let at = MARGIN; at < onset - periodsOf(44); at += 3)
      if (Math.abs(onset - advance - at) > APART)
        rival = Math.max(rival, Math.abs(bumpAt(basis, x, at)));
    const level = project(long.leads, bumps);
    const centre = long.onset - advance;
    const padded = new Float32Array(level.length + MARGIN).fill(level[level.length - 1]);
    padded.set(level);
    return Float32Array.of(
      contrast * Math.sqrt(Math.max(onsets.length - 2, 1)),
      size / basis.gain,
      contrast,
      shares.filter((share) => share > 0.4 * whole && share < 2 * whole).length / shares.length,
      balance,
      score / candidates[0].score,
      rival / size,
      advance,
      basis.widthMs,
      dot(SPIKE.functions[0], x, onset - advance - SPIKE.half) / size,
      diastole - advance,
      size / (Math.hypot(...t) + 1e-3),
      cosine(bumps, t),
      cosine(bumps, qrs),
      onsets.length,
      onsets.length / complexes.length,
      rr,
      irregularity,
      width,
      Number(signals.level === signals.atrial),
      ...echoesOf(padded, candidate, centre, first, rr),
      stillnessOf(level, centre, Math.max(first, centre - periodsOf(300))),
    );
  });
}
