// P waves that lead to no beat, and what tells them from U waves.

import { median } from "../../../base/statistics.js";
import { periodsOf } from "../../../card/notes.js";
import { meanBeat } from "./mean-beat.js";
import { type Cycle, MARGIN, type MeanP, U_WAVE } from "./mean-p.js";
import { PSearch } from "./p-search.js";
import { argMax, type Leads, project } from "./samples.js";
import type { Ventricles } from "./ventricles.js";

/** The atria cannot beat again sooner, short of fibrillating. */
export const REFRACTORY = periodsOf(150);
/** The longest stretch of a mean cycle that is searched. */
const LONGEST_MEAN_CYCLE = periodsOf(1300);
/** A wave out of its usual place must be this share of the mean P and this many times the noise. */
const STRAY = { share: 0.6, sigmas: 4.5 };
/** In 2:1 block and in flutter the P waves share the cycle out evenly, to within this. */
const EVENNESS = 0.12;
/** Waves are compared by their bends over this far, which a T wave's tail and a U wave hardly have. */
const BEND = { arm: periodsOf(28), reach: periodsOf(64) };
/** By that measure, a wave that is plainly a P wave, and one that may be. The noise of a mean, or of one cycle, adds to them. */
const UNLIKE = { plain: 0.15, most: 0.35, perVariance: 25, perOwnVariance: 2.5 };
/** Sinus arrhythmia blurs the mean of the blocked waves, so there a broader bend will also do. */
const BLURRED = { arm: periodsOf(64), unlike: 0.085 };
/** The interval that holds a QRS is the shorter one, so a blocked wave may be this much before midway. */
const MIDWAY = periodsOf(32);
const FASTEST_SINUS = periodsOf(420);
/** Nearer to the QRS than this, other cycles have their own P wave. */
const OWN_P = periodsOf(240);

/** How far the wave at `centre` is from the mean P in all leads: from 0 to 2. */
function unlikeness({ shape }: MeanP, leads: Leads, centre: number, arm = BEND.arm): number {
  const bend = (x: Float32Array, at: number): number => 2 * x[at] - x[at - arm] - x[at + arm];
  let overlap = 0;
  let energy = 0;
  for (let lead = 0; lead < leads.length; lead++) {
    for (let by = -BEND.reach; by <= BEND.reach; by += 2) {
      const own = bend(leads[lead], centre + by);
      const usual = bend(shape[lead], MARGIN + by);
      overlap += own * usual;
      energy += own * own + usual * usual;
    }
  }
  return 1 - (2 * overlap) / energy;
}

/** How far before the QRS the mean of `cycles` has more waves like the one at `advance`. */
export function blockedAdvances(
  atrial: Leads,
  p: MeanP,
  cycles: readonly Cycle[],
  advance: number,
  rr: number,
): number[] {
  const open = median(cycles.map((cycle) => cycle.onset - cycle.from));
  const room = Math.min(Math.floor(open), LONGEST_MEAN_CYCLE);
  if (room < advance + REFRACTORY) return [];
  const onset = room + MARGIN;
  const mean = meanBeat(
    atrial,
    cycles.map((cycle) => Math.round(cycle.onset)),
    onset,
    MARGIN,
  );
  const search = new PSearch(p, project(mean, p.direction));
  const variance = search.spread ** 2 / cycles.length;
  return search
    .find(MARGIN, onset - advance - REFRACTORY, Math.max(STRAY.share, 3 * Math.sqrt(variance)))
    .filter((centre) => {
      const spacing = onset - advance - centre;
      const parts = Math.round(rr / spacing);
      const isEven = parts > 1 && Math.abs((parts * spacing) / rr - 1) < EVENNESS;
      const unlike = Math.min(
        unlikeness(p, mean, centre) - UNLIKE.plain,
        unlikeness(p, mean, centre, BLURRED.arm) - BLURRED.unlike,
      );
      return isEven && unlike < UNLIKE.perVariance * variance;
    })
    .map((centre) => onset - centre);
}

/**
 * In 2:1 block at a fast sinus rate the blocked wave lies on the T wave's fall, and is cancelled with
 * it. So it is sought in the whole signal, midway between two conducted ones. Gives beats and centres.
 */
export function hiddenOnT(
  { level }: Ventricles,
  p: MeanP,
  cycles: readonly Cycle[],
  centres: readonly (readonly number[])[],
): [number, number][] {
  const middles = new Map<number, number>();
  for (const { beat, from, clear } of cycles) {
    if (centres[beat].length !== 1 || centres[beat - 1]?.length !== 1) continue;
    const middle = Math.round((centres[beat - 1][0] + centres[beat][0]) / 2);
    if (middle > from && middle < clear + MIDWAY && middle - centres[beat - 1][0] > FASTEST_SINUS)
      middles.set(beat, middle);
  }
  if (middles.size < 3) return [];
  const mean = meanBeat(level, [...middles.values()], MARGIN + MIDWAY, MARGIN);
  const by = argMax(-MIDWAY, MIDWAY / 2, (at) => -unlikeness(p, mean, MARGIN + MIDWAY + at));
  if (unlikeness(p, mean, MARGIN + MIDWAY + by) > UNLIKE.plain) return [];
  return [...middles].flatMap(([beat, middle]): [number, number][] =>
    unlikeness(p, level, middle + by) < UNLIKE.most ? [[beat, middle + by]] : [],
  );
}

/** Finds the waves that keep no place in the cycle. */
export class Strays {
  private readonly least: number;

  constructor(
    private readonly p: MeanP,
    private readonly search: PSearch,
    private readonly atrial: Leads,
    private readonly cycles: readonly Cycle[],
  ) {
    this.least = Math.max(STRAY.share, STRAY.sigmas * search.spread);
  }

  /** From the start of the cycle up to `end`, the best first. */
  find(cycle: Pick<Cycle, "from" | "clear">, end: number): number[] {
    const { search, least } = this;
    return search.find(cycle.from, end, least).filter((centre) => {
      const unlike = unlikeness(this.p, this.atrial, centre);
      if (unlike < UNLIKE.plain) return true;
      const isAlike = unlike < UNLIKE.most + UNLIKE.perOwnVariance * search.spread ** 2;
      return isAlike && search.share(centre) - this.echoOf(cycle, centre) > least;
    });
  }

  /** What other cycles have at the same delay after their T wave, as they would a U wave. */
  private echoOf(own: Pick<Cycle, "clear">, centre: number): number {
    const delay = centre - Math.round(own.clear);
    if (delay > U_WAVE.within) return 0;
    const echoes: number[] = [];
    for (const cycle of this.cycles) {
      const place = Math.round(cycle.clear) + delay;
      if (cycle !== own && place < cycle.onset - OWN_P) echoes.push(this.search.share(place));
    }
    return echoes.length >= 3 ? Math.max(median(echoes), 0) : 0;
  }
}
