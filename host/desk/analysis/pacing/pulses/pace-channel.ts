// Finds the spikes of the stored pace channel, in windows as long as its noise stays the same.

import { PACE_COUNTS_PER_MV, SLOW_RATE_HZ } from "../../../../../assembly/contract/signal.js";
import { firstIndex } from "../../../../base/search.js";
import type { Card } from "../../../../card/card.js";
import { secondsOf } from "../../../../card/notes.js";
import type { Pulse } from "../../../../card/pulses.js";
import { alone, itemsNear, type Share } from "../../sharing.js";
import { arePulsesTrusted } from "../trust.js";
import { BINS, binOf, levelAt, separate } from "./mixture.js";

/** The shortest window, 2 s, holds a pulse at any rate. The longest is 16 of them. */
const PIECE_PERIODS = 2 * SLOW_RATE_HZ;
const STRETCH_PERIODS = 16 * PIECE_PERIODS;
/** About an hour is worth a message to another thread. */
const BATCH_PERIODS = 128 * STRETCH_PERIODS;
/** A window ends where the noise's upper quartile changes by this factor. */
const NOISE_CHANGE = 1.4;
/** The channel is a maximum, whose tail is longer than a normal one's, so a spike must also be
 * this many times the noise's mean. */
const MIN_CONTRAST = 2.5;
/** A slow recording has nothing of its own in that band but spikes, so the noise is the converter's. */
const MIN_SLOW_CONTRAST = 1.9;
/** A pulse's two edges, and what sampling made of them, reach this many periods from its peak. */
const SPREAD_PERIODS = 2;
/** Within 200 ms a pulse has at most two fellows; ventilation pulses and muscle have more. */
const CROWD = { periods: 50, fellows: 2 };

/** The middle of a period, less the delay of the pace channel's filter. */
const SPIKE_OFFSET_SECONDS = 0.0014;

export interface Spike {
  readonly period: number;
  readonly seconds: number;
  readonly level: number;
}

export interface PaceChannelReading {
  /** Those that stand alone and are not among the recorder's pulses. */
  readonly spikes: Spike[];
  /** For each of the recorder's pulses, 1 if the channel shows only noise there. */
  readonly isDoubted: Uint8Array;
  noiseMvAt(seconds: number): number;
}

function histogramOf(levels: Int32Array, from: number, to: number): Int32Array {
  const counts = new Int32Array(BINS);
  for (let at = from; at < to; at++) if (levels[at] >= 0) counts[binOf(levels[at])]++;
  return counts;
}

/** Cuts `from` to `to` into windows, and gives each with its histogram. */
function* windowsOf(
  levels: Int32Array,
  from: number,
  to: number,
): Generator<[start: number, end: number, counts: Int32Array]> {
  let start = from;
  let counts = histogramOf(levels, from, Math.min(from + PIECE_PERIODS, to));
  let quartile = levelAt(counts, 0.75);
  for (let at = from + PIECE_PERIODS; at < to; at += PIECE_PERIODS) {
    const piece = histogramOf(levels, at, Math.min(at + PIECE_PERIODS, to));
    const own = levelAt(piece, 0.75);
    if (own <= quartile * NOISE_CHANGE && quartile <= own * NOISE_CHANGE) {
      for (let bin = 0; bin < BINS; bin++) counts[bin] += piece[bin];
      continue;
    }
    yield [start, at, counts];
    [start, counts, quartile] = [at, piece, own];
  }
  yield [start, to, counts];
}

function largestNear(levels: Int32Array, at: number): number {
  let largest = -1;
  for (let near = at - SPREAD_PERIODS; near <= at + SPREAD_PERIODS; near++)
    largest = Math.max(largest, levels[near]);
  return largest;
}

function isCrowded(levels: Int32Array, at: number, least: number): boolean {
  let peaks = 0;
  for (let near = at - CROWD.periods; near <= at + CROWD.periods; near++) {
    if (levels[near] < least) continue;
    peaks++;
    near += SPREAD_PERIODS;
  }
  return peaks > 1 + CROWD.fellows;
}

interface Piece {
  readonly firstPeriod: number;
  readonly endPeriod: number;
  readonly contrast: number;
  /** The periods of the pulses in it and near it. */
  readonly pulses: Int32Array;
}

