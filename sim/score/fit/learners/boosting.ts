// Gradient-boosted trees for a yes or a no (Friedman), with Newton steps over binned features.

import { Random } from "../../../../host/base/random.js";
import { quantile } from "../../../../host/base/statistics.js";
import type { Trees } from "../../../../host/base/trees.js";
import type { Example } from "./example.js";

export interface BoostingOptions {
  readonly seed: number;
  readonly trees: number;
  readonly depth: number;
  /** The share of each tree's step that is taken. */
  readonly rate: number;
  /** Shrinks leaves that few examples reach. */
  readonly ridge: number;
  /** The share of the features that each tree may use. */
  readonly featureShare: number;
  /** By feature: 1 if more of it may only raise the odds, -1 if only lower them. */
  readonly directions?: ArrayLike<number>;
}

const BINS = 32;
const THRESHOLD_SAMPLES = 20_000;

interface Column {
  readonly feature: number;
  readonly thresholds: readonly number[];
  /** How many of the thresholds each example is above. */
  readonly bins: Uint8Array;
}

/** The loss's first and second derivative at each example. */
interface Slopes {
  readonly first: Float64Array;
  readonly second: Float64Array;
}

interface Node {
  readonly rows: Int32Array;
  /** For each of the tree's columns and each bin, the sums of the two slopes. */
  readonly sums: Float64Array;
  /** The range of steps that the directions leave to its leaves. */
  readonly least: number;
  readonly most: number;
}

function columnOf(examples: readonly Example[], feature: number): Column {
  const values = new Float64Array(examples.length);
  for (let row = 0; row < values.length; row++) values[row] = examples[row].features[feature];
  const stride = Math.ceil(values.length / THRESHOLD_SAMPLES);
  const sample: number[] = [];
  for (let row = 0; row < values.length; row += stride)
    if (Number.isFinite(values[row])) sample.push(values[row]);
  const sorted = new Float64Array(sample).sort();
  const cuts = Array.from({ length: BINS - 1 }, (_, at) => quantile(sorted, at / (BINS - 1)));
  const thresholds = [...new Set(cuts.map((cut) => Number(cut.toPrecision(3))))];
  const bins = new Uint8Array(values.length);
  for (let row = 0; row < values.length; row++) {
    let bin = 0;
    for (let step = BINS / 2; step > 0; step >>= 1)
      if (bin + step <= thresholds.length && values[row] > thresholds[bin + step - 1]) bin += step;
    bins[row] = bin;
  }
  return { feature, thresholds, bins };
}

function sumsOf(rows: Int32Array, columns: readonly Column[], slopes: Slopes): Float64Array {
  const sums = new Float64Array(2 * BINS * columns.length);
  const { first, second } = slopes;
  for (let column = 0; column < columns.length; column++) {
    const { bins } = columns[column];
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      const slot = 2 * (BINS * column + bins[row]);
      sums[slot] += first[row];
      sums[slot + 1] += second[row];
    }
  }
  return sums;
}

/** The rows up to `bin`, and those above it. */
function part(rows: Int32Array, { bins }: Column, bin: number): Int32Array[] {
  const parted = new Int32Array(rows.length);
  let count = 0;
  for (let at = 0; at < rows.length; at++) if (bins[rows[at]] <= bin) parted[count++] = rows[at];
  for (let at = 0, next = count; at < rows.length; at++)
    if (bins[rows[at]] > bin) parted[next++] = rows[at];
  return [parted.subarray(0, count), parted.subarray(count)];
}

function sumOver(rows: Int32Array, values: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < rows.length; at++) sum += values[rows[at]];
  return sum;
}

function stepOf({ least, most }: Node, first: number, second: number, ridge: number): number {
  return Math.min(Math.max(-first / (second + ridge), least), most);
}

