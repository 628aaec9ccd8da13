// Sorts a strip's beats into families of one QRS shape, lines them up and averages them.

import { vertex } from "../../../base/numbers.js";
import { momentsOf, quantileOf } from "../../../base/statistics.js";
import { periodsOf } from "../../../card/notes.js";
import { meanBeat } from "./mean-beat.js";
import { argMax, detrended, detrendedEnergy, dotLeads, type Leads } from "./samples.js";
import type { Strip } from "./strip.js";

export interface Family {
  /** Indexes of the strip's peaks. */
  readonly members: readonly number[];
  /** For each member, the place that matches the others' R peaks, to a fraction of a sample. */
  readonly exact: readonly number[];
  /** The same, rounded. */
  readonly places: readonly number[];
}

/** Half of the widest QRS that matters to its shape. */
const HALF_QRS = periodsOf(88);
const QRS_SAMPLES = 2 * HALF_QRS + 1;
/** The recorder may stamp the R wave of one beat and the S wave of the next. */
const MAX_SLIP = periodsOf(48);
/** Equal to a correlation of 0.9, or to one beat being 1.6 times the other. */
export const SAME_SHAPE = 0.1;
/** In noise every beat is unlike every other; the rest then join the nearest family. */
const MAX_FAMILIES = 10;
/** The mean of this many is as good for sorting as the mean of all. */
const SETTLED_BEATS = 8;

export function qrsAt(leads: Leads, place: number): Leads {
  return leads.map((lead) => detrended(lead, place - HALF_QRS, QRS_SAMPLES));
}

/** Where near `place` the leads best match `qrs`, and how far they are from it: 0 to 2. */
export function matchQrs(
  qrs: Leads,
  leads: Leads,
  place: number,
): { place: number; distance: number } {
  const overlapAt = (at: number): number => dotLeads(qrs, leads, at - HALF_QRS);
  const own = dotLeads(qrs, qrs);
  const distanceAt = (at: number): number => {
    const energy = own + detrendedEnergy(leads, at - HALF_QRS, QRS_SAMPLES);
    return energy > 0 ? 1 - (2 * overlapAt(at)) / energy : 0;
  };
  // Most beats match where they are stamped.
  const distance = distanceAt(place);
  if (distance < SAME_SHAPE / 2) return { place, distance };
  const coarse = place + 3 * argMax(-MAX_SLIP / 3, MAX_SLIP / 3, (at) => overlapAt(place + 3 * at));
  const best = argMax(coarse - 1, coarse + 1, overlapAt);
  return { place: best, distance: distanceAt(best) };
}

/** Matches each beat to the family's mean, keeping the recorder's stamps right on average. */
function lineUp({ smooth, peaks }: Strip, members: number[], rough: number[]): Family {
  const qrs = qrsAt(meanBeat(smooth, rough, HALF_QRS, HALF_QRS), HALF_QRS);
  const matched = rough.map((place) => {
    const overlapAt = (at: number): number => dotLeads(qrs, smooth, at - HALF_QRS);
    const best = argMax(place - 1, place + 1, overlapAt);
    return best + vertex(overlapAt(best - 1), overlapAt(best), overlapAt(best + 1));
  });
  const slips = matched.map((place, at) => place - peaks[members[at]]);
  const usual = slips.toSorted((a, b) => a - b)[slips.length >> 1];
  const bias = momentsOf(slips.filter((slip) => Math.abs(slip - usual) <= 1)).mean;
  const exact = matched.map((place) => place - bias);
  return { members, exact, places: exact.map(Math.round) };
}

/** How far apart noise alone puts two beats. Every other beat is alike even in bigeminy. */
function noiseDistance({ smooth, peaks }: Strip): number {
  const distances: number[] = [];
  for (let at = 2; at < peaks.length; at += 4)
    distances.push(matchQrs(qrsAt(smooth, peaks[at - 2]), smooth, peaks[at]).distance);
  return Math.min(2 * (quantileOf(distances, 0.25) || 0), 2 * SAME_SHAPE);
}

/** The largest first. */
export function familiesOf(strip: Strip): Family[] {
  const { smooth, peaks } = strip;
  const tolerance = SAME_SHAPE + noiseDistance(strip);
  const found: { qrs: Leads; members: number[]; places: number[] }[] = [];
  const bySize = (a: { members: number[] }, b: { members: number[] }): number =>
    b.members.length - a.members.length;
  for (const [beat, peak] of peaks.entries()) {
    let nearest = { family: found[0], place: peak, distance: Infinity };
    for (const family of found) {
      const match = matchQrs(family.qrs, smooth, peak);
      if (match.distance < nearest.distance) nearest = { family, ...match };
      if (match.distance < tolerance - SAME_SHAPE / 2) break;
    }
    if (nearest.distance > tolerance && found.length < MAX_FAMILIES) {
      found.push({ qrs: qrsAt(smooth, peak), members: [beat], places: [peak] });
      continue;
    }
    const { qrs, members, places } = nearest.family;
    members.push(beat);
    places.push(nearest.place);
    if (members.length > SETTLED_BEATS) continue;
    for (const [lead, samples] of qrsAt(smooth, nearest.place).entries()) {
      for (let at = 0; at < samples.length; at++)
        qrs[lead][at] += (samples[at] - qrs[lead][at]) / members.length;
    }
    found.sort(bySize);
  }
  found.sort(bySize);
  return found.map(({ members, places }) => lineUp(strip, members, places));
}
