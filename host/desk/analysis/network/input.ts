// What the network is given: each lead without its baseline and the recorder's pulses, scaled to the
// size of its own beats. Training calls this too. It uses only arithmetic that IEEE 754 fixes.

import { MISSING, SLOW_COUNTS_PER_MV, SLOW_RATE_HZ } from "../../../../assembly/contract/signal.js";
import { clamp } from "../../../base/numbers.js";
import { quantileOf } from "../../../base/statistics.js";
import type { Pulse } from "../../../card/pulses.js";
import { type PulseSize, reachOfPulse } from "../pulse-bridge.js";
import { FRACTION_BITS, FRAME_PERIODS, INPUT_CHANNELS } from "./layers.js";

export type ErasedPulse = PulseSize & Pick<Pulse, "seconds">;

const ONE = 1 << FRACTION_BITS.signal;
/** A lead has its samples, and then its size. */
export const LEAD_CHANNELS = FRAME_PERIODS + 1;
const ERASED_CHANNEL = INPUT_CHANNELS - 1;
/** Two moving averages with this reach leave the baseline: all below about 0.5 Hz. */
const BASELINE_FRAMES = 28;
/** A lead's size is a quantile of the peaks of the nine seconds around, most of which hold a beat. */
const SIZE = { blockFrames: 64, reachBlocks: 4, share: 0.7, leastMv: 0.15, mostMv: 16 };
/** A beat of the usual size comes to this, before larger swings are compressed. */
const GAIN = 3;

function erase(counts: Int16Array, from: number, to: number): void {
  const [first, last] = [counts[from], counts[to]];
  if (first === MISSING || last === MISSING) return;
  for (let at = from + 1; at < to; at++)
    counts[at] = first + ((last - first) * (at - from)) / (to - from);
}

/** The mean of each frame, or `NaN` if it lacks a sample. */
function meansOf(counts: Int16Array, frames: number): Float32Array {
  const means = new Float32Array(frames);
  for (let frame = 0, at = 0; frame < frames; frame++, at += FRAME_PERIODS) {
    const [a, b, c, d] = [counts[at], counts[at + 1], counts[at + 2], counts[at + 3]];
    const isWhole = a !== MISSING && b !== MISSING && c !== MISSING && d !== MISSING;
    means[frame] = isWhole ? (a + b + c + d) / FRAME_PERIODS : Number.NaN;
  }
  return means;
}

/** Of the values that are there. */
function movingAverage(values: Float32Array, reach: number): Float32Array {
  const averages = new Float32Array(values.length);
  for (let at = -reach, sum = 0, count = 0; at < values.length; at++) {
    if (at + reach < values.length && !Number.isNaN(values[at + reach])) {
      sum += values[at + reach];
      count++;
    }
    if (at > reach && !Number.isNaN(values[at - reach - 1])) {
      sum -= values[at - reach - 1];
      count--;
    }
    if (at >= 0) averages[at] = Number.isNaN(values[at]) ? Number.NaN : sum / count;
  }
  return averages;
}

/** In counts, for each block. */
function sizesOf(means: Float32Array, baseline: Float32Array): Float32Array {
  const { blockFrames, reachBlocks, share, leastMv, mostMv } = SIZE;
  const peaks = new Float32Array(Math.ceil(means.length / blockFrames)).map((_, block) => {
    let peak = -1;
    const end = Math.min((block + 1) * blockFrames, means.length);
    for (let at = block * blockFrames; at < end; at++) {
      const swing = Math.abs(means[at] - baseline[at]);
      if (swing > peak) peak = swing;
    }
    return peak;
  });
  return peaks.map((_, block) => {
    const near = peaks.subarray(Math.max(block - reachBlocks, 0), block + reachBlocks + 1);
    const mv =
      quantileOf(
        near.filter((peak) => peak >= 0),
        share,
      ) / SLOW_COUNTS_PER_MV || 0;
    return SLOW_COUNTS_PER_MV * clamp(mv, leastMv, mostMv);
  });
}

function writeLead(counts: Int16Array, input: Int16Array, channel: number): void {
  const frames = input.length / INPUT_CHANNELS;
  const means = meansOf(counts, frames);
  const baseline = movingAverage(movingAverage(means, BASELINE_FRAMES), BASELINE_FRAMES);
  const sizes = sizesOf(means, baseline);
  for (let frame = 0; frame < frames; frame++) {
    if (Number.isNaN(means[frame])) continue;
    const place = Math.max((frame + 0.5) / SIZE.blockFrames - 0.5, 0);
    const block = Math.floor(place);
    const next = sizes[Math.min(block + 1, sizes.length - 1)];
    const size = sizes[block] + (place - block) * (next - sizes[block]);
    const slope = (frame > 0 && (baseline[frame] - baseline[frame - 1]) / FRAME_PERIODS) || 0;
    const row = frame * INPUT_CHANNELS + channel;
    const gain = GAIN / size;
    for (let at = 0; at < FRAME_PERIODS; at++) {
      const level = baseline[frame] + (at - (FRAME_PERIODS - 1) / 2) * slope;
      const value = gain * (counts[frame * FRAME_PERIODS + at] - level);
      input[row + at] = (ONE * value) / Math.sqrt(1 + Math.abs(value));
    }
    input[row + FRAME_PERIODS] = ONE * Math.sqrt(size / SLOW_COUNTS_PER_MV);
  }
}

/**
 * `leads` are a whole number of frames from `firstPeriod` on, and the pulses are erased from them. A
 * lead that is absent or missing is all zeros, its size too.
 */
export function inputOf(
  leads: readonly Int16Array[],
  pulses: readonly ErasedPulse[],
  firstPeriod = 0,
): Int16Array {
  const periods = leads[0].length;
  const input = new Int16Array((periods / FRAME_PERIODS) * INPUT_CHANNELS);
  for (const pulse of pulses) {
    const place = Math.round(pulse.seconds * SLOW_RATE_HZ) - firstPeriod;
    const [from, to] = reachOfPulse(place, pulse).map((at) => clamp(at, 0, periods - 1));
    for (const counts of leads) erase(counts, from, to);
    for (let at = from + 1; at < to; at++)
      input[Math.floor(at / FRAME_PERIODS) * INPUT_CHANNELS + ERASED_CHANNEL] +=
        ONE / FRAME_PERIODS;
  }
  for (const [lead, counts] of leads.entries()) writeLead(counts, input, lead * LEAD_CHANNELS);
  return input;
}
