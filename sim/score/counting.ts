// Counts, and their sums over many trials or records.

export function count<T>(items: readonly T[], isCounted: (item: T) => unknown): number {
  return items.filter(isCounted).length;
}

/** Adds up counts, key by key. */
export function total<T extends Record<keyof T, number>>(parts: readonly T[]): T {
  const keys = Object.keys(parts[0]) as (keyof T)[];
  const sums = keys.map((key) => [key, parts.reduce((sum, part) => sum + part[key], 0)]);
  return Object.fromEntries(sums) as T;
}

export function tableOf<Key extends string, T>(
  keys: readonly Key[],
  of: (key: Key) => T,
): Record<Key, T> {
  return Object.fromEntries(keys.map((key) => [key, of(key)])) as Record<Key, T>;
}
