// Logarithms, so that ratios can be compared and weighed without dividing.

/** A ratio of two is this many steps. */
export const OCTAVE = 16;
/** Running means and intervals are kept in fine steps, 2^4 to a step. */
export const FINE_BITS = 4;
export const FINE_OCTAVE = OCTAVE << FINE_BITS;

/** `FINE_OCTAVE` × log₂ of a value, within four fine steps (1%); 0 for a value below 2. */
export function fineOctaves(value: i64): i32 {
  if (value < 2) return 0;
  const zeros = <i32>clz(value);
  const fraction = <i32>((value << zeros) >>> 55) & (FINE_OCTAVE - 1);
  // A parabola bends the straight line between two powers of two onto the logarithm.
  const bend = (fraction * (FINE_OCTAVE - fraction) * 11) >> 13;
  return (63 - zeros) * FINE_OCTAVE + fraction + bend;
}

/** The same in whole steps. */
export function octaves(value: i64): i32 {
  return (fineOctaves(value) + (1 << (FINE_BITS - 1))) >> FINE_BITS;
}
