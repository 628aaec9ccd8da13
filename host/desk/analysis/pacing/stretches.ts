// Short stretches of the stored record beside a pulse, and how alike two of them are once the
// baseline and the pulse's tail are taken out.

import { MISSING, SLOW_RATE_HZ } from "../../../../assembly/contract/signal.js";
import type { Card } from "../../../card/card.js";
import { dot } from "./shapes/windows.js";

/** The slow converter rings for this long either side of a pulse. */
export const RINGING_SECONDS = 0.056;
/** A mean over 20 ms takes out mains hum and most muscle noise, and leaves a T wave as it is. */
const MEAN_PERIODS = 5;
const TAIL_SECONDS = [0.035, 0.1];

/** One row a lead. A lead with a sample missing is empty. */
export type Stretch = readonly Float64Array[];

export function periodsOf(seconds: number): number {
  return Math.round(seconds * SLOW_RATE_HZ);
}

/** The smoothed record, from the samples in these periods alone. */
export function readStretch(card: Card, first: number, periods: number): Stretch {
  return card.readRecord(first, periods).map((samples) => {
    const means = new Float64Array(samples.includes(MISSING) ? 0 : periods - MEAN_PERIODS + 1);
    for (let at = 0; at < means.length; at++)
      for (let step = 0; step < MEAN_PERIODS; step++)
        means[at] += samples[at + step] / MEAN_PERIODS;
    return means;
  });
}

/** An orthonormal basis for a level, a slope and a tail, in a stretch read from so many periods. */
export function backgroundBasis(periods: number): Float64Array[] {
  const shapes = [
    () => 1,
    (at: number) => at,
    ...TAIL_SECONDS.map((decay) => (at: number) => Math.exp(-at / SLOW_RATE_HZ / decay)),
  ];
  const basis: Float64Array[] = [];
  for (const shape of shapes) {
    let vector = new Float64Array(periods - MEAN_PERIODS + 1).map((_, at) => shape(at));
    for (const unit of basis) {
      const along = dot(vector, unit);
      vector = vector.map((value, at) => value - along * unit[at]);
    }
    const norm = Math.sqrt(dot(vector, vector));
    basis.push(vector.map((value) => value / norm));
  }
  return basis;
}

/** The energy of `stretch`, less `model` from `offset` on, that the background does not explain. */
export function energyOf(
  stretch: Stretch,
  basis: readonly Float64Array[],
  model?: Stretch,
  offset = 0,
): number {
  const rest = new Float64Array(basis[0].length);
  let energy = 0;
  for (const [lead, samples] of stretch.entries()) {
    if (samples.length === 0) continue;
    for (let at = 0; at < rest.length; at++)
      rest[at] = samples[at] - (model?.[lead][offset + at] ?? 0);
    energy += basis.reduce((left, unit) => left - dot(rest, unit) ** 2, dot(rest, rest));
  }
  return energy;
}
