// The least and greatest value of each second or so of a whole card: 10 MB for a week of two leads.

import { toMillivolts } from "../../../card/as-recording.js";
import type { Card } from "../../../card/card.js";
import { bucketPeriods, OUTLINE_LEVEL, TILE_BUCKETS, tilePeriods } from "./protocol.js";

const BUCKET_PERIODS = bucketPeriods(OUTLINE_LEVEL);
/** A step of the reading is short enough that a request never waits long behind one. */
const STEP_BUCKETS = 256;
const STEP_PERIODS = STEP_BUCKETS * BUCKET_PERIODS;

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
  private readonly isRead: boolean[];
  private stepsRead = 0;
  private nextStep = 0;

  constructor(private readonly card: Card) {
    const buckets = Math.ceil(card.periods / BUCKET_PERIODS);
    this.leads = card.leads.map(() => new Float32Array(2 * buckets).fill(Number.NaN));
    this.isRead = new Array(Math.ceil(buckets / STEP_BUCKETS)).fill(false);
  }

  /** How much of the card has been read, from 0 to 1. */
  get share(): number {
    return this.stepsRead < this.isRead.length ? this.stepsRead / this.isRead.length : 1;
  }

  /** Reads a few more minutes of the card, going on from the tile that was last asked for. */
  step(): void {
    const ahead = this.isRead.indexOf(false, this.nextStep);
    this.nextStep = ahead < 0 ? this.isRead.indexOf(false) : ahead;
    this.isRead[this.nextStep] = true;
    this.stepsRead++;
    const first = this.nextStep * STEP_PERIODS;
    const record = this.card.readRecord(first, Math.min(STEP_PERIODS, this.card.periods - first));
    for (const [lead, counts] of record.entries())
      this.leads[lead].set(
        extremes(toMillivolts(counts), BUCKET_PERIODS),
        2 * this.nextStep * STEP_BUCKETS,
      );
  }

  /** Each lead's extremes in a tile, missing where the card is not read yet. */
  tile(level: number, index: number): Float32Array[] {
    this.nextStep = (index * tilePeriods(level)) / STEP_PERIODS;
    const size = 2 * bucketPeriods(level - OUTLINE_LEVEL);
    const length = size * TILE_BUCKETS;
    return this.leads.map((pairs) =>
      extremes(pairs.subarray(index * length, (index + 1) * length), size),
    );
  }
}
