// What the models of ventricular rhythms are told about a moment: the signal in a short window and
// in a long one around it, and the recorder's beats there.

import { indexFrom } from "../../../base/search.js";
import type { Beat } from "../../../card/beats.js";
import { BLOCK, FIRST_LAG, LAGS, SUMS, Sum, sumBlocks } from "./blocks.js";
import { type Excerpt, RATE_HZ, timeOf } from "./excerpt.js";
import type { Usual, UsualLead } from "./usual.js";

/** In blocks to either side: windows of 1.5 s, which a run of four beats fills, and of 4.6 s. */
export const REACH = { short: 2, long: 6 };
export const BLOCK_SECONDS = BLOCK / RATE_HZ;

/** Each is measured in every lead, and given as its least and its greatest. */
const OF_A_LEAD = [
  ...["level", "frequency", "sharpness", "hiss", "drift", "stuck", "skew", "resting"],
  ...["spikiness", "steepest", "sharpest", "faintestBlock", "loudestBlock"],
  ...["repetition", "cancellation", "levelOfUsual", "steepnessOfUsual", "bestFit", "meanFit"],
  ...["bestSharpFit", "meanSharpFit"],
];
const OF_A_WINDOW = [
  ...OF_A_LEAD.flatMap((name) => [`least ${name}`, `greatest ${name}`]),
  ...["cycle", "repetition", "liveLeads"],
];
const OF_BEATS = [
  "ventricular",
  "unknown",
  "conducted",
  "racing",
  "alike",
  "width",
  "longestSilence",
];

/** Fibrillation is judged by the signal alone, which is the same whichever firmware made the card. */
export const SIGNAL_FEATURES = Object.keys(REACH).flatMap((window) =>
  OF_A_WINDOW.map((name) => `${window} ${name}`),
);
export const FEATURES = [...SIGNAL_FEATURES, ...OF_BEATS];

/** A lead with under a sixth of the largest one's level has no say. */
const FAINT_SHARE = 1 / 6;
/** No heart repeats itself within 128 ms. */
const FIRST_CYCLE = 8 - FIRST_LAG;
/** A multiple of the cycle repeats as well as the cycle, so each 16 ms of lag costs this much. */
const LAG_COST = 0.008;
/** Above 160 a minute, that a beat is called normal says little. */
const RACING_SECONDS = 0.375;
const TINY = 1e-4;

const totals = new Float64Array(SUMS);
const values = new Float64Array(OF_A_LEAD.length);
const together = new Float64Array(LAGS);

const octaves = (part: number, whole: number): number => Math.log2((part + TINY) / (whole + TINY));

/** The lag, as an index of `Sum.Products`, at which `products` has its best peak; or −1. */
function cycleOf(products: Float64Array, offset: number, energy: number): number {
  let best = -Infinity;
  let cycle = -1;
  for (let lag = FIRST_CYCLE; lag < LAGS - 1; lag++) {
    const product = products[offset + lag];
    if (product < products[offset + lag - 1] || product < products[offset + lag + 1]) continue;
    const merit = product / energy - LAG_COST * lag;
    if (merit <= best) continue;
    best = merit;
    cycle = lag;
  }
  return cycle;
}

function measureLead(sums: Float32Array, from: number, to: number, usual?: UsualLead): void {
  totals.fill(0);
  let faintest = Infinity;
  let loudest = 0;
  let fits = 0;
  let sharpFits = 0;
  for (let at = from * SUMS; at < to * SUMS; at += SUMS) {
    for (let sum = 0; sum < Sum.Steepest; sum++) totals[sum] += sums[at + sum];
    for (let sum = Sum.Steepest; sum < SUMS; sum++)
      totals[sum] = Math.max(totals[sum], sums[at + sum]);
    faintest = Math.min(faintest, sums[at + Sum.SmoothSteps]);
    loudest = Math.max(loudest, sums[at + Sum.SmoothSteps]);
    fits += sums[at + Sum.Fit];
    sharpFits += sums[at + Sum.SharpFit];
  }
  const blocks = to - from;
  const samples = blocks * BLOCK;
  const level = totals[Sum.Level];
  const energy = totals[Sum.Energy] + TINY;
  const steps = totals[Sum.Steps];
  const cycle = cycleOf(totals, Sum.Products, energy);
  let trough = 0;
  for (let lag = 0; lag < LAGS; lag++) trough = Math.min(trough, totals[Sum.Products + lag]);
  let at = 0;
  values[at++] = octaves(level, samples);
  values[at++] = octaves(totals[Sum.SmoothSteps], level);
  values[at++] = octaves(totals[Sum.Sharp], totals[Sum.SmoothSteps]);
  values[at++] = octaves(totals[Sum.Hiss], steps);
  values[at++] = octaves(totals[Sum.Drift] * BLOCK, level);
  values[at++] = totals[Sum.Stuck] / samples;
  values[at++] = (Math.abs(totals[Sum.Cubes]) * Math.sqrt(samples / energy)) / energy;
  values[at++] = totals[Sum.Resting] / samples;
  values[at++] = octaves(totals[Sum.StepEnergy] * samples, steps * steps);
  values[at++] = octaves(totals[Sum.Steepest] * samples, steps);
  values[at++] = octaves(totals[Sum.Sharpest] * samples, totals[Sum.Sharp]);
  values[at++] = octaves(faintest * blocks, totals[Sum.SmoothSteps]);
  values[at++] = octaves(loudest * blocks, totals[Sum.SmoothSteps]);
  values[at++] = cycle < 0 ? 0 : totals[Sum.Products + cycle] / energy;
  values[at++] = -trough / energy;
  values[at++] = usual ? octaves(level / samples, usual.swingMv) : Number.NaN;
  values[at++] = usual ? octaves(totals[Sum.Steepest], usual.steepestMv) : Number.NaN;
  values[at++] = usual ? totals[Sum.Fit] : Number.NaN;
  values[at++] = usual ? fits / blocks : Number.NaN;
  values[at++] = usual ? totals[Sum.SharpFit] : Number.NaN;
  values[at++] = usual ? sharpFits / blocks : Number.NaN;
}

