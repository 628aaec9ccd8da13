// Hermite functions on the 250 Hz grid, in which Shchepetov expands a P wave.

import { PERIOD_MILLIS } from "../../../../assembly/contract/signal.js";
import { detrended, dot } from "./samples.js";

export interface HermiteBasis {
  readonly widthMs: number;
  /** The functions reach this many samples to each side of their centre. */
  readonly half: number;
  /** From order 0. Orthonormal, and blind to any straight line, such as drift or a T wave's tail. */
  readonly functions: readonly Float32Array[];
  /** The coefficient of order 0 for a Gaussian of this width and of unit height. */
  readonly gain: number;
}

/** Enough for an upright, a biphasic and a notched wave. Higher orders hold mostly noise. */
const ORDERS = 4;
const REACH_WIDTHS = 3.5;

export function hermiteBasis(widthMs: number): HermiteBasis {
  const width = widthMs / PERIOD_MILLIS;
  const half = Math.round(REACH_WIDTHS * width);
  const functions: Float32Array[] = [];
  for (let order = 0; order < ORDERS; order++) {
    // Gram and Schmidt's process turns the powers times a Gaussian into the Hermite functions.
    const power = Float32Array.from({ length: 2 * half + 1 }, (_, at) => {
      const t = (at - half) / width;
      return t ** order * Math.exp((-t * t) / 2);
    });
    let rest = detrended(power, 0, power.length);
    for (const lower of functions) {
      const share = dot(lower, rest);
      rest = rest.map((value, at) => value - share * lower[at]);
    }
    const norm = Math.sqrt(dot(rest, rest));
    functions.push(rest.map((value) => value / norm));
  }
  const gaussian = functions[0].map((_, at) => Math.exp(-(((at - half) / width) ** 2) / 2));
  return { widthMs, half, functions, gain: dot(functions[0], gaussian) };
}

export function expand(
  { half, functions }: HermiteBasis,
  x: Float32Array,
  centre: number,
): number[] {
  return functions.map((kernel) => dot(kernel, x, centre - half));
}

export function compose(
  { functions }: HermiteBasis,
  coefficients: readonly number[],
): Float32Array {
  return functions[0].map((_, at) =>
    coefficients.reduce((sum, coefficient, order) => sum + coefficient * functions[order][at], 0),
  );
}
