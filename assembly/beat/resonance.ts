// Shchepetov's resonance transform: the band against a QRS-like kernel, stretched to two widths.

import { Band } from "./band";

/** The kernel at half and at twice the length that Shchepetov prints: best at about 22 and 7 Hz. */
export const enum Width {
  Narrow = 0,
  Wide = 2,
}
/** A candidate's centre may lie between two lobes of its QRS, up to 24 ms from either. */
const SEARCH_PERIODS = 6;

function lobe(band: Band, period: i32, step: i32): i32 {
  return band.get(period - step) + 2 * band.get(period) + band.get(period + step);
}

/**
 * The size of the response, below 2^15. The kernel is three triangles, weighted −1, 2 and −1. The
 * band is smooth, so three taps of each are enough.
 */
export function resonance(band: Band, period: i32, width: Width): i32 {
  const step = 1 << width;
  const flanks =
    inline.always(lobe(band, period - 4 * step, step)) +
    inline.always(lobe(band, period + 4 * step, step));
  return abs(2 * inline.always(lobe(band, period, step)) - flanks) >> 3;
}

/** The largest response near a candidate's centre. */
export function peakResonance(band: Band, centre: i32, width: Width): i32 {
  const stride = width === Width.Narrow ? 2 : SEARCH_PERIODS;
  let peak = 0;
  for (let offset = -SEARCH_PERIODS; offset <= SEARCH_PERIODS; offset += stride)
    peak = max(peak, resonance(band, centre + offset, width));
  return peak;
}
