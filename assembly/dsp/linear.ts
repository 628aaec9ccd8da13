// A linear model in integers.

import { MODEL_UNIT_BITS, Model } from "../contract/models";
import { Ints, Shorts } from "./arrays";

/** Only `npm run fit` builds with `FITTING`. It copies the features, and may put in other weights. */
declare function observe(model: Model, period: i32, features: Ints, weights: Shorts): void;

/** The logarithm of the odds for what happens at `period`; `MODEL_UNIT` is a nat. */
export function weigh(model: Model, period: i32, features: Ints, weights: Shorts, count: i32): i32 {
  if (isDefined(FITTING)) observe(model, period, features, weights);
  let sum = 0;
  for (let at = 0; at < count; at++) sum += features.get(at) * weights.get(at);
  return sum >> MODEL_UNIT_BITS;
}
