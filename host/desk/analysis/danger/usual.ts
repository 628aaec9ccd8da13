// The patient's usual QRS near a moment, and how like it the signal is.

import { indexFrom } from "../../../base/search.js";
import { median } from "../../../base/statistics.js";
import type { Beat } from "../../../card/beats.js";
import {
  type Bands,
  type Excerpt,
  placeOf,
  readExcerpt,
  type Source,
  samplesIn,
  swingOf,
} from "./excerpt.js";

/** One band of the usual QRS, around its R peak. */
export interface Pattern {
  readonly taps: Float32Array;
  readonly energy: number;
  /** The tap that is furthest from zero. */
  readonly peak: number;
}

export interface UsualLead {
  readonly steps: Pattern;
  readonly sharp: Pattern;
  readonly swingMv: number;
  readonly steepestMv: number;
}

export type Usual = readonly UsualLead[];

/** 80 ms to either side of the R peak. */
const REACH = 10;
const TAPS = 2 * REACH;
/** So many calm beats in a row are taken, from within this time. */
const BEATS = 5;
const WITHIN_SECONDS = 15;
/** They are sought among this many on either side, and serve for this long. */
const SEARCH_BEATS = 60;
const KEPT_SECONDS = 120;
const MARGIN_SECONDS = 0.6;

function patternOf(band: Float32Array, places: readonly number[]): Pattern {
  const taps = Float32Array.from({ length: TAPS }, (_, tap) =>
    median(places.map((at) => band[at - REACH + tap])),
  );
  const sizes = taps.map(Math.abs);
  const energy = taps.reduce((sum, tap) => sum + tap * tap, 1e-6);
  return { taps, energy, peak: sizes.indexOf(Math.max(...sizes)) };
}

function leadOf(bands: Bands, places: readonly number[]): UsualLead {
  const steps = patternOf(bands.steps, places);
  return {
    steps,
    sharp: patternOf(bands.sharp, places),
    swingMv: swingOf(patternOf(bands.wave, places).taps),
    steepestMv: Math.abs(steps.taps[steps.peak]),
  };
}

export class UsualBeats {
  private kept: { seconds: number; usual?: Usual } = { seconds: -Infinity };

  constructor(
    private readonly source: Source,
    private readonly calm: readonly Beat[],
  ) {}

  /** From before `seconds` if it can be, or else from after. */
  near(seconds: number): Usual | undefined {
    if (Math.abs(seconds - this.kept.seconds) > KEPT_SECONDS)
      this.kept = { seconds, usual: this.measure(seconds) };
    return this.kept.usual;
  }

  private rowNear(seconds: number): readonly Beat[] | undefined {
    const next = indexFrom(this.calm, seconds);
    for (let tried = 0; tried < 2 * SEARCH_BEATS; tried++) {
      const first =
        tried < SEARCH_BEATS ? next - BEATS - tried : next + tried - SEARCH_BEATS - BEATS;
      const row = first < 0 ? [] : this.calm.slice(first, first + BEATS);
      const isClose = row[BEATS - 1]?.seconds - row[0]?.seconds <= WITHIN_SECONDS;
      if (isClose && row.every((beat) => beat.template === row[0].template)) return row;
    }
    return undefined;
  }

  private measure(seconds: number): Usual | undefined {
    const row = this.rowNear(seconds);
    if (!row) return undefined;
    const from = row[0].seconds - MARGIN_SECONDS;
    const length = samplesIn(row[BEATS - 1].seconds + MARGIN_SECONDS - from);
    const excerpt = readExcerpt(this.source, from, length);
    const places = row.map((beat) => placeOf(excerpt, beat.seconds));
    return excerpt.leads.map((bands) => leadOf(bands, places));
  }
}

/** The share of a pattern that the band repeats at `place`: 1 at most, and 0 for a flat line. */
function fitAt(band: Float32Array, place: number, { taps, energy }: Pattern): number {
  if (place < REACH || place + REACH >= band.length) return 0;
  let misfit = 0;
  for (let tap = 0; tap < TAPS; tap++) {
    const error = band[place - REACH + tap] - taps[tap];
    misfit += error * error;
  }
  return 1 - misfit / energy;
}

/** The best fit from `from` up to `to`. It is tried only where the band has 0.4 of the pattern's peak. */
export function bestFit(band: Float32Array, from: number, to: number, pattern: Pattern): number {
  const peak = pattern.taps[pattern.peak];
  let best = 0;
  for (let at = from; at < to; at++) {
    if (band[at - REACH + pattern.peak] * peak > 0.4 * peak * peak)
      best = Math.max(best, fitAt(band, at, pattern));
  }
  return best;
}

/** The best fit within 50 ms of `seconds`, over all leads by their size. */
export function likenessAt(excerpt: Excerpt, seconds: number, usual: Usual): number {
  const energy = usual.reduce((sum, lead) => sum + lead.steps.energy, 0);
  const middle = placeOf(excerpt, seconds);
  let best = -Infinity;
  for (let place = middle - 6; place <= middle + 6; place++) {
    let fit = 0;
    for (const [lead, own] of usual.entries())
      fit += fitAt(excerpt.leads[lead].steps, place, own.steps) * own.steps.energy;
    best = Math.max(best, fit / energy);
  }
  return best;
}