/** `isDoubted` is of the piece's own pulses. */
export function readPacePiece(
  card: Pick<Card, "holds" | "readPace">,
  { firstPeriod, endPeriod, contrast, pulses }: Piece,
): { spikes: Spike[]; isDoubted: Uint8Array; noiseMv: Float32Array } {
  const spikes: Spike[] = [];
  const isDoubted = new Uint8Array(pulses.length);
  const noiseMv = new Float32Array(Math.ceil((endPeriod - firstPeriod) / PIECE_PERIODS));
  const margin = CROWD.periods + SPREAD_PERIODS;
  const periodOf = (index: number): number => (index < pulses.length ? pulses[index] : Infinity);
  const firstOwn = firstIndex(pulses.length, (at) => pulses[at] >= firstPeriod);
  let checked = firstOwn;
  let nearest = 0;
  for (let first = firstPeriod; first < endPeriod; first += STRETCH_PERIODS) {
    const length = Math.min(STRETCH_PERIODS, endPeriod - first);
    if (!card.holds(first, length) && periodOf(checked) >= first + length) continue;
    const levels = card.readPace(first - margin, length + 2 * margin);
    const shift = first - margin;
    for (const [start, end, counts] of windowsOf(levels, margin, margin + length)) {
      const { noiseLevel, threshold } = separate(counts);
      const [firstPiece, endPiece] = [start, end].map(
        (at) => (at + shift - firstPeriod) / PIECE_PERIODS,
      );
      noiseMv.fill(noiseLevel / PACE_COUNTS_PER_MV, firstPiece, Math.ceil(endPiece));
      for (; periodOf(checked) < end + shift; checked++) {
        const level = largestNear(levels, periodOf(checked) - shift);
        isDoubted[checked] = Number(level >= 0 && level < threshold);
      }
      const least = Math.max(threshold, contrast * noiseLevel - 0.5);
      // The channel is coarse. In a slow recording, one step under the least spike may be the noise
      // itself; in a fast one, that is where the rest of a ventilation train lies.
      const leastFellow =
        contrast === MIN_CONTRAST ? least - 1 : Math.max(least - 1, contrast * noiseLevel - 0.5);
      for (let at = start; at < end; at++) {
        const level = levels[at];
        if (level < least || level <= levels[at - 1] || level < largestNear(levels, at)) continue;
        const period = at + shift;
        while (periodOf(nearest) < period - 2 * SPREAD_PERIODS) nearest++;
        const isKnown = periodOf(nearest) <= period + SPREAD_PERIODS;
        if (!isKnown && !isCrowded(levels, at, Math.max(level / 2, leastFellow)))
          spikes.push({ period, seconds: period / SLOW_RATE_HZ + SPIKE_OFFSET_SECONDS, level });
        at += SPREAD_PERIODS;
      }
    }
  }
  return { spikes, isDoubted: isDoubted.subarray(firstOwn, checked), noiseMv };
}

function* piecesOf(card: Card, pulses: readonly Pulse[]): Generator<Piece> {
  const contrast = arePulsesTrusted(card) ? MIN_CONTRAST : MIN_SLOW_CONTRAST;
  for (let first = 0; card.hasPaceChannel && first < card.periods; first += BATCH_PERIODS) {
    const endPeriod = Math.min(first + BATCH_PERIODS, card.periods);
    const span = { startSeconds: secondsOf(first), endSeconds: secondsOf(endPeriod) };
    const periods = itemsNear(pulses, span, 1).map((it) => Math.floor(it.seconds * SLOW_RATE_HZ));
    yield { firstPeriod: first, endPeriod, contrast, pulses: Int32Array.from(periods) };
  }
}

export function readPaceChannel(
  card: Card,
  pulses: readonly Pulse[],
  share: Share = alone,
): PaceChannelReading {
  const spikes: Spike[] = [];
  const isDoubted = new Uint8Array(pulses.length);
  const noiseMv = new Float32Array(Math.ceil(card.periods / PIECE_PERIODS));
  let [checked, measured] = [0, 0];
  for (const part of share(readPacePiece, card, piecesOf(card, pulses))) {
    for (const spike of part.spikes) spikes.push(spike);
    isDoubted.set(part.isDoubted, checked);
    noiseMv.set(part.noiseMv, measured);
    checked += part.isDoubted.length;
    measured += part.noiseMv.length;
  }
  return {
    spikes,
    isDoubted,
    noiseMvAt: (seconds) => noiseMv[Math.floor((seconds * SLOW_RATE_HZ) / PIECE_PERIODS)],
  };
}
