// What a recording at 250 Hz to 1 kHz keeps of a ventricular pulse: a kink that is sharper than
// anything in the QRS, with stillness before it and a broad wave after. A conducted beat has its
// sharpest point at its peak, and is over within 60 ms of it.

import { MISSING, SLOW_COUNTS_PER_MV } from "../../../../../assembly/contract/signal.js";
import { greatest } from "../../../../base/lists.js";
import { extentOf } from "../../../../base/numbers.js";
import { median, quantileOf } from "../../../../base/statistics.js";

/** A cut is this many periods of each lead, with the beat's stamp in the middle. */
export const CUT_PERIODS = 160;
export const STAMP = CUT_PERIODS / 2;
export type Cut = readonly Int16Array[];

// In periods from the stamp, which may be at the spike itself or at the QRS's late peak.
const SEARCHED = [-50, 9];
const WHOLE_QRS = [-30, 35];
// In periods from the spike, which spoils three to either side.
const BEFORE = [-14, -3];
const AFTER = [4, 40];
const RINGING = 3;
/** What follows a ventricular spike is at least this share of the QRS, which rules out its end. */
const MIN_WAVE_SHARE = 0.3;
const SMOOTHING = [1, 4, 6, 4, 1].map((weight) => weight / 16);
/** Keep the ratios sane in a signal with no noise. */
const FLOOR_MV = { kink: 0.004, swing: 0.01 };

export interface Spike {
  /** Its place in the cut. */
  readonly at: number;
  /** The second difference there, in mV, and its ratio to the usual one and to the QRS's largest. */
  readonly kinkMv: number;
  readonly overNoise: number;
  readonly overQrs: number;
  /** How many times more the signal swings after it than before. */
  readonly opening: number;
  /** From it to the middle of the slopes that follow. */
  readonly latencyPeriods: number;
}

/** The second difference over all leads, in mV. */
export function kinkAt(cut: Cut, at: number): number {
  let squares = 0;
  for (const lead of cut) {
    const isWhole = lead[at - 1] !== MISSING && lead[at] !== MISSING && lead[at + 1] !== MISSING;
    if (isWhole) squares += (lead[at - 1] - 2 * lead[at] + lead[at + 1]) ** 2;
  }
  return Math.sqrt(squares) / SLOW_COUNTS_PER_MV || 0;
}

/** The cuts' smoothed mean, in mV. */
export function meanOf(cuts: readonly Cut[]): Float64Array[] {
  return cuts[0].map((_, lead) => {
    const whole = cuts.map((cut) => cut[lead]).filter((samples) => !samples.includes(MISSING));
    const mean = new Float64Array(CUT_PERIODS);
    for (const samples of whole) {
      for (let at = 2; at < CUT_PERIODS - 2; at++)
        for (let tap = 0; tap < SMOOTHING.length; tap++)
          mean[at] += SMOOTHING[tap] * samples[at + tap - 2];
    }
    return mean.map((sum) => sum / (whole.length * SLOW_COUNTS_PER_MV) || 0);
  });
}

function swing(mean: readonly Float64Array[], at: number, [from, to]: number[]): number {
  const ranges = mean.map((lead) => extentOf(lead.subarray(at + from, at + to)));
  return Math.hypot(...ranges.map(([least, most]) => most - least));
}

export function openingAt(mean: readonly Float64Array[], at: number): number {
  return swing(mean, at, AFTER) / (swing(mean, at, BEFORE) + FLOOR_MV.swing);
}

function latencyAt(mean: readonly Float64Array[], at: number): number {
  let energy = 0;
  let moment = 0;
  for (const lead of mean) {
    for (let lag = AFTER[0]; lag < AFTER[1] + 5; lag++) {
      const slope = (lead[at + lag + 1] - lead[at + lag]) ** 2;
      energy += slope;
      moment += slope * lag;
    }
  }
  return moment / energy;
}

/** The likeliest place of a spike in beats of one shape, however unlike a spike it is. */
export function spikeOf(cuts: readonly Cut[]): Spike | undefined {
  const kinks = Float64Array.from({ length: CUT_PERIODS }, (_, at) =>
    // Of two beats, the lesser: one artefact is no spike.
    quantileOf(
      cuts.map((cut) => kinkAt(cut, at)),
      0.49,
    ),
  );
  const mean = meanOf(cuts);
  const noise = median(kinks) + FLOOR_MV.kink;
  const leastWave = MIN_WAVE_SHARE * swing(mean, STAMP, WHOLE_QRS);
  const spikes: Spike[] = [];
  for (let at = STAMP + SEARCHED[0]; at < STAMP + SEARCHED[1]; at++) {
    const kinkMv = kinks[at];
    if (kinkMv < Math.max(...kinks.subarray(at - RINGING, at + RINGING + 1))) continue;
    if (!(swing(mean, at, AFTER) > leastWave)) continue;
    spikes.push({
      at,
      kinkMv,
      overNoise: kinkMv / noise,
      overQrs: kinkMv / Math.max(...kinks.subarray(at + 2 * RINGING, at + AFTER[1])),
      opening: openingAt(mean, at),
      latencyPeriods: latencyAt(mean, at),
    });
  }
  return greatest(spikes, ({ overQrs }) => overQrs) ?? undefined;
}
