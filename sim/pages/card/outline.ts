// The least and greatest value of each second or so of a whole card: 10 MB for a week of two leads.

import { toMillivolts } from "../../../host/card/as-recording.js";
import type { Card } from "../../../host/card/card.js";
import { bucketPeriods, OUTLINE_LEVEL, TILE_BUCKETS } from "./protocol.js";

const BUCKET_PERIODS = bucketPeriods(OUTLINE_LEVEL);
/** A step of the reading is short enough that a request never waits long behind one. */
const STEP_BUCKETS = 256;

/** The least and the greatest of each `size` values, by turns; `NaN` where all are missing. */
export function extremes(values: Float32Array, size: number): Float32Array {
  const pairs = new Float32Array(2 * Math.ceil(values.length / size));
  for (let from = 0, out = 0; from < values.length; from += size, out += 2) {
    let least = Infinity;
    let greatest = -Infinity;
    for (let at = from, end = Math.min(from + size, values.length); at < end; at++) {
      if (values[at] < least) least = values[at];
      if (values[at] > greatest) greatest = values[at];
    }
    pairs[out] = least <= greatest ? least : Number.NaN;
    pairs[out + 1] = least <= greatest ? greatest : Number.NaN;
  }
  return pairs;
}

export class Outline {
  private readonly leads: Float32Array[];
  private readonly buckets: number;
  private done = 0;

  constructor(private readonly card: Card) {
    this.buckets = Math.ceil(card.periods / BUCKET_PERIODS);
    this.leads = card.leads.map(() => new Float32Array(2 * this.buckets).fill(Number.NaN));
  }

  /** How much of the card has been read, from 0 to 1. */
  get share(): number {
    return this.done < this.buckets ? this.done / this.buckets : 1;
  }

  /** Reads a few more minutes of the card. */
  step(): void {
    const first = this.done;
    const count = Math.min(STEP_BUCKETS, this.buckets - first);
    this.done += count;
    const record = this.card.readRecord(first * BUCKET_PERIODS, count * BUCKET_PERIODS);
    for (const [lead, counts] of record.entries())
      this.leads[lead].set(extremes(toMillivolts(counts), BUCKET_PERIODS), 2 * first);
  }

  /** Each lead's extremes in a tile, missing where the card is not read yet. */
  tile(level: number, index: number): Float32Array[] {
    const size = 2 * bucketPeriods(level - OUTLINE_LEVEL);
    const length = size * TILE_BUCKETS;
    return this.leads.map((pairs) =>
      extremes(pairs.subarray(index * length, (index + 1) * length), size),
    );
  }
}
