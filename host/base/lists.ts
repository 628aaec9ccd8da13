// Choosing from lists, and counting in them.

/** At most `count`, from all over the list. */
export function spread<T>(items: readonly T[], count: number): T[] {
  const kept = Math.min(items.length, count);
  return Array.from({ length: kept }, (_, at) => items[Math.floor((at * items.length) / kept)]);
}

/** The first of the items with the greatest `size`. */
export function greatest<T>(items: readonly T[], size: (item: T) => number): T | null {
  return items.length > 0 ? items.reduce((a, b) => (size(b) > size(a) ? b : a)) : null;
}

/** How often each occurs, in order of first appearance. */
export function countEach<T>(items: Iterable<T>): Map<T, number> {
  const counts = new Map<T, number>();
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
  return counts;
}

/** Of several that are as common, the first. */
export function commonest<T>(items: Iterable<T>): T | undefined {
  return greatest([...countEach(items)], ([, count]) => count)?.[0];
}

/** Whether two plain values hold the same, in the same order. */
export function isSame(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}