/** The split that lowers the loss most, and the two nodes that it makes. */
function split(
  node: Node,
  columns: readonly Column[],
  slopes: Slopes,
  { ridge, directions }: BoostingOptions,
  isLast: boolean,
): { feature: number; threshold: number; children: Node[] } {
  const { rows } = node;
  const [first, second] = [sumOver(rows, slopes.first), sumOver(rows, slopes.second)];
  const loss = (step: number, g: number, h: number): number =>
    step * (g + ((h + ridge) * step) / 2);
  let best = { loss: Infinity, column: columns[0], bin: 0, middle: 0 };
  for (const [index, column] of columns.entries()) {
    const sums = node.sums.subarray(2 * BINS * index);
    for (let bin = 0, g = 0, h = 0; bin < column.thresholds.length; bin++) {
      g += sums[2 * bin];
      h += sums[2 * bin + 1];
      const left = stepOf(node, g, h, ridge);
      const right = stepOf(node, first - g, second - h, ridge);
      if ((directions?.[column.feature] ?? 0) * (right - left) < 0) continue;
      const total = loss(left, g, h) + loss(right, first - g, second - h);
      if (total < best.loss) best = { loss: total, column, bin, middle: (left + right) / 2 };
    }
  }
  const { column, bin, middle } = best;
  const direction = directions?.[column.feature] ?? 0;
  // With no split in an allowed direction, both leaves take one step.
  const fixed = best.loss === Infinity ? stepOf(node, first, second, ridge) : undefined;
  const parts = part(rows, column, bin);
  // Only the smaller part is summed: the other has the rest.
  const smaller = parts[0].length < parts[1].length ? 0 : 1;
  const summed = sumsOf(parts[smaller], isLast ? [] : columns, slopes);
  const children = [-1, 1].map((side, at) => ({
    rows: parts[at],
    sums: at === smaller ? summed : summed.map((sum, slot) => node.sums[slot] - sum),
    least: fixed ?? (side * direction > 0 ? middle : node.least),
    most: fixed ?? (side * direction < 0 ? middle : node.most),
  }));
  return { feature: column.feature, threshold: column.thresholds[bin], children };
}

/** Its numbers are rounded as they are fitted, so that a file of them is small and exact. */
export function fitTrees(examples: readonly Example[], options: BoostingOptions): Trees {
  const { depth, rate, ridge, featureShare } = options;
  const random = new Random(options.seed);
  const columns = Array.from(examples[0].features, (_, feature) =>
    columnOf(examples, feature),
  ).filter(({ thresholds }) => Number.isFinite(thresholds[0]));
  const weights = Float64Array.from(examples, ({ weight = 1 }) => weight);
  const targets = Float64Array.from(examples, ({ isPositive }) => Number(isPositive));
  const everyRow = Int32Array.from(examples.keys());
  const positive = sumOver(
    everyRow,
    weights.map((weight, row) => weight * targets[row]),
  );
  const bias = Number(
    Math.log((positive + 1) / (sumOver(everyRow, weights) - positive + 1)).toFixed(3),
  );
  const logOdds = new Float64Array(examples.length).fill(bias);
  const slopes = { first: logOdds.slice(), second: logOdds.slice() };
  const nodes: number[] = [];
  for (let tree = 0; tree < options.trees; tree++) {
    for (let row = 0; row < logOdds.length; row++) {
      const chance = 1 / (1 + Math.exp(-logOdds[row]));
      slopes.first[row] = weights[row] * (chance - targets[row]);
      slopes.second[row] = weights[row] * chance * (1 - chance);
    }
    const drawn = columns.filter(() => random.uniform() < featureShare);
    const used = drawn.length > 0 ? drawn : columns;
    const sums = sumsOf(everyRow, used, slopes);
    let level: Node[] = [{ rows: everyRow, sums, least: -Infinity, most: Infinity }];
    for (let at = 0; at < depth; at++) {
      const splits = level.map((node) => split(node, used, slopes, options, at === depth - 1));
      for (const { feature, threshold } of splits) nodes.push(feature, threshold);
      level = splits.flatMap(({ children }) => children);
    }
    for (const leaf of level) {
      const [first, second] = [sumOver(leaf.rows, slopes.first), sumOver(leaf.rows, slopes.second)];
      const step = Number((rate * stepOf(leaf, first, second, ridge)).toFixed(3)) + 0;
      nodes.push(step);
      for (const row of leaf.rows) logOdds[row] += step;
    }
  }
  return { depth, bias, nodes };
}

/** The declaration of `name` for a generated file: a tree a line. */
export function treesSource(name: string, features: readonly string[], trees: Trees): string {
  const size = 3 * 2 ** trees.depth - 2;
  const nodes = Array.from(trees.nodes);
  const lines = Array.from(
    { length: nodes.length / size },
    (_, tree) => `    ${nodes.slice(tree * size, (tree + 1) * size).join(",")},\n`,
  );
  return `export const ${name} = {
  features: ${JSON.stringify(features)},
  depth: ${trees.depth},
  bias: ${trees.bias},
  nodes: Float64Array.of(
${lines.join("")}  ),
};
`;
}
