// The signs of fibrillation in a row of beats, other than the irregularity of its intervals.

import { median, runningQuantile } from "../../../../base/statistics.js";
import { type Column, type Columns, columnOf, meanWithin, only } from "../columns.js";
import { chanceOf } from "../questions.js";
import type { Cuts } from "../shapes/cuts.js";
import type { Conducted } from "./early.js";

/** The beats from the first up to the second. */
export type Row = readonly [from: number, to: number];

/** The rows in which `states` is 1. */
export function rowsOf(states: Uint8Array): Row[] {
  const rows: Row[] = [];
  for (let from = states.indexOf(1), to = 0; from >= 0; from = states.indexOf(1, to)) {
    for (to = from; states[to]; ) to++;
    rows.push([from, to]);
  }
  return rows;
}

export type EarlySigns = Columns<
  "odds" | "pCorrelation" | "pSharpCorrelation" | "pRestingCorrelation"
>;

const WIDE_BEATS = 60;
const NEAR_BEATS = 8;

const sum = new Float64Array(128);
const squares = new Float64Array(3);

/**
 * The mean correlation of two different beats of a row, over the leads and in the best of them, and
 * the beats' usual size in mV.
 */
function coherenceOf(cuts: Cuts, [from, to]: Row, isUsed: (at: number) => boolean) {
  const { width, length, rows, powers, weights } = cuts;
  const weight = weights[(from + to) >> 1];
  sum.fill(0, 0, width);
  squares.fill(0);
  let count = 0;
  let scales = 0;
  for (let beat = from; beat < to; beat++) {
    if (!isUsed(beat) || !(powers[beat] > 0)) continue;
    const scale = 1 / Math.sqrt(powers[beat]);
    for (let lead = 0, at = 0; at < width; lead++) {
      let own = 0;
      for (const end = at + length; at < end; at++) {
        const value = scale * rows[beat * width + at];
        sum[at] += value;
        own += value * value;
      }
      squares[lead] += own;
    }
    count++;
    scales += scale;
  }
  let shared = 0;
  let total = 0;
  let best = -1;
  for (let lead = 0; lead < weight.length; lead++) {
    let pairs = -squares[lead];
    for (let at = lead * length; at < (lead + 1) * length; at++) pairs += sum[at] * sum[at];
    shared += weight[lead] * pairs;
    total += weight[lead] * squares[lead];
    if (weight[lead] > 0) best = Math.max(best, pairs / squares[lead] / (count - 1));
  }
  return { mean: shared / total / (count - 1), best, size: count / scales };
}

/** `usable` are the intervals that tell of the atria. */
export function rowSigns(beats: Conducted, usable: Column, early: EarlySigns) {
  const { p, sharpP, rr, next, usual, isConducted, normal } = beats;
  const count = rr.length;
  const earlyChances = only(early.odds.map(chanceOf), isConducted);
  // What is left of the rhythm if early beats explain its breaks.
  const rest = only(usable, (at) => early.odds[at] < 0 && early.odds[at - 1] < 0);
  const restSteps = columnOf(count, (at) => Math.abs(rest[at] / rest[at - 1] - 1));
  // The sinus node keeps time through a ventricular beat.
  const near = runningQuantile(usable, NEAR_BEATS);
  const pauses = columnOf(count, (at) => {
    const cycles = isConducted(at) ? Number.NaN : (rr[at] + next[at]) / near[at];
    return Math.abs(cycles - Math.round(cycles));
  });
  const pSteps = only(sharpP.likeness(sharpP.rows, -1).correlation, isConducted);
  const pLikeness = only(early.pCorrelation, isConducted);
  const pResting = only(early.pRestingCorrelation, isConducted);
  // How plainly this patient's P wave shows when it is there.
  const pPlainest = runningQuantile(only(early.pSharpCorrelation, isConducted), WIDE_BEATS, 0.8);
  const unconducted = columnOf(count, (at) => Number(!isConducted(at)));
  const isLate = (at: number): boolean => isConducted(at) && rr[at] >= usual[at];
  return (row: Row) => {
    const [from, to] = row;
    const all = coherenceOf(p, row, isConducted);
    const sharp = coherenceOf(sharpP, row, isConducted);
    const late = coherenceOf(sharpP, row, isLate);
    return {
      pCoherence: all.mean,
      pSharpCoherence: sharp.mean,
      pBestCoherence: sharp.best,
      pLateCoherence: late.mean,
      pMv: late.size * Math.sqrt(Math.max(late.mean, 0)),
      restMv: sharp.size * Math.sqrt(Math.max(1 - sharp.mean, 0)),
      atrialOverQrs: all.size / normal.outline.height,
      roughness: sharp.size / all.size,
      pStep: median(pSteps, from, to),
      pLikeness: median(pLikeness, from, to),
      pResting: meanWithin(pResting, from, to),
      pLost: pPlainest[(from + to) >> 1] - sharp.mean,
      earlyShare: meanWithin(earlyChances, from, to),
      restStep: median(restSteps, from, to),
      pauseUnrest: median(pauses, from, to),
      unconductedShare: meanWithin(unconducted, from, to),
      noise: median(beats.noise, from, to),
      meanNoise: meanWithin(beats.noise, from, to),
      distance: median(beats.distance, from, to),
      realness: meanWithin(beats.realness, from, to),
    };
  };
}
