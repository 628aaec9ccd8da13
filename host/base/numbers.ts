// Limits and extremes of numbers.

/** Where the limits cross, `least` wins. */
export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}

/** The least and the greatest of the values that are there. */
export function extentOf(values: ArrayLike<number>): [number, number] {
  let least = Infinity;
  let most = -Infinity;
  for (let at = 0; at < values.length; at++) {
    const value = values[at];
    if (value < least) least = value;
    if (value > most) most = value;
  }
  return [least, most];
}

/** Where a parabola through three neighbours has its vertex, from the middle one. */
export function vertex(before: number, middle: number, after: number): number {
  return clamp((before - after) / (2 * (before - 2 * middle + after)) || 0, -0.5, 0.5);
}
