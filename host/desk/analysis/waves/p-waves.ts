// Finds none, one or several P waves in each cycle of a strip, against the patient's mean P.

import { median } from "../../../base/statistics.js";
import { periodsOf } from "../../../card/notes.js";
import { blockedAdvances, hiddenOnT, REFRACTORY, Strays } from "./blocked-p.js";
import type { Family } from "./families.js";
import { freeP } from "./free-p.js";
import type { Judges } from "./judges.js";
import { ADVANCE, type Cycle, MARGIN, type MeanP } from "./mean-p.js";
import { PSearch } from "./p-search.js";
import { ridingSignals } from "./riding-p.js";
import { argMax, type Leads, project } from "./samples.js";
import type { Strip } from "./strip.js";
import { type TiedP, tiedP } from "./tied-p.js";
import type { Complex, Ventricles } from "./ventricles.js";

export interface Atria {
  readonly mean: MeanP;
  /** What they were sought in. */
  readonly signal: Leads;
  /** For each of the strip's peaks, the centres of the P waves since the beat before, in order. */
  readonly centres: readonly (readonly number[])[];
  /** For each peak, whether the last of those waves can have caused it. */
  readonly conducts: readonly boolean[];
  /** The P waves after the last beat, if no strip follows on. */
  readonly trailing: readonly number[];
}

/** Faster than 215 a minute. */
const FLUTTER_CYCLE = periodsOf(280);
/** The search begins this far past the T wave's peak, or without one past the QRS. */
const START = { pastT: periodsOf(40), pastQrs: periodsOf(100) };
/** Where a P wave is missed, less will do, as its place is nearly known. */
const ECTOPIC = { share: 0.4, sigmas: 3, reach: periodsOf(240) };
/** A wide QRS that no P wave is tied to comes from the ventricles or from a pacemaker. */
const WIDE_QRS = periodsOf(120);
/** A strip with fewer beats may use the mean P of the strip before. */
const FEW_BEATS = 6;
/**
 * Where PQ changes from beat to beat, as in Wenckebach's block, the mean on the QRS is a blur: its
 * noise is this share of it, and the waves taken one by one are this many times as large.
 */
const BLURRED = { noise: 0.3, size: 1.2 };
const LEAST_SILENCE = periodsOf(2000);

function openingAfter({ tPeak, tEnd, end }: Complex): Pick<Cycle, "from" | "clear"> {
  const from = tPeak + START.pastT || end + START.pastQrs;
  return { from, clear: tEnd || from };
}

function cyclesOf({ start }: Strip, { complexes }: Ventricles): Cycle[] {
  return complexes.map(({ onset }, at) => {
    const from = Math.max(start, onset - ADVANCE.most);
    return {
      beat: at,
      onset,
      ...(at > 0 ? openingAfter(complexes[at - 1]) : { from, clear: from }),
    };
  });
}

/** A P wave of any shape shortly before the QRS, or `NaN`. */
function ectopicP(search: PSearch, { from, onset }: Cycle): number {
  const first = Math.ceil(Math.max(from, onset - ECTOPIC.reach));
  const centre = argMax(first, onset - ADVANCE.least, (at) => search.bump(at));
  const least = Math.max(ECTOPIC.share, ECTOPIC.sigmas * search.spread);
  return centre > first && search.bump(centre) > least ? centre : Number.NaN;
}

function trailingWaves(
  { ownTo, peaks, end }: Strip,
  { complexes }: Ventricles,
  strays: Strays,
): number[] {
  const last = complexes[complexes.length - 1];
  // Any shorter end of a strip holds only the P wave of a beat that was cut off.
  if (ownTo < peaks.length || end - last.onset < LEAST_SILENCE) return [];
  const waves: number[] = [];
  for (const centre of strays.find(openingAfter(last), end - MARGIN))
    if (waves.every((other) => Math.abs(other - centre) >= REFRACTORY)) waves.push(centre);
  return waves.sort((a, b) => a - b);
}

/** Whether waves that are tied to no QRS are those of flutter. */
function areCrowded(centres: readonly (readonly number[])[]): boolean {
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
  judges: Judges,
  last?: MeanP,
): Atria | undefined {
  const cycles = cyclesOf(strip, ventricles);
  const cyclesIn = ({ members }: Family): Cycle[] => members.map((beat) => cycles[beat]);
  const tiedIn = (signals: Ventricles, family: Family): TiedP | undefined => {
    const own = cyclesIn(family);
    const anchors = own.map(({ onset }) => strip.firstPeriod + onset);
    return tiedP(
      signals,
      own,
      { pWave: judges.pWave(anchors), flutter: judges.flutter(anchors) },
      last,
    );
  };
  const tied = families.map((family) => tiedIn(ventricles, family));
  const riding = ridingSignals(ventricles, cyclesIn(families[0]), tied[0]);
  const ridden = riding && tiedIn(riding, families[0]);
  tied[0] = ridden ?? tied[0];
  const signals = riding && ridden ? riding : ventricles;
  const [best] = tied
    .filter((p) => p !== undefined)
    .sort((a, b) => b.significance - a.significance);
  const remembered = cycles.length < FEW_BEATS ? last : undefined;
  const steady = signals === ventricles ? best : tied[0];
  const isBlurred = !ridden && steady !== undefined && steady.noise > BLURRED.noise * steady.size;
  const free = isBlurred || !(steady ?? remembered) ? freeP(ventricles, cycles) : undefined;
  const wanders = free !== undefined && free.size > BLURRED.size * (steady?.size ?? 0);
  const mean = wanders ? free : (steady ?? remembered);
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
    if (wanders) continue;
    const rr = median(members.map((beat) => cycles[beat].onset - cycles[beat - 1]?.onset));
    const blocked = tied[at] ? blockedAdvances(signals.atrial, mean, own, advance, rr) : [];
    for (const each of [advance, ...blocked])
      for (const [member, centre] of search.follow(own, each).entries())
        add(members[member], centre);
  }
  const strays = new Strays(mean, search, signals.atrial, cycles);
  for (const [beat, cycle] of cycles.entries()) {
    const end = Math.min(cycle.onset - ADVANCE.least, (centres[beat][0] ?? Infinity) - REFRACTORY);
    for (const centre of strays.find(cycle, end)) add(beat, centre);
  }
  for (const [beat, centre] of hiddenOnT(ventricles, mean, cycles, centres)) add(beat, centre);
  // In a row of beats without one, what looks like an ectopic P wave is fibrillation.
  const lone = (tied[0] ? families[0].members : []).filter(
    (beat) => centres[beat].length === 0 && centres[beat - 1]?.length > 0,
  );
  for (const beat of lone) add(beat, ectopicP(search, cycles[beat]));

  for (const list of centres) list.sort((a, b) => a - b);
  if (best ? best.isFlutter : areCrowded(centres)) conducts.fill(false);
  return {
    mean,
    signal: signals.atrial,
    centres,
    conducts,
    trailing: trailingWaves(strip, ventricles, strays),
  };
}
