// Sorts a strip's beats into families of one QRS shape, lines them up and averages them.

import { median, momentsOf } from "../statistics.js";
import { argMax, detrended, dot, type Leads, samplesIn, vertex } from "./samples.js";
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
const HALF_QRS = samplesIn(88);
/** The recorder may stamp the R wave of one beat and the S wave of the next. */
const MAX_SLIP = samplesIn(48);
/** Equal to a correlation of 0.9, or to one beat being 1.6 times the other. */
export const SAME_SHAPE = 0.1;
/** In noise every beat is unlike every other; the rest then join the nearest family. */
const MAX_FAMILIES = 10;

export function qrsAt(leads: Leads, place: number): Leads {
  return leads.map((lead) => detrended(lead, place - HALF_QRS, 2 * HALF_QRS + 1));
}

function overlap(qrs: Leads, leads: Leads, start: number): number {
  let sum = 0;
  for (let lead = 0; lead < qrs.length; lead++) sum += dot(qrs[lead], leads[lead], start);
  return sum;
}

/** Where near `place` the leads best match `qrs`, and how far they are from it: 0 to 2. */
export function matchQrs(
  qrs: Leads,
  leads: Leads,
  place: number,
): { place: number; distance: number } {
  const overlapAt = (at: number): number => overlap(qrs, leads, at - HALF_QRS);
  const coarse = place + 2 * argMax(-MAX_SLIP / 2, MAX_SLIP / 2, (at) => overlapAt(place + 2 * at));
  const best = argMax(coarse - 1, coarse + 1, overlapAt);
  const found = qrsAt(leads, best);
  const energy = overlap(qrs, qrs, 0) + overlap(found, found, 0);
  return { place: best, distance: energy > 0 ? 1 - (2 * overlapAt(best)) / energy : 0 };
}

/**
 * The mean of the samples from `before` each place to `after` it. A beat counts for less the more
 * it strays from the plain mean, so that an artefact leaves little trace. Past its entry in
 * `limits`, where the next beat begins, a beat's last sample is held.
 */
export function meanBeat(
  leads: Leads,
  places: readonly number[],
  before: number,
  after: number,
  limits?: readonly number[],
): Leads {
  const length = before + after + 1;
  const lasts = places.map((place, beat) => limits?.[beat] ?? place + after);
  const average = (samples: Float32Array, weights: readonly number[]): Float32Array => {
    const mean = new Float32Array(length);
    const total = weights.reduce((a, b) => a + b);
    for (let beat = 0; beat < places.length; beat++) {
      const [start, last, weight] = [places[beat] - before, lasts[beat], weights[beat] / total];
      for (let at = 0; at < length; at++) mean[at] += weight * samples[Math.min(start + at, last)];
    }
    return mean;
  };
  return leads.map((samples) => {
    const plain = average(
      samples,
      places.map(() => 1),
    );
    const strays = places.map((place, beat) => {
      let sum = 0;
      let squares = 0;
      for (let at = 0; at < length; at++) {
        const error = samples[Math.min(place - before + at, lasts[beat])] - plain[at];
        sum += error;
        squares += error * error;
      }
      return Math.max(squares - (sum * sum) / length, 1e-9);
    });
    const usual = median(strays);
    return average(
      samples,
      strays.map((stray) => Math.min(1, (2 * usual) / stray)),
    );
  });
}

/** Matches each beat to the family's mean, keeping the recorder's stamps right on average. */
function lineUp({ smooth, peaks }: Strip, members: number[], rough: number[]): Family {
  const qrs = qrsAt(meanBeat(smooth, rough, HALF_QRS, HALF_QRS), HALF_QRS);
  const matched = rough.map((place) => {
    const overlapAt = (at: number): number => overlap(qrs, smooth, at - HALF_QRS);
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
  return Math.min(2 * (distances.sort((a, b) => a - b)[distances.length >> 2] ?? 0), 2 * SAME_SHAPE);
}

/** The largest first. */
export function familiesOf(strip: Strip): Family[] {
  const { smooth, peaks } = strip;
  const tolerance = SAME_SHAPE + noiseDistance(strip);
  const found: { qrs: Leads; members: number[]; places: number[] }[] = [];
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
    for (const [lead, samples] of qrsAt(smooth, nearest.place).entries()) {
      for (let at = 0; at < samples.length; at++)
        qrs[lead][at] += (samples[at] - qrs[lead][at]) / members.length;
    }
    found.sort((a, b) => b.members.length - a.members.length);
  }
  return found.map(({ members, places }) => lineUp(strip, members, places));
}
