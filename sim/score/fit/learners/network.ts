// A network of one hidden layer, small enough for the firmware, trained by Adam (Kingma and Ba).
//
// The log-odds are a bias, plus each even unit's sum of the features where that is positive, less
// each odd unit's. With the outputs' signs fixed, a feature keeps its direction if its weights do.

import { Random } from "../../../../host/base/random.js";
import { firstIndex } from "../../../../host/base/search.js";
import type { Example } from "./example.js";

export interface NetworkOptions {
  readonly seed: number;
  readonly units: number;
  /** The cost of a weight's square, for a feature of unit variance, against the mean loss. */
  readonly decay: number;
  /** An example whose label the network gives less chance than this is believed less and less. */
  readonly distrust: number;
  /** By feature: 1 if more of it may only raise the odds, -1 if only lower them. */
  readonly directions: ArrayLike<number>;
}

const STEPS = 3000;
const BATCH = 256;
const FIRST_RATE = 0.03;
/** Every label is believed at first, or what the network had not learned yet would pass for error. */
const TRUSTING_STEPS = STEPS / 5;
const MOMENTUM = 0.9;
const SQUARE_MOMENTUM = 0.99;

const signOf = (unit: number): number => (unit % 2 === 0 ? 1 : -1);

/** Each feature's mean and deviation. The constant is left as it is. */
function scalesOf(examples: readonly Example[]): { mean: number; deviation: number }[] {
  return Array.from(examples[0].features, (_, at) => {
    if (at === 0) return { mean: 0, deviation: 1 };
    let [sum, squares] = [0, 0];
    for (const { features } of examples) {
      sum += features[at];
      squares += features[at] ** 2;
    }
    const mean = sum / examples.length;
    return { mean, deviation: Math.sqrt(Math.max(squares / examples.length - mean ** 2, 0)) || 1 };
  });
}

/** Leaves each unit's sum in `sums`. */
export function networkLogOdds(
  weights: Float64Array,
  features: ArrayLike<number>,
  sums = new Float64Array((weights.length - 1) / features.length),
): number {
  let logOdds = weights[weights.length - 1];
  for (let unit = 0, at = 0; unit < sums.length; unit++) {
    let sum = 0;
    for (let feature = 0; feature < features.length; feature++)
      sum += weights[at++] * features[feature];
    sums[unit] = sum;
    logOdds += signOf(unit) * Math.max(sum, 0);
  }
  return logOdds;
}

/** Each unit's weights in turn, and then the bias. The first feature must be the constant 1. */
export function fitNetwork(examples: readonly Example[], options: NetworkOptions): Float64Array {
  const { units, decay, distrust, directions } = options;
  const random = new Random(options.seed);
  const scales = scalesOf(examples);
  const size = scales.length;
  let total = 0;
  const totals = Float64Array.from(examples, ({ weight = 1 }) => {
    total += weight;
    return total;
  });
  const weights = new Float64Array(units * size + 1).map(
    () => (0.3 * random.normal()) / size ** 0.5,
  );
  const [slopes, means, squares] = [0, 1, 2].map(() => new Float64Array(weights.length));
  const [inputs, sums] = [new Float64Array(size), new Float64Array(units)];

  const addSlopes = ({ features, isPositive }: Example, doubt: number): void => {
    for (let at = 0; at < size; at++)
      inputs[at] = (features[at] - scales[at].mean) / scales[at].deviation;
    const sign = isPositive ? 1 : -1;
    const chance = 1 / (1 + Math.exp(-sign * networkLogOdds(weights, inputs, sums)));
    const slope = (sign * (chance - 1)) / BATCH / (doubt > 0 ? 1 + doubt / chance : 1);
    slopes[units * size] += slope;
    for (let unit = 0; unit < units; unit++) {
      if (sums[unit] <= 0) continue;
      for (let at = 0; at < size; at++)
        slopes[unit * size + at] += signOf(unit) * slope * inputs[at];
    }
  };

  for (let step = 0; step < STEPS; step++) {
    for (let at = 0; at < slopes.length; at++)
      slopes[at] = at % size === 0 ? 0 : decay * weights[at];
    for (let drawn = 0; drawn < BATCH; drawn++) {
      const place = random.uniform(0, total);
      const example = examples[firstIndex(totals.length - 1, (at) => totals[at] > place)];
      addSlopes(example, step < TRUSTING_STEPS ? 0 : distrust);
    }
    const rate = FIRST_RATE * (1 - step / STEPS);
    const settled = 1 - SQUARE_MOMENTUM ** (step + 1);
    for (let at = 0; at < weights.length; at++) {
      means[at] += (1 - MOMENTUM) * (slopes[at] - means[at]);
      squares[at] += (1 - SQUARE_MOMENTUM) * (slopes[at] ** 2 - squares[at]);
      weights[at] -= (rate * means[at]) / (Math.sqrt(squares[at] / settled) + 1e-8);
      if (weights[at] * signOf(Math.floor(at / size)) * directions[at % size] < 0) weights[at] = 0;
    }
  }

  for (let at = 0; at < units * size; at++) {
    const { mean, deviation } = scales[at % size];
    weights[at] /= deviation;
    weights[at - (at % size)] -= weights[at] * mean;
  }
  return weights;
}
