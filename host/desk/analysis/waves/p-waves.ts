// Finds none, one or several P waves in each cycle of a strip, against the patient's mean P.

import { median } from "../../../base/statistics.js";
import { periodsOf } from "../../../card/notes.js";
import { type Family, meanBeat } from "./families.js";
import { ADVANCE, type Cycle, freeP, MARGIN, type MeanP, tiedP, U_WAVE } from "./mean-p.js";
import { PSearch } from "./p-search.js";
import { ridingP } from "./riding-p.js";
import { argMax, detrended, dotLeads, type Leads, project } from "./samples.js";
import type { Strip } from "./strip.js";
import type { Ventricles } from "./ventricles.js";

export interface Atria {
  readonly mean: MeanP;
  /** For each of the strip's peaks, the centres of the P waves since the beat before, in order. */
  readonly centres: readonly (readonly number[])[];
  /** For each peak, whether the last of those waves can have caused it. */
  readonly conducts: readonly boolean[];
}

/** The atria cannot beat again sooner, short of fibrillating. */
const REFRACTORY = periodsOf(150);
/** Faster than 215 a minute. */
const FLUTTER_CYCLE = periodsOf(280);
/** The search begins this far past the T wave's peak, or without one past the QRS. */
const START = { pastT: periodsOf(40), pastQrs: periodsOf(100) };
/** The longest stretch of a mean cycle that is searched for waves that conduct no beat. */
const LONGEST_MEAN_CYCLE = periodsOf(1300);
/** A wave out of its usual place must be this share of the mean P and this many times the noise. */
const STRAY = { share: 0.6, sigmas: 4.5 };
/** Where a P wave is missed, less will do, as its place is nearly known. */
const ECTOPIC = { share: 0.4, sigmas: 3, reach: periodsOf(240) };
/** In 2:1 block and in flutter the P waves share the cycle out evenly, to within this. */
const EVENNESS = 0.12;
/** They are also alike in every lead, as a U wave and a P wave are not. Noise adds to this. */
const MOST_UNLIKE = { clean: 0.1, perVariance: 25, reach: periodsOf(100) };
/** A wide QRS that no P wave is tied to comes from the ventricles or from a pacemaker. */
const WIDE_QRS = periodsOf(120);
/** A strip with fewer beats may use the mean P of the strip before. */
const FEW_BEATS = 6;

function cyclesOf({ start }: Strip, { complexes }: Ventricles): Cycle[] {
  return complexes.map(({ onset }, at) => {
    const before = complexes[at - 1];
    const from = before
      ? before.tPeak + START.pastT || before.end + START.pastQrs
      : Math.max(start, onset - ADVANCE.most);
    return { from, clear: before?.tEnd || from, onset };
  });
}

/** How far before the QRS the mean of `cycles` has more waves like the one at `advance`. */
function blockedAdvances(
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
  const onsets = cycles.map((cycle) => Math.round(cycle.onset));
  const mean = meanBeat(atrial, onsets, onset, MARGIN);
  const search = new PSearch(p, project(mean, p.direction));
  const variance = search.spread ** 2 / cycles.length;
  const { clean, perVariance, reach } = MOST_UNLIKE;
  const waveAt = (at: number): Leads => mean.map((x) => detrended(x, at - reach, 2 * reach + 1));
  const conducted = waveAt(onset - advance);
  return search
    .find(MARGIN, onset - advance - REFRACTORY, Math.max(STRAY.share, 3 * Math.sqrt(variance)))
    .filter((centre) => {
      const spacing = onset - advance - centre;
      const parts = Math.round(rr / spacing);
      const wave = waveAt(centre);
      const energy = dotLeads(wave, wave) + dotLeads(conducted, conducted);
      const unlike = 1 - (2 * dotLeads(wave, conducted)) / energy;
      const isEven = parts > 1 && Math.abs((parts * spacing) / rr - 1) < EVENNESS;
      return isEven && unlike < clean + perVariance * variance;
    })
    .map((centre) => onset - centre);
}

/** What other cycles have at the same delay after their T wave, as they would a U wave. */
function echoOf(search: PSearch, cycles: readonly Cycle[], own: Cycle, centre: number): number {
  const delay = centre - Math.round(own.clear);
  if (delay > U_WAVE.within) return 0;
  const echoes = cycles.flatMap((cycle) => {
    const place = Math.round(cycle.clear) + delay;
    return cycle !== own && place < cycle.onset - ECTOPIC.reach ? search.share(place) : [];
  });
  return echoes.length >= 3 ? Math.max(median(echoes), 0) : 0;
}

