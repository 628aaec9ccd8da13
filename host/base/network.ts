// A network with one hidden layer of rectifiers, as `npm run fit` writes it.

import { clamp } from "./numbers.js";

export interface Network {
  /** Each feature is taken less its centre and times its scale, and kept within `MOST_SCALED`. */
  readonly centres: Float64Array;
  readonly scales: Float64Array;
  /** For each hidden unit: a weight for each feature, its bias, and its weight in the score. */
  readonly units: Float64Array;
}

/** A feature far outside what was fitted must not run away with the score. */
const MOST_SCALED = 3;

export function scaleInto(
  scaled: Float64Array,
  { centres, scales }: Omit<Network, "units">,
  features: ArrayLike<number>,
): void {
  for (let at = 0; at < centres.length; at++) {
    const value = (features[at] - centres[at]) * scales[at];
    scaled[at] = clamp(value, -MOST_SCALED, MOST_SCALED) || 0;
  }
}

/** The output of the unit that begins at `first`. */
export function unitOutput(units: Float64Array, first: number, scaled: Float64Array): number {
  let sum = units[first + scaled.length];
  for (let at = 0; at < scaled.length; at++) sum += units[first + at] * scaled[at];
  return Math.max(sum, 0);
}

/** The network as a function, from a candidate's features to its log-odds beside its rivals'. */
export function scorerOf(network: Network): (features: ArrayLike<number>) => number {
  const { units } = network;
  const scaled = new Float64Array(network.centres.length);
  return (features) => {
    scaleInto(scaled, network, features);
    let score = 0;
    for (let first = 0; first < units.length; first += scaled.length + 2)
      score += units[first + scaled.length + 1] * unitOutput(units, first, scaled);
    return score;
  };
}
