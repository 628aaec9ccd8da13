// The stored record, smoothed, at any instant. A Gaussian leaves nothing of the converter's ringing
// round a pulse, and next to nothing of the pulse itself beyond four deviations.

import {
  MISSING,
  SLOW_COUNTS_PER_MV,
  SLOW_RATE_HZ,
} from "../../../../../assembly/contract/signal.js";
import type { Card } from "../../../../card/card.js";

const DEVIATIONS = 4;
/** An instant is rounded to this fraction of a period. */
const PHASES = 32;
/** The deviation that keeps a P wave's height, and the distance from a pulse that it needs. */
export const FINE = { deviationSeconds: 0.006, clearSeconds: 0.024 };
/** Muscle makes the record this rough; quiet skin, by a fifth of it. */
export const ROUGH_MV = 0.05;

export class Trace {
  readonly leadCount: number;
  private readonly taps: number;
  private readonly kernels: Float64Array;
  private first = 0;
  private samples: Int16Array[] = [];

  constructor(private readonly card: Card) {
    const deviation = FINE.deviationSeconds * SLOW_RATE_HZ;
    this.leadCount = card.leads.length;
    this.taps = 2 * Math.ceil(DEVIATIONS * deviation);
    this.kernels = new Float64Array(PHASES * this.taps);
    for (let phase = 0; phase < PHASES; phase++) {
      const kernel = Array.from({ length: this.taps }, (_, tap) =>
        Math.exp(-(((tap + 1 - this.taps / 2 - (phase + 0.5) / PHASES) / deviation) ** 2) / 2),
      );
      const sum = SLOW_COUNTS_PER_MV * kernel.reduce((a, b) => a + b);
      this.kernels.set(
        kernel.map((weight) => weight / sum),
        phase * this.taps,
      );
    }
  }

  /** Makes these times readable, decoding them unless they are at hand. */
  load(fromSeconds: number, toSeconds: number): void {
    const first = Math.floor(fromSeconds * SLOW_RATE_HZ) - this.taps;
    const end = Math.ceil(toSeconds * SLOW_RATE_HZ) + this.taps;
    if (first >= this.first && end <= this.first + this.samples[0]?.length) return;
    this.first = first;
    this.samples = this.card.readRecord(first, end - first);
  }

  /** In mV; `NaN` where a sample is missing or not loaded. */
  at(lead: number, seconds: number): number {
    const { taps, kernels } = this;
    const samples = this.samples[lead];
    const place = seconds * SLOW_RATE_HZ - this.first;
    const whole = Math.floor(place);
    const start = whole + 1 - taps / 2;
    const offset = Math.floor((place - whole) * PHASES) * taps;
    if (!(start >= 0 && start + taps <= samples.length)) return Number.NaN;
    let sum = 0;
    for (let tap = 0; tap < taps; tap++) {
      const sample = samples[start + tap];
      if (sample === MISSING) return Number.NaN;
      sum += sample * kernels[offset + tap];
    }
    return sum;
  }

  /** How far the record stands out from its level `reachSeconds` to either side; 0 if unknown. */
  bump(lead: number, seconds: number, reachSeconds: number): number {
    const flanks = this.at(lead, seconds - reachSeconds) + this.at(lead, seconds + reachSeconds);
    return this.at(lead, seconds) - flanks / 2 || 0;
  }

  /** The same as one length, over all leads. */
  bumpSize(seconds: number, reachSeconds: number): number {
    let squares = 0;
    for (let lead = 0; lead < this.leadCount; lead++)
      squares += this.bump(lead, seconds, reachSeconds) ** 2;
    return Math.sqrt(squares);
  }

  /** How far the record moves in the next `stepSeconds`, as one length over the leads that are whole. */
  slopeSize(seconds: number, stepSeconds: number): number {
    let squares = 0;
    for (let lead = 0; lead < this.leadCount; lead++)
      squares += (this.at(lead, seconds + stepSeconds) - this.at(lead, seconds)) ** 2 || 0;
    return Math.sqrt(squares);
  }

  /** The values at `offsets` from an instant, lead after lead. A lead with a hole is all zeros. */
  window(seconds: number, offsets: readonly number[]): Float64Array {
    const { length } = offsets;
    const values = new Float64Array(length * this.leadCount);
    for (let lead = 0; lead < this.leadCount; lead++) {
      let sum = 0;
      for (let at = 0; at < length; at++) {
        values[lead * length + at] = this.at(lead, seconds + offsets[at]);
        sum += values[lead * length + at];
      }
      if (Number.isNaN(sum)) values.fill(0, lead * length, (lead + 1) * length);
    }
    return values;
  }

  /** How far a raw sample lies from its neighbours' mean, on average, in the noisiest lead, in mV: muscle makes it large. */
  roughness(fromSeconds: number, toSeconds: number): number {
    const [from, to] = [fromSeconds, toSeconds].map(
      (at) => Math.round(at * SLOW_RATE_HZ) - this.first,
    );
    const sums = this.samples.map((samples) => {
      let sum = 0;
      for (let at = from + 2; at < to; at++)
        sum += Math.abs(samples[at] - 2 * samples[at - 1] + samples[at - 2]) / 2;
      return samples.subarray(from, to).includes(MISSING) ? 0 : sum;
    });
    return Math.max(...sums) / (to - from) / SLOW_COUNTS_PER_MV;
  }
}
