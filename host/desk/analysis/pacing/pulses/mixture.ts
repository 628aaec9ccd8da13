// Expectation-maximisation on a histogram of the pace channel: noise, and pulses as rare outliers.

import { clamp } from "../../../../base/numbers.js";

/** Levels below this have a bin each; above it there are four bins to an octave. */
const EXACT_LEVELS = 32;
export const BINS = EXACT_LEVELS + 4 * 16;

/** Three pulses a beat at 200 a minute, each across two periods, fill less than this share. */
const MAX_PULSE_SHARE = 0.08;
/** A window without pulses must still be able to find one. */
const MIN_PULSE_SHARE = 1e-4;
/** Rounding to whole counts spreads any level by this variance. */
const ROUNDING_VARIANCE = 1 / 12;
/** One window may hold atrial and ventricular pulses, so their logarithms spread at least so. */
const MIN_LOG_VARIANCE = 1;
const MAX_STEPS = 20;
const SETTLED = 1e-3;

export function binOf(level: number): number {
  if (level < EXACT_LEVELS) return level;
  const octave = 31 - Math.clz32(level);
  return Math.min(EXACT_LEVELS + 4 * (octave - 5) + ((level >> (octave - 2)) & 3), BINS - 1);
}

/** The middle of each bin. The channel is truncated, so a level stands for up to one more. */
const LEVELS = Float64Array.from({ length: BINS }, (_, bin) => {
  const past = bin - EXACT_LEVELS;
  return past < 0 ? bin + 0.5 : (4.5 + (past & 3)) * 2 ** (3 + (past >> 2));
});
const LOGS = LEVELS.map(Math.log);

/** The level below which `share` of the histogram lies, interpolated within its bin. */
export function levelAt(counts: Int32Array, share: number): number {
  let left = share * counts.reduce((sum, count) => sum + count, 0);
  for (let bin = 0; bin < BINS - 1; bin++) {
    if (left < counts[bin])
      return LEVELS[bin] + (left / counts[bin] - 0.5) * (LEVELS[bin + 1] - LEVELS[bin]);
    left -= counts[bin];
  }
  return 0;
}

export interface Separation {
  readonly noiseLevel: number;
  /** From here up, a level is more likely a pulse than noise. */
  readonly threshold: number;
}

function density(value: number, mean: number, variance: number): number {
  return Math.exp((-(value - mean) * (value - mean)) / (2 * variance)) / Math.sqrt(variance);
}

/** Noise is normal in the level, and pulses are normal in its logarithm. */
export function separate(counts: Int32Array): Separation {
  let mean = levelAt(counts, 0.5);
  let variance = (levelAt(counts, 0.84) - mean) ** 2 + ROUNDING_VARIANCE;
  let logMean = Math.log(10 * mean + 1);
  let logVariance = 4 * MIN_LOG_VARIANCE;
  let share = MAX_PULSE_SHARE / 10;
  const chanceOfPulse = (bin: number): number => {
    if (LEVELS[bin] <= mean) return 0;
    const pulse = (share * density(LOGS[bin], logMean, logVariance)) / LEVELS[bin];
    const noise = (1 - share) * density(LEVELS[bin], mean, variance);
    return noise === 0 ? 1 : pulse / (pulse + noise);
  };

  for (let step = 0; step < MAX_STEPS; step++) {
    let noises = 0;
    let sum = 0;
    let squares = 0;
    let pulses = 0;
    let logSum = 0;
    let logSquares = 0;
    for (let bin = 0; bin < BINS; bin++) {
      if (counts[bin] === 0) continue;
      const asPulse = counts[bin] * chanceOfPulse(bin);
      const asNoise = counts[bin] - asPulse;
      noises += asNoise;
      sum += asNoise * LEVELS[bin];
      squares += asNoise * LEVELS[bin] ** 2;
      pulses += asPulse;
      logSum += asPulse * LOGS[bin];
      logSquares += asPulse * LOGS[bin] ** 2;
    }
    if (noises === 0) break;
    const before = variance;
    mean = sum / noises;
    variance = Math.max(squares / noises - mean * mean, ROUNDING_VARIANCE);
    share = clamp(pulses / (pulses + noises), MIN_PULSE_SHARE, MAX_PULSE_SHARE);
    if (pulses >= 1) {
      logMean = logSum / pulses;
      logVariance = Math.max(logSquares / pulses - logMean * logMean, MIN_LOG_VARIANCE);
    }
    if (Math.abs(variance - before) < SETTLED * before) break;
  }
  const first = LEVELS.findIndex((_, bin) => chanceOfPulse(bin) > 0.5);
  return { noiseLevel: mean, threshold: first < 0 ? Infinity : Math.floor(LEVELS[first]) };
}
