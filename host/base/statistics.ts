// Statistics in which `NaN` is a value that is absent.

/** The mean and standard deviation of values that arrive one by one, by Welford's method. */
export class Moments {
  count = 0;
  private centre = 0;
  private squares = 0;

  add(value: number): void {
    if (Number.isNaN(value)) return;
    const step = value - this.centre;
    this.centre += step / ++this.count;
    this.squares += step * (value - this.centre);
  }

  get mean(): number {
    return this.count > 0 ? this.centre : Number.NaN;
  }

  /** Of a sample: the divisor is one less than the count. */
  get sd(): number {
    return this.count > 1 ? Math.sqrt(this.squares / (this.count - 1)) : Number.NaN;
  }
}

export function momentsOf(values: Iterable<number>): Moments {
  const moments = new Moments();
  for (const value of values) moments.add(value);
  return moments;
}

/** The values in hand. It is used again, which is far quicker than a new array. */
let work = new Float64Array(64);
/** So few are sorted outright. */
const FEW = 12;

/** Moves the value of `rank` among the first `count` to that place, with none greater before it (Hoare). */
function select(values: Float64Array, count: number, rank: number): void {
  let low = 0;
  let high = count - 1;
  while (high - low >= FEW) {
    const pivot = values[(low + high) >> 1];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const held = values[left];
      values[left++] = values[right];
      values[right--] = held;
    }
    if (rank <= right) high = right;
    else if (rank >= left) low = left;
    else return;
  }
  for (let at = low + 1; at <= high; at++) {
    const value = values[at];
    let place = at;
    for (; place > low && values[place - 1] > value; place--) values[place] = values[place - 1];
    values[place] = value;
  }
}

function middleOf(values: Float64Array, count: number): number {
  if (count === 0) return Number.NaN;
  const rank = count >> 1;
  select(values, count, rank);
  let below = values[count % 2 === 0 ? rank - 1 : rank];
  if (count % 2 === 0) for (let at = 0; at < rank; at++) below = Math.max(below, values[at]);
  return (below + values[rank]) / 2;
}

export function median(values: ArrayLike<number>, from = 0, to = values.length): number {
  if (to - from > work.length) work = new Float64Array(Math.ceil(2 * (to - from)));
  const end = Math.min(to, values.length);
  const kept = work;
  let count = 0;
  // Two loops alike, so that each meets few kinds of array and V8 need not box the numbers.
  if (values instanceof Float32Array) {
    for (let at = from; at < end; at++) if (!Number.isNaN(values[at])) kept[count++] = values[at];
  } else {
    for (let at = from; at < end; at++) if (!Number.isNaN(values[at])) kept[count++] = values[at];
  }
  return middleOf(kept, count);
}

/** The value below which `share` of the sorted values lie. */
export function quantile(sorted: ArrayLike<number>, share: number): number {
  return sorted[Math.round(share * (sorted.length - 1))] ?? Number.NaN;
}

/** The same of values in any order. At 0.5 it is one of the values, where `median` may lie between two. */
export function quantileOf(values: ArrayLike<number>, share: number): number {
  return quantile(Float64Array.from(values).sort(), share);
}

/** At each index, that quantile of the values within `reach` of it. */
export function runningQuantile(values: Float32Array, reach: number, share = 0.5): Float32Array {
  const quantiles = absent(values.length);
  const sorted = new Float32Array(2 * reach + 2);
  for (let at = -reach, count = 0; at < values.length; at++) {
    if (at + reach < values.length && !Number.isNaN(values[at + reach])) {
      const entering = values[at + reach];
      let place = count++;
      for (; place > 0 && sorted[place - 1] > entering; place--) sorted[place] = sorted[place - 1];
      sorted[place] = entering;
    }
    if (at > reach && !Number.isNaN(values[at - reach - 1])) {
      const leaving = values[at - reach - 1];
      let place = 0;
      while (sorted[place] !== leaving) place++;
      for (count--; place < count; place++) sorted[place] = sorted[place + 1];
    }
    if (at >= 0 && count > 0) quantiles[at] = sorted[Math.round(share * (count - 1))];
  }
  return quantiles;
}

/** A figure as results give it: rounded, and `null` if there is none. */
export function figure(value: number, decimals = 1): number | null {
  return Number.isFinite(value) ? Number(value.toFixed(decimals)) + 0 : null;
}

/** To two decimals, and 0 of nothing. */
export function percent(part: number, whole: number): number {
  return figure((100 * part) / whole, 2) ?? 0;
}

export function absent(length: number): Float32Array {
  return new Float32Array(length).fill(Number.NaN);
}
