// Fits a network that chooses among candidates: softmax, cross-entropy, and Kingma and Ba's Adam.

import { type Network, scaleInto, unitOutput } from "../../../../host/base/network.js";
import { Random } from "../../../../host/base/random.js";
import { Moments } from "../../../../host/base/statistics.js";

export interface Choice {
  readonly candidates: ArrayLike<number>[];
  /** How right each is. Their sum is how much the choice counts. */
  readonly targets: number[];
}

export interface ChoosingOptions {
  readonly seed: number;
  /** This many networks are fitted apart and averaged, which steadies them on rare cases. */
  readonly networks: number;
  readonly units: number;
  readonly epochs: number;
}

const BATCH = 32;
const RATE = 0.01;
const DECAY = 1e-3;
const FIRST_WEIGHTS = 0.15;

function rounded(value: number): number {
  return Number(value.toPrecision(3));
}

/** Adds the slope of one choice's loss to `slopes`. */
function addSlopes(
  slopes: Float64Array,
  units: Float64Array,
  rows: readonly Float64Array[],
  targets: readonly number[],
): void {
  const size = rows[0].length;
  const firsts = Array.from({ length: units.length / (size + 2) }, (_, unit) => unit * (size + 2));
  const outputs = rows.map((row) => firsts.map((first) => unitOutput(units, first, row)));
  const scores = outputs.map((own) =>
    own.reduce((sum, output, unit) => sum + output * units[firsts[unit] + size + 1], 0),
  );
  const best = Math.max(...scores);
  const odds = scores.map((score) => Math.exp(score - best));
  const scale = targets.reduce((a, b) => a + b) / odds.reduce((a, b) => a + b);
  for (const [candidate, row] of rows.entries()) {
    const error = (scale * odds[candidate] - targets[candidate]) / BATCH;
    // Most candidates are plainly wrong, and teach nothing.
    if (Math.abs(error) < 1e-5) continue;
    for (let unit = 0; unit < firsts.length; unit++) {
      if (outputs[candidate][unit] === 0) continue;
      const first = firsts[unit];
      const pull = error * units[first + size + 1];
      for (let at = 0; at < size; at++) slopes[first + at] += pull * row[at];
      slopes[first + size] += pull;
      slopes[first + size + 1] += error * outputs[candidate][unit];
    }
  }
}

export function fitChooser(choices: readonly Choice[], options: ChoosingOptions): Network {
  const size = choices[0].candidates[0].length;
  const moments = Array.from({ length: size }, () => new Moments());
  for (const { candidates } of choices)
    for (const features of candidates)
      for (let at = 0; at < size; at++) moments[at].add(features[at]);
  const centres = Float64Array.from(moments, ({ mean }) => rounded(mean));
  const scales = Float64Array.from(moments, ({ sd }) => rounded(1 / (sd || 1)));
  const rows: Float64Array[] = [];
  const random = new Random(options.seed);
  const steps = Math.ceil((options.epochs * choices.length) / BATCH);
  const all = Array.from({ length: options.networks }, () => {
    const units = new Float64Array(options.units * (size + 2)).map(
      () => FIRST_WEIGHTS * random.normal(),
    );
    const [means, squares] = [units.map(() => 0), units.map(() => 0)];
    for (let step = 0; step < steps; step++) {
      const slopes = units.map((weight) => DECAY * weight);
      for (let drawn = 0; drawn < BATCH; drawn++) {
        const { candidates, targets } = random.pick(choices);
        while (rows.length < candidates.length) rows.push(new Float64Array(size));
        for (const [at, features] of candidates.entries())
          scaleInto(rows[at], { centres, scales }, features);
        addSlopes(slopes, units, rows.slice(0, candidates.length), targets);
      }
      const rate = RATE * (1 - step / steps) * Math.sqrt(1 - 0.99 ** (step + 1));
      for (let at = 0; at < units.length; at++) {
        means[at] += 0.1 * (slopes[at] - means[at]);
        squares[at] += 0.01 * (slopes[at] ** 2 - squares[at]);
        units[at] -= (rate * means[at]) / (Math.sqrt(squares[at]) + 1e-8);
      }
    }
    return Array.from(
      units,
      (weight, at) =>
        Number((weight / (at % (size + 2) > size ? options.networks : 1)).toFixed(3)) + 0,
    );
  });
  return { centres, scales, units: Float64Array.from(all.flat()) };
}

/** The declaration of `name` for a generated file: a unit a line. */
export function networkSource(
  name: string,
  features: readonly string[],
  { centres, scales, units }: Network,
): string {
  const size = features.length + 2;
  const lines = Array.from(
    { length: units.length / size },
    (_, unit) => `    ${units.subarray(unit * size, (unit + 1) * size).join(",")},\n`,
  );
  return `export const ${name} = {
  features: ${JSON.stringify(features)},
  centres: Float64Array.of(${centres.join(",")}),
  scales: Float64Array.of(${scales.join(",")}),
  units: Float64Array.of(
${lines.join("")}  ),
};
`;
}
