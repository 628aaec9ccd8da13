// What a QRS is like by itself: how wide, how blunt, and which way its T wave goes.

import { PERIOD_MILLIS } from "../../../../../assembly/contract/signal.js";
import { periodsOf } from "../../../../card/notes.js";
import { bandAt, type Leads, type Weights } from "./stretch.js";

export interface Outline {
  /** From the place, so it is negative. */
  readonly onsetMs: number;
  readonly widthMs: number;
  /** The standard deviation in time of its slopes' energy, which needs no edges. */
  readonly spreadMs: number;
  /** From its onset to its first steep slope: long when muscle conducts it, and not the bundles. */
  readonly riseMs: number;
  /** Its height over its steepest slope. */
  readonly bluntMs: number;
  /** Its largest swing in the band, in mV. */
  readonly height: number;
  /** The T wave along the QRS's main direction, as a share of its height. */
  readonly concordance: number;
}

const STEP = 2;
const STEP_MS = STEP * PERIOD_MILLIS;
const REACH = periodsOf(144) / STEP;
const CORE = periodsOf(64) / STEP;
/** The QRS goes on while its slope has this share of the steepest's power, with lulls this long. */
const EDGE = { share: 0.04, lull: periodsOf(24) / STEP };
const STEEP_SHARE = 0.4;
const ISOELECTRIC = -periodsOf(104);
const T_WAVE = periodsOf(232);

const slopes = new Float64Array(2 * REACH + 1);

function measureSlopes(leads: Leads, place: number, weights: Weights): void {
  slopes.fill(0);
  for (let lead = 0; lead < leads.length; lead++) {
    const x = leads[lead];
    for (let at = 0, from = place - STEP * REACH; at < slopes.length; at++, from += STEP)
      slopes[at] += weights[lead] * (x[from + 1] - x[from - 1]) ** 2;
  }
}

/** The middle of the slopes' energy, which does not depend on the wave that was stamped. */
export function centreOf(leads: Leads, stamp: number, weights: Weights): number {
  measureSlopes(leads, stamp, weights);
  let sum = 0;
  let moment = 0;
  for (let away = -CORE - 2; away <= CORE + 2; away++) {
    sum += slopes[REACH + away];
    moment += away * slopes[REACH + away];
  }
  return stamp + (Math.round((STEP * moment) / sum) || 0);
}

/** To a fraction of a step. */
function edgeOf(from: number, step: number, least: number): number {
  let edge = from;
  for (let at = from; at > 0 && at < 2 * REACH && Math.abs(at - edge) <= EDGE.lull; at += step)
    if (slopes[at] >= least) edge = at;
  const fall = slopes[edge] - slopes[edge + step];
  return edge + (fall > 0 ? step * Math.min((slopes[edge] - least) / fall, 1) : 0);
}

export function heightAt(leads: Leads, place: number, weights: Weights, reach = 2 * CORE): number {
  let most = 0;
  for (let at = place - reach; at <= place + reach; at += STEP) {
    let power = 0;
    for (let lead = 0; lead < leads.length; lead++)
      power += weights[lead] * bandAt(leads[lead], at) ** 2;
    if (power > most) most = power;
  }
  return Math.sqrt(most);
}

export function outlineOf(leads: Leads, place: number, weights: Weights): Outline {
  measureSlopes(leads, place, weights);
  let steepest = REACH;
  for (let at = REACH - CORE; at <= REACH + CORE; at++)
    if (slopes[at] > slopes[steepest]) steepest = at;
  const least = EDGE.share * slopes[steepest];
  const onset = edgeOf(steepest, -1, least);
  let steep = Math.ceil(onset);
  while (slopes[steep] < STEEP_SHARE * slopes[steepest]) steep++;
  let sum = 0;
  let moment = 0;
  let squares = 0;
  for (let at = 3; at < slopes.length - 3; at++) {
    sum += slopes[at];
    moment += at * slopes[at];
    squares += at * at * slopes[at];
  }
  let swings = 0;
  let along = 0;
  for (let lead = 0; lead < leads.length; lead++) {
    const x = leads[lead];
    const base = x[place + ISOELECTRIC];
    let low = base;
    let high = base;
    for (let at = place - STEP * CORE; at <= place + STEP * CORE; at += STEP) {
      if (x[at] < low) low = x[at];
      if (x[at] > high) high = x[at];
    }
    swings += weights[lead] * (high - low) ** 2;
    along += weights[lead] * (high + low - 2 * base) * (x[place + T_WAVE] - base);
  }
  return {
    onsetMs: STEP_MS * (onset - REACH),
    widthMs: STEP_MS * (edgeOf(steepest, 1, least) - onset),
    spreadMs: STEP_MS * Math.sqrt(squares / sum - (moment / sum) ** 2),
    riseMs: STEP_MS * (steep - onset),
    bluntMs: STEP_MS * Math.sqrt(swings / slopes[steepest]),
    height: heightAt(leads, place, weights),
    concordance: along / swings,
  };
}

/** The mean square of the rises over twice `half` samples, from `from` to `to`. */
function slopeEnergy(
  leads: readonly Int16Array[],
  from: number,
  to: number,
  weights: Weights,
  half = 1,
): number {
  let sum = 0;
  for (let lead = 0; lead < leads.length; lead++) {
    const x = leads[lead];
    let own = 0;
    for (let at = from; at < to; at++) own += (x[at + half] - x[at - half]) ** 2;
    sum += weights[lead] * own;
  }
  return sum / (to - from);
}

/** The rises over 32 ms against those over 8 ms, as recorded. The bundles' conduction is quick. */
export function slownessOf(counts: readonly Int16Array[], place: number, weights: Weights): number {
  const [from, to] = [place - STEP * CORE, place + STEP * CORE];
  return slopeEnergy(counts, from, to, weights, 4) / slopeEnergy(counts, from, to, weights);
}
