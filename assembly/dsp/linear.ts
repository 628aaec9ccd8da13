// Fitted models in integers: a weighted sum, and a network of a few such sums.

import { MODEL_UNIT_BITS, Model } from "../contract/models";
import { Ints, Shorts } from "./arrays";

/** Only `npm run fit` builds with `FITTING`. It copies the features, and may put in other weights. */
declare function observe(
  model: Model,
  period: i32,
  features: Ints,
  weights: Shorts,
  count: i32,
): void;

function sumOf(features: Ints, weights: Shorts, count: i32): i32 {
  let sum = 0;
  for (let at = 0; at < count; at++) sum += features.get(at) * weights.get(at);
  return sum >> MODEL_UNIT_BITS;
}

/** The logarithm of the odds for what happens at `period`; `MODEL_UNIT` is a nat. */
export function weigh(model: Model, period: i32, features: Ints, weights: Shorts, count: i32): i32 {
  if (isDefined(FITTING)) observe(model, period, features, weights, count);
  return sumOf(features, weights, count);
}

/**
 * The same from several units, each a sum that counts only above zero: the even ones for, and the
 * odd ones against. A bias follows their weights.
 */
export function weighByNetwork(
  model: Model,
  period: i32,
  features: Ints,
  weights: Shorts,
  count: i32,
  units: i32,
): i32 {
  if (isDefined(FITTING)) observe(model, period, features, weights, count);
  let logOdds = weights.get(units * count);
  for (let unit = 0; unit < units; unit++) {
    const say = max(sumOf(features, weights.from(unit * count), count), 0);
    logOdds += unit & 1 ? -say : say;
  }
  return logOdds;
}
