// Sums over each 384 ms of a lead. Windows of any length are put together from them.

import type { Bands } from "./excerpt.js";
import { bestFit, type UsualLead } from "./usual.js";

export const BLOCK = 48;
/** Lags are tried for a cycle in steps of two samples, from 64 ms on. */
export const FIRST_LAG = 4;

/** Those up to `Steepest` add up over blocks; of the others a window takes the greatest. */
export enum Sum {
  Level = 0,
  Energy = 1,
  SmoothSteps = 2,
  Steps = 3,
  StepEnergy = 4,
  Sharp = 5,
  Hiss = 6,
  Drift = 7,
  Stuck = 8,
  Cubes = 9,
  /** Samples at which the wave moves at under half its block's mean pace. */
  Resting = 10,
  /** The smooth wave times itself a lag later, for each lag up to 672 ms. */
  Products = 11,
  Steepest = 50,
  Sharpest = Steepest + 1,
  Fit = Steepest + 2,
  SharpFit = Steepest + 3,
}
export const LAGS = Sum.Steepest - Sum.Products;
export const SUMS = Sum.SharpFit + 1;

function sumBlock({ raw, baseline, wave, smooth }: Bands, from: number, sums: Float32Array): void {
  let level = 0;
  let energy = 0;
  let smoothSteps = 0;
  let steps = 0;
  let stepEnergy = 0;
  let sharp = 0;
  let hiss = 0;
  let stuck = 0;
  let cubes = 0;
  let steepest = 0;
  let sharpest = 0;
  for (let at = from; at < from + BLOCK; at++) {
    const value = smooth[at];
    const step = Math.abs(wave[at] - wave[at - 1]);
    const edge = Math.abs(wave[at] - value);
    level += Math.abs(value);
    energy += value * value;
    cubes += value * value * value;
    smoothSteps += Math.abs(value - smooth[at - 1]);
    steps += step;
    stepEnergy += step * step;
    sharp += edge;
    hiss += Math.abs(raw[at] - baseline[at] - wave[at]);
    if (raw[at] === raw[at - 1] && raw[at] === raw[at - 3]) stuck++;
    if (step > steepest) steepest = step;
    if (edge > sharpest) sharpest = edge;
  }
  let resting = 0;
  for (let at = from; at < from + BLOCK; at++)
    if (Math.abs(wave[at] - wave[at - 1]) * 2 * BLOCK < steps) resting++;
  const drift = Math.abs(baseline[from + BLOCK] - baseline[from]);
  sums.set([
    level,
    energy,
    smoothSteps,
    steps,
    stepEnergy,
    sharp,
    hiss,
    drift,
    stuck,
    cubes,
    resting,
  ]);
  sums[Sum.Steepest] = steepest;
  sums[Sum.Sharpest] = sharpest;
  // The smooth wave has nothing above 15 Hz, so every third sample will do.
  for (let lag = FIRST_LAG; lag < FIRST_LAG + LAGS; lag++) {
    let product = 0;
    for (let at = from; at < from + BLOCK; at += 3) product += smooth[at - lag] * smooth[at + lag];
    sums[Sum.Products + lag - FIRST_LAG] = 3 * product;
  }
}

/** `SUMS` numbers for each block. The first and last blocks are only a margin, and have none. */
export function sumBlocks(bands: Bands, usual?: UsualLead): Float32Array {
  const blocks = Math.floor(bands.raw.length / BLOCK);
  const sums = new Float32Array(blocks * SUMS);
  for (let block = 1; block < blocks - 1; block++) {
    const from = block * BLOCK;
    sumBlock(bands, from, sums.subarray(block * SUMS));
    if (!usual) continue;
    sums[block * SUMS + Sum.Fit] = bestFit(bands.steps, from, from + BLOCK, usual.steps);
    sums[block * SUMS + Sum.SharpFit] = bestFit(bands.sharp, from, from + BLOCK, usual.sharp);
  }
  return sums;
}
