// The record in stretches of about half an hour: long enough to know a patient by, and small.

import {
  MISSING,
  SLOW_COUNTS_PER_MV,
  SLOW_RATE_HZ,
} from "../../../../../assembly/contract/signal.js";
import { indexFrom } from "../../../../base/search.js";
import { median } from "../../../../base/statistics.js";
import type { Beat } from "../../../../card/beats.js";
import type { Card } from "../../../../card/card.js";
import type { Span } from "../../../../card/events.js";
import { periodsOf } from "../../../../card/notes.js";
import { bridgePulse } from "../../pulse-bridge.js";
import { meanWithin } from "../columns.js";

export type BeatSource = Pick<
  Card,
  "beats" | "pulses" | "events" | "leads" | "durationSeconds" | "readRecord"
>;

/** An array a lead, in mV. A *place* is an index of these. */
export type Leads = readonly Float32Array[];
/** How much each lead counts. They add up to 1, or to 0 if every lead is off. */
export type Weights = readonly number[];

const LONGEST_SECONDS = 2000;
/** Its neighbours' beats are read too, so that a stretch's edge is no edge to the rhythm. */
const MARGIN_SECONDS = 30;
/** The nearest sample is held for longer than any measure reaches. */
const PADDING = periodsOf(1000);
/** Noise is the median power of the blocks about a cell, most of which hold no QRS. */
const BLOCK = periodsOf(96);
const CELL_BLOCKS = 8;
const CELL = BLOCK * CELL_BLOCKS;
const BAND_LAG = periodsOf(32);
/** In mV²: the converter's step. */
const LEAST_NOISE = 0.004 ** 2;
/** Even without noise, beats of one origin differ by this share of their own and the leads' power. */
const VARIATION = { own: 0.0015, shared: 0.0003 };

/** The signal from 8 to 20 Hz, where a QRS stands out best. */
export function bandAt(x: Float32Array, place: number): number {
  return x[place] - (x[place - BAND_LAG] + x[place + BAND_LAG]) / 2;
}

/** Only those that have beats: a card may hold a gap of weeks. */
export function stretchSpans(durationSeconds: number, beats: readonly Beat[]): Span[] {
  const count = Math.ceil(durationSeconds / LONGEST_SECONDS);
  // Just behind a beat, where neither side can find another.
  const edgeOf = (part: number): number => {
    const even = (part * durationSeconds) / count;
    const beat = beats[indexFrom(beats, even)]?.seconds ?? Infinity;
    return part > 0 && beat - even < 2 ? beat + 0.1 : even;
  };
  return Array.from({ length: count }, (_, part) => ({
    startSeconds: edgeOf(part),
    endSeconds: edgeOf(part + 1),
  })).filter((span) => beats[indexFrom(beats, span.startSeconds)]?.seconds < span.endSeconds);
}

/** Fills in what is missing, and says which blocks had any of that. */
function holdMissing(counts: Int16Array): Uint8Array {
  const isMissing = new Uint8Array(Math.ceil(counts.length / BLOCK));
  let held = counts.find((count) => count !== MISSING) ?? 0;
  for (let at = counts.indexOf(MISSING); at >= 0; at = counts.indexOf(MISSING, at + 1)) {
    if (at > 0) held = counts[at - 1];
    counts[at] = held;
    isMissing[Math.floor(at / BLOCK)] = 1;
  }
  return isMissing;
}

/** Moving averages of 20 and 16 ms: deaf to mains, and alike whatever device made the record. */
function lowPass(counts: Int16Array): Float32Array {
  const mv = new Float32Array(counts.length);
  const scale = 1 / (20 * SLOW_COUNTS_PER_MV);
  let a = 5 * counts[0];
  let b = 5 * counts[0];
  let c = 5 * counts[0];
  let five = counts[0] + counts[1] + counts[2] + counts[3] + counts[4];
  for (let at = 1; at < counts.length - 5; at++) {
    five += counts[at + 4] - counts[at - 1];
    mv[at] = scale * (five + a + b + c);
    c = b;
    b = a;
    a = five;
  }
  return mv;
}

/** For each cell, in mV², or `Infinity` where the lead is off. */
function noiseOf(x: Float32Array, isMissing: Uint8Array): Float32Array {
  const powers = new Float32Array(isMissing.length).fill(Number.NaN);
  for (let block = 1; block < powers.length - 2; block++) {
    if (isMissing[block]) continue;
    let sum = 0;
    for (let at = block * BLOCK; at < (block + 1) * BLOCK; at += 4) sum += bandAt(x, at) ** 2;
    powers[block] = (4 * sum) / BLOCK;
  }
  return new Float32Array(Math.ceil(x.length / CELL)).map((_, cell) => {
    const first = cell * CELL_BLOCKS;
    if (Number.isNaN(meanWithin(powers, first, first + CELL_BLOCKS))) return Infinity;
    const to = Math.min(first + 1.5 * CELL_BLOCKS, powers.length);
    return median(powers, Math.max(first - CELL_BLOCKS / 2, 0), to) + LEAST_NOISE;
  });
}

