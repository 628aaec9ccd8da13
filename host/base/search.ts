// Binary search.

/** The first index below `length` at which `isPast` holds, or `length`. It must then hold on. */
export function firstIndex(length: number, isPast: (index: number) => boolean): number {
  let low = 0;
  let high = length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isPast(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

export interface Timed {
  readonly seconds: number;
}

/** The first of the items, which are in order, that is not before `seconds`; or their number. */
export function indexFrom(items: readonly Timed[], seconds: number): number {
  return firstIndex(items.length, (at) => items[at].seconds >= seconds);
}

/** How many of the items, which are in order, lie within `reach` of a time. */
export function countWithin(items: readonly Timed[], seconds: number, reach: number): number {
  return indexFrom(items, seconds + reach) - indexFrom(items, seconds - reach);
}
