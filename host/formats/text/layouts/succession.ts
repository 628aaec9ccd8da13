// Whether the numbers along rows follow one another in time, or the rows go on side by side.

import { extentOf } from "../../../base/numbers.js";
import { median, momentsOf, quantileOf } from "../../../base/statistics.js";

type Rows = readonly (readonly number[])[];

/** Samples that are neighbours differ by under this part of what those a row apart do. */
const NEIGHBOUR_STEP = 0.77;
/** No table of leads is so wide and so smooth across, so the few joins between rows need not tell. */
const SURELY_WIDE = 32;
/** Leads of one heart are steep at the same moments, with at least this correlation. */
const SAME_BEATS = 0.3;
/** A column that lies further from its neighbour than so many large steps is something else. */
const FOREIGN_STEPS = 3;
/** At each end of a row. */
export const MAX_FOREIGN = 8;

export function stepsOf(values: readonly number[]): number[] {
  return values.slice(1).map((value, at) => value - values[at]);
}

/** By their power, which beats decide, or by their size, which a few beats do not. */
function areSmaller(steps: readonly number[], than: readonly number[]): boolean {
  return [1, 2].some((exponent) => {
    const [own, other] = [steps, than].map(
      (all) => momentsOf(all.map((step) => Math.abs(step) ** exponent)).mean,
    );
    return own < NEIGHBOUR_STEP ** exponent * other;
  });
}

/** Whether each row goes on where the one before ended. */
export function isSuccessive(rows: Rows): boolean {
  const later = rows.slice(1);
  const down = later.flatMap((row, at) => row.map((value, column) => value - rows[at][column]));
  const round = later.map((row, at) => row[0] - rows[at][rows[at].length - 1]);
  const isWide = rows[0].length >= SURELY_WIDE;
  return (isWide || areSmaller(round, down)) && areSmaller(rows.flatMap(stepsOf), down);
}

export function areSimultaneous(a: readonly number[], b: readonly number[]): boolean {
  const [x, y] = [a, b].map((row) => stepsOf(row.slice(MAX_FOREIGN, -MAX_FOREIGN)).map(Math.abs));
  const [ofX, ofY] = [momentsOf(x), momentsOf(y)];
  const { mean } = momentsOf(x.map((value, at) => (value - ofX.mean) * (y[at] - ofY.mean)));
  return mean > SAME_BEATS * ofX.sd * ofY.sd;
}

export function isRising(values: readonly number[]): boolean {
  const steps = stepsOf(values.filter(Number.isFinite));
  return steps.length > 0 && steps.filter((step) => step > 0).length > 0.85 * steps.length;
}

/** Nearly always by the same step, as no signal does. */
function countsUp(values: readonly number[]): boolean {
  const steps = stepsOf(values);
  const usual = median(steps);
  return (
    usual > 0 &&
    steps.filter((step) => Math.abs(step / usual - 1) < 0.01).length > 0.7 * steps.length
  );
}

/** A large step between neighbours. In a short row, foreign columns would be too many of them. */
function largeStep(rows: Rows): number {
  const largeOf = (steps: readonly number[]): number =>
    quantileOf(
      steps.map(Math.abs).filter((step) => step > 0),
      0.9,
    );
  const steps = rows.map(stepsOf);
  if (rows[0].length >= SURELY_WIDE) return largeOf(steps.flat());
  return extentOf(steps[0].map((_, column) => largeOf(steps.map((row) => row[column]))))[0];
}

/** How many columns at the start of the rows are stamps, counters or readings of something else. */
export function countForeign(rows: Rows): number {
  const large = largeStep(rows);
  const isForeign = (column: number): boolean => {
    const values = rows.flatMap((row) => row[column] ?? []);
    const apart = median(rows.map((row) => Math.abs(row[column] - row[column + 1])));
    const isSteady = rows.length > 4 && (countsUp(values) || !(momentsOf(values).sd > 0));
    return isSteady || !(apart <= FOREIGN_STEPS * large);
  };
  // One that is foreign makes all before it so.
  const outer = Array.from(
    { length: Math.min(MAX_FOREIGN, rows[0].length >> 1) },
    (_, column) => column,
  );
  return outer.findLastIndex(isForeign) + 1;
}
