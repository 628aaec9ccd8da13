// The mean beat of each of the whole record's families.

import { SLOW_RATE_HZ } from "../../../../assembly/contract/signal.js";
import { periodsOf, secondsOf } from "../../../card/notes.js";
import type { Families } from "../families/shapes/families.js";
import type { Leads } from "./samples.js";
import type { Strip } from "./strip.js";
import type { Waveform } from "./waves.js";

const BEFORE = periodsOf(320);
const LENGTH = BEFORE + periodsOf(520);
/** Once a family has this many in its mean, only so many of each strip's beats are added. */
const ENOUGH = { beats: 256, aStrip: 4 };

export type Kinship = Pick<Families, "numbers" | "shiftSeconds">;

export interface Shape {
  beats: number;
  /** The sum of its beats' shifts, in samples. */
  shifts: number;
  /** For each of the card's leads: the mean beat, and how many beats it is the mean of. */
  readonly mean: Leads;
  readonly counts: number[];
}

export class Shapes {
  readonly shapes: Shape[] = [];

  /** Without `families`, all beats are of one. */
  constructor(
    private readonly leadCount: number,
    private readonly families?: Kinship,
  ) {}

  /** `level` is the strip without its baseline. Returns the beat's family. */
  add(beat: number, level: Leads, strip: Strip): number {
    const index = strip.firstBeat + beat;
    const number = this.families?.numbers[index] || 1;
    const shape = this.shapeOf(number);
    if (shape.beats >= ENOUGH.beats && beat - strip.ownFrom >= ENOUGH.aStrip) return number;
    const shift = Math.round((this.families?.shiftSeconds[index] ?? 0) * SLOW_RATE_HZ);
    const start = strip.peaks[beat] + shift - BEFORE;
    shape.beats++;
    shape.shifts += shift;
    for (const [lead, own] of strip.leadNumbers.entries()) {
      const [mean, samples, share] = [shape.mean[own], level[lead], 1 / ++shape.counts[own]];
      for (let at = 0; at < LENGTH; at++) mean[at] += share * (samples[start + at] - mean[at]);
    }
    return number;
  }

  /** Adds the shapes of another part of the record. */
  merge(others: readonly Shape[]): void {
    for (const [index, other] of others.entries()) {
      const shape = this.shapeOf(index + 1);
      shape.beats += other.beats;
      shape.shifts += other.shifts;
      for (const [lead, mean] of shape.mean.entries()) {
        shape.counts[lead] += other.counts[lead];
        const share = other.counts[lead] / (shape.counts[lead] || 1);
        for (let at = 0; at < LENGTH; at++) mean[at] += share * (other.mean[lead][at] - mean[at]);
      }
    }
  }

  private shapeOf(number: number): Shape {
    while (this.shapes.length < number) {
      const mean = Array.from({ length: this.leadCount }, () => new Float32Array(LENGTH));
      this.shapes.push({ beats: 0, shifts: 0, mean, counts: mean.map(() => 0) });
    }
    return this.shapes[number - 1];
  }

  /** From family 1 on. */
  finish(): Waveform[] {
    return this.shapes.map(({ beats, shifts, mean }) => ({
      rateHz: SLOW_RATE_HZ,
      startSeconds: secondsOf(Math.round(shifts / (beats || 1)) - BEFORE),
      leads: mean,
    }));
  }
}