/** A P wave of any shape shortly before the QRS, or `NaN`. */
function ectopicP(search: PSearch, { from, onset }: Cycle): number {
  const first = Math.ceil(Math.max(from, onset - ECTOPIC.reach));
  const centre = argMax(first, onset - ADVANCE.least, (at) => search.bump(at));
  const least = Math.max(ECTOPIC.share, ECTOPIC.sigmas * search.spread);
  return centre > first && search.bump(centre) > least ? centre : Number.NaN;
}

function isFlutter(centres: readonly (readonly number[])[]): boolean {
  const fast = centres.filter(
    (list) => list.length > 1 && list[list.length - 1] - list[list.length - 2] < FLUTTER_CYCLE,
  );
  return 2 * fast.length > centres.length;
}

/** `last` is the mean P of the strip before. Returns `undefined` if the strip has no P waves. */
export function findAtria(
  strip: Strip,
  families: readonly Family[],
  ventricles: Ventricles,
  last?: MeanP,
): Atria | undefined {
  const cycles = cyclesOf(strip, ventricles);
  const cyclesIn = ({ members }: Family): Cycle[] => members.map((beat) => cycles[beat]);
  const tied = families.map((family) => tiedP(ventricles, cyclesIn(family), last));
  let signals = ventricles;
  if (!tied[0]) {
    const riding = ridingP(ventricles, cyclesIn(families[0]));
    if (riding) [signals, tied[0]] = [riding.signals, riding.p];
  }
  const [best] = tied
    .filter((p) => p !== undefined)
    .sort((a, b) => b.significance - a.significance);
  const remembered = cycles.length < FEW_BEATS ? last : undefined;
  const mean = (signals === ventricles ? best : tied[0]) ?? remembered ?? freeP(ventricles, cycles);
  if (!mean) return undefined;
  const search = new PSearch(mean, project(signals.atrial, mean.direction));
  const centres = cycles.map((): number[] => []);
  const conducts = ventricles.complexes.map(({ onset, end }) => end - onset < WIDE_QRS);
  const hasRoom = (beat: number, centre: number): boolean =>
    centre + mean.onset >= strip.start &&
    centres[beat].every((other) => Math.abs(other - centre) >= REFRACTORY);
  const add = (beat: number, centre: number): void => {
    if (hasRoom(beat, centre)) centres[beat].push(centre);
  };

  // First the waves that keep their places, then those that do not, then any at all.
  for (const [at, family] of families.entries()) {
    const { members } = family;
    const own = cyclesIn(family);
    const advance = tied[at]?.advance ?? mean.advance;
    if (advance === undefined) continue;
    if (tied[at] || members.length < 3) for (const beat of members) conducts[beat] = true;
    const rr = median(members.map((beat) => cycles[beat].onset - cycles[beat - 1]?.onset));
    const blocked = tied[at] ? blockedAdvances(signals.atrial, mean, own, advance, rr) : [];
    for (const each of [advance, ...blocked])
      for (const [member, centre] of search.follow(own, each).entries())
        add(members[member], centre);
  }
  const least = Math.max(STRAY.share, STRAY.sigmas * search.spread);
  for (const [beat, cycle] of cycles.entries()) {
    const end = Math.min(cycle.onset - ADVANCE.least, (centres[beat][0] ?? Infinity) - REFRACTORY);
    for (const centre of search.find(cycle.from, end, least)) {
      if (!hasRoom(beat, centre)) continue;
      if (search.share(centre) - echoOf(search, cycles, cycle, centre) > least) add(beat, centre);
    }
  }
  // In a row of beats without one, what looks like an ectopic P wave is fibrillation.
  const lone = (tied[0] ? families[0].members : []).filter(
    (beat) => centres[beat].length === 0 && centres[beat - 1]?.length > 0,
  );
  for (const beat of lone) add(beat, ectopicP(search, cycles[beat]));

  for (const list of centres) list.sort((a, b) => a - b);
  return { mean, centres, conducts: conducts.fill(false, isFlutter(centres) ? 0 : Infinity) };
}
