// Sydykov's spectral filter: find the lines that are not the heart's, and take out those alone.
//
// He zeroes their bins and transforms back. That is exact only for a line that fits the window a
// whole number of times; any other leaks into every bin. So each line is fitted and subtracted,
// which cuts as narrow a band, holds to the first and last sample, and does not ring round a pulse.

import { bridgeGaps, restoreGaps } from "./gaps.js";
import { LineFit } from "./line-fit.js";
import { type Line, LineFinder } from "./lines.js";
import { movingMean, typicalValue } from "./smoothing.js";
import { fadeIn } from "./windows.js";

const MAX_LINES = 16;
const MIN_SECONDS = 1;
const WEIGHTED_ROUNDS = 2;
/** Below this the ECG itself is too strong for the wide cuts of a short window. */
const MIN_SWEEP_HZ = 30;
const MAX_HALF_WIDTH_HZ = 1;
const MIN_HALVED_SECONDS = 5;
const HALVES_OVERLAP_SECONDS = 1;
const WIDENING = 3;
/** A wider fit must leave less than this share: more than an ECG has in so narrow a band. */
const WORTHWHILE_SHARE = 0.5;
/** Activity is judged over a QRS's length. */
const ACTIVITY_HALF_SECONDS = 0.025;
/** A sample has half weight where the signal is this many times as active as usual. */
const HALF_WEIGHT_ACTIVITY = 3;

interface Attempt {
  readonly fit: LineFit;
  readonly residual: Float64Array;
  readonly roughness: number;
}

/** A QRS or a pulse has energy at every frequency, so the lines are fitted between them. */
function quietness(residual: Float64Array, present: Float64Array, rateHz: number): Float64Array {
  const half = Math.round(ACTIVITY_HALF_SECONDS * rateHz);
  const activity = movingMean(
    movingMean(residual, half).map((slow, at) => Math.abs(residual[at] - slow)),
    half,
  );
  const scale = HALF_WEIGHT_ACTIVITY * typicalValue(activity.filter((_, at) => present[at] > 0));
  return scale > 0
    ? activity.map((level, at) => present[at] / (1 + (level / scale) ** 2))
    : present;
}

/** The energy at about `hz` and above. */
function roughness(samples: Float64Array, hz: number, rateHz: number): number {
  const slow = movingMean(samples, Math.floor(rateHz / hz / 2));
  return slow.reduce((sum, level, at) => sum + (samples[at] - level) ** 2, 0);
}

/**
 * Fits a line to a copy of `samples`. The spectrum shows little of a window's ends, so a line that
 * drifts or is switched on is wider than it looks: the fit is widened for as long as that pays well.
 */
function fitLine(
  line: Line,
  samples: Float64Array,
  present: Float64Array,
  rateHz: number,
): Attempt {
  const attempt = (halfWidthHz: number): Attempt => {
    const fit = new LineFit({ ...line, halfWidthHz }, samples.length, rateHz);
    const residual = samples.slice();
    fit.refine(residual, present);
    fit.refine(residual, present);
    const bridged = bridgeGaps(residual.map((value, at) => (present[at] ? value : Number.NaN)));
    return { fit, residual: bridged, roughness: roughness(bridged, line.hz, rateHz) };
  };
  let best = attempt(line.halfWidthHz);
  for (;;) {
    const wider = attempt(WIDENING * best.fit.line.halfWidthHz);
    if (!(wider.roughness < WORTHWHILE_SHARE * best.roughness)) return best;
    best = wider;
  }
}

/** A line that sweeps far over a window sweeps half as far over each half of it. */
function removeByHalves(
  samples: Float32Array,
  rateHz: number,
  onLine?: (line: Line) => void,
): Float32Array {
  const overlap = Math.round(HALVES_OVERLAP_SECONDS * rateHz);
  const middle = (samples.length - overlap) >> 1;
  const early = removeLines(samples.slice(0, middle + overlap), rateHz, onLine);
  const late = removeLines(samples.slice(middle), rateHz, onLine);
  fadeIn(late, early.subarray(middle));
  const joined = new Float32Array(samples.length);
  joined.set(early);
  joined.set(late, middle);
  return joined;
}

/** Filters one lead's window, of up to about a minute. `onLine` hears of each line removed. */
export function removeLines(
  samples: Float32Array,
  rateHz: number,
  onLine?: (line: Line) => void,
): Float32Array {
  if (samples.length < MIN_SECONDS * rateHz) return samples;
  const present = new Float64Array(samples).map((sample) => (Number.isNaN(sample) ? 0 : 1));
  const finder = new LineFinder(samples.length, rateHz);
  const fits: LineFit[] = [];
  let residual = bridgeGaps(samples);
  while (fits.length < MAX_LINES) {
    const line = finder.strongest(residual);
    if (!line) break;
    const isSweeping = line.hz > MIN_SWEEP_HZ && line.halfWidthHz > MAX_HALF_WIDTH_HZ;
    if (isSweeping && samples.length > MIN_HALVED_SECONDS * rateHz) {
      return removeByHalves(samples, rateHz, onLine);
    }
    const best = fitLine(line, residual, present, rateHz);
    residual = best.residual;
    fits.push(best.fit);
  }
  for (const { line } of fits) onLine?.(line);
  if (fits.length === 0) return samples;
  for (let round = 0; round < WEIGHTED_ROUNDS; round++) {
    const weights = quietness(residual, present, rateHz);
    for (const fit of fits) fit.refine(residual, weights);
  }
  return restoreGaps(residual, samples);
}
