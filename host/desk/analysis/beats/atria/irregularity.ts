// How far a row of intervals is from any pattern.

import { median } from "../../../../base/statistics.js";
import type { Column } from "../columns.js";

/** Bigeminy repeats after two intervals, trigeminy after three, and breathing after about five. */
const LAGS = [2, 3, 4, 5];
/** Two intervals within these shares of one another are the same, and alike. */
const SAME = 0.025;
const ALIKE = 0.06;
/** No row is longer. */
export const MAX_INTERVALS = 64;

const logs = new Float64Array(MAX_INTERVALS);
const errors = new Float64Array(MAX_INTERVALS);

/** Of the intervals from `from` up to `to`, less those that are absent. */
export function irregularityOf(intervals: Column, from: number, to: number) {
  let count = 0;
  let sum = 0;
  for (let at = from; at < to; at++) {
    if (!(intervals[at] > 0)) continue;
    logs[count] = Math.log(intervals[at]);
    sum += logs[count++];
  }
  const mean = sum / count;
  const errorOf = (lag: number, errorAt: (at: number) => number): number => {
    for (let at = lag; at < count; at++) errors[at] = Math.abs(errorAt(at));
    return count - lag >= 3 ? median(errors, lag, count) : Number.NaN;
  };
  const step = errorOf(1, (at) => logs[at] - logs[at - 1]);
  let still = 0;
  let turns = 0;
  let squares = 0;
  let products = 0;
  let cubes = 0;
  let same = 0;
  let alike = 0;
  let alikeTwice = 0;
  let crowd = 0;
  for (let at = 0; at < count; at++) {
    const away = logs[at] - mean;
    squares += away * away;
    cubes += away * away * away;
    if (at > 0) products += away * (logs[at - 1] - mean);
    if (at > 0 && Math.abs(logs[at] - logs[at - 1]) < SAME) still++;
    if (at > 1 && (logs[at] - logs[at - 1]) * (logs[at - 1] - logs[at - 2]) < 0) turns++;
    let near = 0;
    for (let other = 0; other < count; other++) {
      const apart = Math.abs(logs[at] - logs[other]);
      if (apart >= ALIKE || other === at) continue;
      alike++;
      if (apart < SAME) near++;
      if (at * other > 0 && Math.abs(logs[at - 1] - logs[other - 1]) < ALIKE) alikeTwice++;
    }
    same += near;
    crowd = Math.max(crowd, near);
  }
  let repeat = step;
  for (const lag of LAGS) {
    const error = errorOf(lag, (at) => logs[at] - logs[at - lag]);
    if (error < repeat) repeat = error;
  }
  const middle = median(logs, 0, count);
  const scatter = errorOf(0, (at) => logs[at] - middle);
  const sd = Math.sqrt(squares / count);
  const pairs = count * (count - 1);
  return {
    intervals: count,
    rrSeconds: Math.exp(mean),
    step,
    repeat,
    repeatOverStep: repeat / step,
    bend: errorOf(2, (at) => logs[at] - 2 * logs[at - 1] + logs[at - 2]),
    scatter,
    sd,
    scatterOverSd: scatter / sd,
    skew: cubes / count / sd ** 3,
    correlation: products / squares,
    stillShare: still / (count - 1),
    turnShare: turns / (count - 2),
    sameShare: same / pairs,
    sameOverChance: (same / pairs) * sd,
    alikeTwiceShare: alikeTwice / pairs,
    /** Richman and Moorman's sample entropy is minus the logarithm of this. */
    staysAlike: (alikeTwice + 1) / (alike + 2),
    crowdShare: crowd / (count - 1),
  };
}
