/** A time so long ago that no interval from it matters, yet none overflows. */
export const LONG_AGO = -1_000_000;

export function clamp(value: i32, least: i32, greatest: i32): i32 {
  return min(max(value, least), greatest);
}

/** `value × numerator / denominator` through 64 bits, towards zero; 0 when the denominator is 0. */
export function scale(value: i32, numerator: i32, denominator: i32): i32 {
  return denominator === 0 ? 0 : <i32>((<i64>value * numerator) / denominator);
}

/** The square root, rounded down; 0 for a negative value. */
export function squareRoot(value: i32): i32 {
  let rest = value;
  let root = 0;
  for (let bit = 1 << 30; bit !== 0; bit >>= 2) {
    const trial = root + bit;
    root >>= 1;
    if (rest >= trial) {
      rest -= trial;
      root += bit;
    }
  }
  return root;
}

/** Maps 0, −1, 1, −2, … to 0, 1, 2, 3, …, so that small values of either sign code short. */
export function zigzag(value: i32): i32 {
  return (value << 1) ^ (value >> 31);
}