/** Describes the moments of one excerpt. A moment is the edge between two blocks. */
export class Describer {
  private readonly sums: readonly Float32Array[];

  constructor(
    private readonly excerpt: Excerpt,
    private readonly beats: readonly Beat[],
    private readonly usual?: Usual,
  ) {
    this.sums = excerpt.leads.map((bands, lead) => sumBlocks(bands, usual?.[lead]));
  }

  /** Fills in `FEATURES`. The signal ends at the blocks `first` and `end`. */
  describe(block: number, first: number, end: number, features: Float32Array): void {
    let offset = 0;
    for (const reach of [REACH.short, REACH.long]) {
      // At an end of the record the window slides inwards.
      const from = Math.max(Math.min(block - reach, end - 2 * reach), first);
      this.describeWindow(from, Math.min(from + 2 * reach, end), features, offset);
      offset += OF_A_WINDOW.length;
    }
    this.describeBeats(timeOf(this.excerpt, block * BLOCK), features, offset);
  }

  private describeWindow(from: number, to: number, features: Float32Array, offset: number): void {
    const levels = this.sums.map((sums) => {
      let level = 0;
      for (let block = from; block < to; block++) level += sums[block * SUMS + Sum.Level];
      return level;
    });
    const least = Math.max(...levels) * FAINT_SHARE;
    let live = 0;
    together.fill(0);
    for (let lead = 0; lead < levels.length; lead++) {
      if (levels[lead] < least) continue;
      measureLead(this.sums[lead], from, to, this.usual?.[lead]);
      for (let at = 0, place = offset; at < values.length; at++, place += 2) {
        features[place] = live === 0 ? values[at] : Math.min(features[place], values[at]);
        features[place + 1] = live === 0 ? values[at] : Math.max(features[place + 1], values[at]);
      }
      const gain = 1 / (totals[Sum.Energy] + TINY);
      for (let lag = 0; lag < LAGS; lag++) together[lag] += totals[Sum.Products + lag] * gain;
      live++;
    }
    const cycle = cycleOf(together, 0, live);
    const rest = offset + 2 * values.length;
    features[rest] = cycle < 0 ? Number.NaN : (2 * (cycle + FIRST_LAG)) / RATE_HZ;
    features[rest + 1] = cycle < 0 ? 0 : together[cycle] / live;
    features[rest + 2] = live;
  }

  private describeBeats(seconds: number, features: Float32Array, offset: number): void {
    const { beats } = this;
    const [from, to] = [-1, 1].map((side) => seconds + side * REACH.short * BLOCK_SECONDS);
    let ventricular = 0;
    let unknown = 0;
    let conducted = 0;
    let racing = 0;
    let alike = 0;
    let widths = 0;
    let silence = 0;
    let last = from;
    for (let at = indexFrom(beats, from); beats[at]?.seconds < to; at++) {
      const { label, template, widthMs } = beats[at];
      const isRacing = beats[at].seconds - beats[at - 1]?.seconds < RACING_SECONDS;
      if (label === "V") ventricular++;
      else if (label === "Q") unknown++;
      else if (isRacing) racing++;
      else conducted++;
      if ((label === "V" || isRacing) && template === beats[at - 1]?.template) alike++;
      widths += widthMs;
      silence = Math.max(silence, beats[at].seconds - last);
      last = beats[at].seconds;
    }
    const width = widths / (ventricular + unknown + conducted + racing);
    features.set(
      [ventricular, unknown, conducted, racing, alike, width, Math.max(silence, to - last)],
      offset,
    );
  }
}
