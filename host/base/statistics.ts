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

/** Up to this many values are sorted in place here, which is far quicker than a new array. */
const few = new Float64Array(64);

export function median(values: ArrayLike<number>, from = 0, to = values.length): number {
  let sorted: Float32Array | Float64Array = few;
  let count = 0;
  if (to - from > few.length) {
    // A typed array sorts NaN last.
    sorted = (values instanceof Float32Array ? values.slice() : new Float64Array(values))
      .subarray(from, to)
      .sort();
    while (count < sorted.length && !Number.isNaN(sorted[count])) count++;
  } else {
    for (let at = from; at < to; at++) {
      const value = values[at];
      if (Number.isNaN(value)) continue;
      let place = count++;
      for (; place > 0 && few[place - 1] > value; place--) few[place] = few[place - 1];
      few[place] = value;
    }
  }
  return count > 0 ? (sorted[(count - 1) >> 1] + sorted[count >> 1]) / 2 : Number.NaN;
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
