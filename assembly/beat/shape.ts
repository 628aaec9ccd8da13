// Shape codes: a QRS expanded in the first Hermite functions, as Shchepetov proposes.
// His text uses orders 3 to 10 at the best width. One fixed width makes the distance between any
// two codes a correlation, and orders above 5 lie outside the band.

import {
  MAX_SHAPE_DISTANCE,
  NO_SHAPE,
  SHAPE_DIGIT_BITS,
  SHAPE_NORM,
  SHAPE_ORDERS,
  SHAPE_ZERO,
} from "../contract/beats";
import { Ints, Shorts } from "../dsp/arrays";
import { clamp, squareRoot } from "../dsp/math";
import { Band } from "./band";

const TAPS = 12;
const TAP_PERIODS = 2;
const REACH_PERIODS = (TAPS - 1) * TAP_PERIODS;
/** Coefficients are cut to this many bits, so that their squares sum within 31. */
const COEFFICIENT_BITS = 14;

/** The right halves of the orthonormal functions of width 20 ms, times 256, a tap every 8 ms. */
// biome-ignore format: a table, a row an order
const HERMITE = changetype<Shorts>(memory.data<i16>([
   192,  178,  140,   94,   53,   26,   11,    4,    1,    0,    0,    0,
     0,  100,  158,  159,  121,   74,   37,   15,    5,    2,    0,    0,
  -136,  -85,   28,  124,  156,  129,   80,   40,   16,    5,    1,    0,
     0, -110, -111,   -8,  105,  150,  127,   78,   37,   14,    4,    1,
   118,   43,  -87, -114,  -16,  101,  147,  121,   70,   31,   11,    3,
     0,  109,   55,  -80, -110,   -7,  109,  144,  109,   59,   24,    8,
]));

const coefficients = changetype<Ints>(memory.data(SHAPE_ORDERS * 4, 4));

/** Samples are below 2^16 and a row sums to less than 2^11, so a coefficient is below 2^27. */
function expand(centre: i32, band: Band): void {
  const level = (band.get(centre - REACH_PERIODS) + band.get(centre + REACH_PERIODS)) >> 1;
  coefficients.fill(0, SHAPE_ORDERS);
  for (let tap = 0; tap < TAPS; tap++) {
    const after = band.get(centre + tap * TAP_PERIODS) - level;
    const before = tap === 0 ? 0 : band.get(centre - tap * TAP_PERIODS) - level;
    for (let order = 0; order < SHAPE_ORDERS; order++) {
      const folded = order & 1 ? after - before : after + before;
      coefficients.set(order, coefficients.get(order) + folded * HERMITE.get(order * TAPS + tap));
    }
  }
}

/** The code of the band-passed QRS around `centre`. */
export function shapeCode(centre: i32, band: Band): i32 {
  expand(centre, band);
  let bits = 0;
  for (let order = 0; order < SHAPE_ORDERS; order++) bits |= abs(coefficients.get(order));
  const shift = max(32 - clz(bits) - COEFFICIENT_BITS, 0);
  let energy = 0;
  for (let order = 0; order < SHAPE_ORDERS; order++) {
    const coefficient = coefficients.get(order) >> shift;
    energy += coefficient * coefficient;
  }
  const norm = squareRoot(energy);
  if (norm === 0) return NO_SHAPE;
  let code = 0;
  for (let order = 0; order < SHAPE_ORDERS; order++) {
    const scaled = (coefficients.get(order) >> shift) * SHAPE_NORM + norm * SHAPE_ZERO;
    const digit = clamp((scaled + (norm >> 1)) / norm, 1, SHAPE_ZERO + SHAPE_NORM);
    code = (code << SHAPE_DIGIT_BITS) | digit;
  }
  return code;
}

/** 100 × (1 − the correlation of two codes): 0 for one shape, `MAX_SHAPE_DISTANCE` at most. */
export function shapeDistance(first: i32, second: i32): i32 {
  if (first === NO_SHAPE || second === NO_SHAPE) return MAX_SHAPE_DISTANCE;
  const mask = (1 << SHAPE_DIGIT_BITS) - 1;
  let squares = 0;
  for (let shift = 0; shift < SHAPE_ORDERS * SHAPE_DIGIT_BITS; shift += SHAPE_DIGIT_BITS) {
    const difference = ((first >> shift) & mask) - ((second >> shift) & mask);
    squares += difference * difference;
  }
  return min((squares * 50) / (SHAPE_NORM * SHAPE_NORM), MAX_SHAPE_DISTANCE);
}
