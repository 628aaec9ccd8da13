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
}
