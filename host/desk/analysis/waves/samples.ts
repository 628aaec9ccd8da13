// Small operations on stretches of the 250 Hz record.

/** An array a lead, in mV. */
export type Leads = readonly Float32Array[];

/** The first index from `from` to `to`, both included, with the greatest value. */
export function argMax(from: number, to: number, valueAt: (at: number) => number): number {
  let best = from;
  let most = -Infinity;
  for (let at = from; at <= to; at++) {
    const value = valueAt(at);
    if (value > most) {
      best = at;
      most = value;
    }
  }
  return best;
}

/** The product of `kernel` with the samples from `start` on. */
export function dot(kernel: Float32Array, samples: Float32Array, start = 0): number {
  let sum = 0;
  for (let at = 0; at < kernel.length; at++) sum += kernel[at] * samples[start + at];
  return sum;
}

/** The same, summed over the leads. */
export function dotLeads(kernels: Leads, leads: Leads, start = 0): number {
  let sum = 0;
  for (let lead = 0; lead < kernels.length; lead++) sum += dot(kernels[lead], leads[lead], start);
  return sum;
}

export function meanOf(samples: Float32Array, from: number, to: number): number {
  let sum = 0;
  for (let at = from; at < to; at++) sum += samples[at];
  return sum / (to - from);
}

/** From the least to the greatest. */
export function swingOf(samples: Float32Array, from: number, to: number): number {
  let least = samples[from];
  let most = least;
  for (let at = from + 1; at < to; at++) {
    if (samples[at] < least) least = samples[at];
    else if (samples[at] > most) most = samples[at];
  }
  return most - least;
}

/** A copy of `length` samples, in `rest`, less their straight line of least squares. */
export function detrended(
  samples: Float32Array,
  start: number,
  length: number,
  rest = new Float32Array(length),
): Float32Array {
  const middle = (length - 1) / 2;
  const mean = meanOf(samples, start, start + length);
  let moment = 0;
  for (let at = 0; at < length; at++) moment += (at - middle) * samples[start + at];
  const slope = (12 * moment) / (length * (length * length - 1));
  for (let at = 0; at < length; at++) rest[at] = samples[start + at] - mean - slope * (at - middle);
  return rest;
}

/** The sum of squares of what `detrended` would give, over the leads. */
export function detrendedEnergy(leads: Leads, start: number, length: number): number {
  const middle = (length - 1) / 2;
  let energy = 0;
  for (const samples of leads) {
    let sum = 0;
    let moment = 0;
    for (let at = 0; at < length; at++) {
      const value = samples[start + at];
      sum += value;
      moment += (at - middle) * value;
      energy += value * value;
    }
    energy -= (sum * sum + (12 * moment * moment) / (length * length - 1)) / length;
  }
  return energy;
}

/** Puts a straight line between two samples. */
export function bridge(samples: Float32Array, from: number, to: number): void {
  const slope = (samples[to] - samples[from]) / (to - from);
  for (let at = from + 1; at < to; at++) samples[at] = samples[from] + slope * (at - from);
}

/** The leads as one, seen along `direction`, which has a weight for each. */
export function project(leads: Leads, direction: readonly number[]): Float32Array {
  const size = Math.hypot(...direction) || 1;
  const sum = new Float32Array(leads[0].length);
  const [x, y = x, z = x] = leads;
  const [a, b = 0, c = 0] = direction.map((weight) => weight / size);
  for (let at = 0; at < sum.length; at++) sum[at] = a * x[at] + b * y[at] + c * z[at];
  return sum;
}

/** Moving averages of 20 and 16 ms in one: no delay, half power at 17 Hz, and deaf to mains. */
export function smoothed(x: Float32Array): Float32Array {
  const y = x.slice();
  // The nine samples under the kernel are carried along, and each is read once.
  let a = x[0];
  let b = x[1];
  let c = x[2];
  let d = x[3];
  let e = x[4];
  let f = x[5];
  let g = x[6];
  let h = x[7];
  for (let at = 4; at < x.length - 4; at++) {
    const i = x[at + 4];
    y[at] = 0.025 * (8 * e + 7 * (d + f) + 5 * (c + g) + 3 * (b + h) + a + i);
    a = b;
    b = c;
    c = d;
    d = e;
    e = f;
    f = g;
    g = h;
    h = i;
  }
  return y;
}
