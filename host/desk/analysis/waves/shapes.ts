// Gathers the families of every strip into the shapes of the whole recording.

import { SLOW_RATE_HZ } from "../../../../assembly/contract/signal.js";
import { clamp } from "../../../base/numbers.js";
import { periodsOf, secondsOf } from "../../../card/notes.js";
import { type Family, matchQrs, qrsAt, SAME_SHAPE } from "./families.js";
import { plainMean } from "./mean-beat.js";
import type { Leads } from "./samples.js";
import type { Strip } from "./strip.js";
import type { Waveform } from "./waves.js";

/** As many as a reader will look through. Past that, the rarest joins its nearest. */
const MAX_SHAPES = 24;
const BEFORE = periodsOf(320);
const LENGTH = BEFORE + periodsOf(520);

interface Shape {
  beats: number;
  /** For each of the card's leads: the mean beat, and how many beats it is the mean of. */
  readonly mean: Leads;
  readonly counts: number[];
  /** The families in it, by the order in which they were added. */
  readonly families: number[];
}

/** Compares the leads that both have. */
function compare(known: Shape, other: Shape): { slip: number; distance: number } {
  const shared = (_: unknown, lead: number): boolean => known.counts[lead] * other.counts[lead] > 0;
  if (!known.mean.some(shared)) return { slip: 0, distance: 2 };
  const qrs = qrsAt(known.mean.filter(shared), BEFORE);
  const { place, distance } = matchQrs(qrs, other.mean.filter(shared), BEFORE);
  return { slip: place - BEFORE, distance };
}

export class Shapes {
  private readonly shapes: Shape[] = [];
  private families = 0;

  constructor(private readonly leadCount: number) {}

  /** `level` is the strip without its baseline. Returns the family's serial number, from 1. */
  add({ places }: Family, level: Leads, { leadNumbers }: Strip): number {
    const mean = Array.from(
      { length: this.leadCount },
      (): Float32Array => new Float32Array(LENGTH),
    );
    for (const [lead, samples] of level.entries())
      mean[leadNumbers[lead]] = plainMean(samples, places, BEFORE, LENGTH);
    const counts = mean.map((_, lead) => (leadNumbers.includes(lead) ? places.length : 0));
    const shape = { beats: places.length, mean, counts, families: [++this.families] };
    if (!this.join(shape, SAME_SHAPE)) this.shapes.push(shape);
    this.shapes.sort((a, b) => b.beats - a.beats);
    for (const rarest of this.shapes.splice(MAX_SHAPES)) this.join(rarest, Infinity);
    return this.families;
  }

  /** The shapes from the commonest on, and each family's shape number by its serial number. */
  finish(): { waveforms: Waveform[]; numbers: Uint8Array } {
    const numbers = new Uint8Array(this.families + 1);
    for (const [at, { families }] of this.shapes.entries())
      for (const family of families) numbers[family] = at + 1;
    const frame = { rateHz: SLOW_RATE_HZ, startSeconds: -secondsOf(BEFORE) };
    return { waveforms: this.shapes.map(({ mean }) => ({ ...frame, leads: mean })), numbers };
  }

  /** Adds `shape` to the commonest that is the same, or else to the nearest within `limit`. */
  private join(shape: Shape, limit: number): boolean {
    let nearest = { known: this.shapes[0], slip: 0, distance: Infinity };
    for (const known of this.shapes) {
      const match = compare(known, shape);
      if (match.distance < nearest.distance) nearest = { known, ...match };
      if (match.distance < SAME_SHAPE) break;
    }
    const { known, slip, distance } = nearest;
    if (distance >= limit) return false;
    known.beats += shape.beats;
    for (const family of shape.families) known.families.push(family);
    for (const [lead, samples] of shape.mean.entries()) {
      known.counts[lead] += shape.counts[lead];
      const weight = shape.counts[lead] / (known.counts[lead] || 1);
      const mean = known.mean[lead];
      for (let at = 0; at < LENGTH; at++)
        mean[at] += weight * (samples[clamp(at + slip, 0, LENGTH - 1)] - mean[at]);
    }
    return true;
  }
}
