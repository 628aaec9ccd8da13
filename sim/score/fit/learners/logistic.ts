// Logistic regression with a ridge penalty, by Newton's method.

import type { Example } from "./example.js";

const MAX_STEPS = 40;
const CONVERGED = 1e-6;

/** Solves a symmetric positive system in place, by Cholesky's method. Only the lower half is read. */
function solve(matrix: Float64Array, vector: Float64Array): void {
  const size = vector.length;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      let rest = matrix[row * size + column];
      for (let at = 0; at < column; at++)
        rest -= matrix[row * size + at] * matrix[column * size + at];
      matrix[row * size + column] =
        row === column ? Math.sqrt(rest) : rest / matrix[column * (size + 1)];
    }
    for (let at = 0; at < row; at++) vector[row] -= matrix[row * size + at] * vector[at];
    vector[row] /= matrix[row * (size + 1)];
  }
  for (let row = size - 1; row >= 0; row--) {
    for (let at = row + 1; at < size; at++) vector[row] -= matrix[at * size + row] * vector[at];
    vector[row] /= matrix[row * (size + 1)];
  }
}

/**
 * The log-odds for a unit of each feature. There is no intercept but a constant feature. `ridge` must
 * be above zero: it is the inverse of the variance that a weight is expected to have.
 */
export function fitLogistic(examples: readonly Example[], ridge: number): Float64Array {
  const size = examples[0].features.length;
  const weights = new Float64Array(size);
  for (let step = 0; step < MAX_STEPS; step++) {
    const move = weights.map((weight) => -ridge * weight);
    const curvature = new Float64Array(size * size);
    for (let at = 0; at < size; at++) curvature[at * (size + 1)] = ridge;
    for (const { features, isPositive, weight = 1 } of examples) {
      let logOdds = 0;
      for (let at = 0; at < size; at++) logOdds += weights[at] * features[at];
      const chance = 1 / (1 + Math.exp(-logOdds));
      for (let row = 0; row < size; row++) {
        move[row] += weight * (Number(isPositive) - chance) * features[row];
        const bend = weight * chance * (1 - chance) * features[row];
        for (let at = 0; at <= row; at++) curvature[row * size + at] += bend * features[at];
      }
    }
    solve(curvature, move);
    for (let at = 0; at < size; at++) weights[at] += move[at];
    if (move.every((part) => Math.abs(part) < CONVERGED)) break;
  }
  return weights;
}
