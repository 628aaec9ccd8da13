/** At most `count`, from all over the list. */
export function spread<T>(items: readonly T[], count: number): T[] {
  const kept = Math.min(items.length, count);
  return Array.from({ length: kept }, (_, at) => items[Math.floor((at * items.length) / kept)]);
}