function sharesOf(parts: number[]): Weights {
  let sum = 0;
  for (const part of parts) sum += part;
  for (let lead = 0; lead < parts.length; lead++) parts[lead] /= sum || 1;
  return parts;
}

export class Stretch {
  /** As recorded but for pacing pulses, in counts; and smoothed. */
  readonly counts: readonly Int16Array[];
  readonly leads: Leads;
  /** The real samples, margins included, and the card's beats among them. */
  readonly start = PADDING;
  readonly end: number;
  readonly beats: readonly Beat[];
  /** Over the whole stretch. */
  readonly weights: Weights;
  private readonly firstPeriod: number;
  private readonly noises: readonly Float32Array[];
  private readonly cellWeights: readonly Weights[];
  private readonly quietWeights: readonly Weights[];

  constructor(card: BeatSource, own: Span) {
    const from = Math.max(own.startSeconds - MARGIN_SECONDS, 0);
    const to = Math.min(own.endSeconds + MARGIN_SECONDS, card.durationSeconds);
    this.firstPeriod = Math.round(from * SLOW_RATE_HZ) - PADDING;
    this.end = this.placeOf(to);
    this.beats = card.beats.slice(indexFrom(card.beats, from), indexFrom(card.beats, to));
    this.counts = card.readRecord(this.firstPeriod, this.end + PADDING);
    const missing = this.counts.map(holdMissing);
    for (const { type, lead, startSeconds, endSeconds } of card.events) {
      if (type !== "lead-off" || lead === undefined) continue;
      const blockOf = (seconds: number): number => Math.max(this.placeOf(seconds) / BLOCK, 0);
      missing[lead]?.fill(1, blockOf(startSeconds), blockOf(endSeconds));
    }
    for (const pulse of card.pulses.slice(indexFrom(card.pulses, from), indexFrom(card.pulses, to)))
      for (const lead of this.counts) bridgePulse(lead, this.placeOf(pulse.seconds), pulse);
    this.leads = this.counts.map(lowPass);
    this.noises = this.leads.map((x, lead) => noiseOf(x, missing[lead]));

    const powers = this.leads.map((x) => this.beatPowerOf(x));
    const shared = (VARIATION.shared * powers.reduce((a, b) => a + b)) / powers.length;
    this.cellWeights = Array.from(this.noises[0], (_, cell) =>
      sharesOf(
        this.noises.map((noise, lead) => 1 / (noise[cell] + VARIATION.own * powers[lead] + shared)),
      ),
    );
    this.quietWeights = Array.from(this.noises[0], (_, cell) =>
      sharesOf(this.noises.map((noise) => 1 / noise[cell])),
    );
    this.weights = sharesOf(
      powers.map((_, lead) => this.cellWeights.reduce((sum, cell) => sum + cell[lead], 0)),
    );
  }

  placeOf(seconds: number): number {
    return Math.round(seconds * SLOW_RATE_HZ) - this.firstPeriod;
  }

  secondsOf(place: number): number {
    return (place + this.firstPeriod) / SLOW_RATE_HZ;
  }

  /** For a QRS: a noisy lead counts for less, and a small one nearly as much as a large one. */
  weightsAt(place: number): Weights {
    return this.cellWeights[Math.floor(place / CELL)];
  }

  /** For small waves, which only noise hides. */
  quietWeightsAt(place: number): Weights {
    return this.quietWeights[Math.floor(place / CELL)];
  }

  /** The power of the background in the band, in mV². */
  noiseAt(place: number, weights = this.weightsAt(place)): number {
    let sum = 0;
    for (let lead = 0; lead < weights.length; lead++)
      if (weights[lead] > 0) sum += weights[lead] * this.noises[lead][Math.floor(place / CELL)];
    return sum || LEAST_NOISE;
  }

  private beatPowerOf(x: Float32Array): number {
    const peaks: number[] = [];
    for (let at = 0; at < this.beats.length; at += 1 + (this.beats.length >> 7)) {
      const place = this.placeOf(this.beats[at].seconds);
      let peak = 0;
      for (let away = -BAND_LAG; away <= BAND_LAG; away++)
        peak = Math.max(peak, bandAt(x, place + away) ** 2);
      peaks.push(peak);
    }
    return median(peaks) || 0;
  }
}
