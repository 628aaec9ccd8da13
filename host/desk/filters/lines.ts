// Finds harmonic interference as Sydykov does: by comparing the spectrum with an ECG's.
//
// An ECG's spectrum has a smooth envelope. A steady rhythm breaks it into a comb of lines, but each
// tooth is about as tall as its neighbours. A line that towers over them is not the heart's.

import { fftSizeFor, hannWindow, RealFft } from "../../base/dsp/fft.js";
import { quantileOf } from "../../base/statistics.js";

export interface Line {
  readonly hz: number;
  /** How far to either side it wanders or spreads. */
  readonly halfWidthHz: number;
  readonly amplitudeMv: number;
}

/** Below this, the first teeth of a fast rhythm's comb stand alone too. */
const MIN_HZ = 12;
/** A cell holds a tooth of the comb at up to 210 beats a minute. */
const CELL_HZ = 3.5;
const NEIGHBOUR_CELLS = 3;
/** How many times taller than the envelope a line must be. */
const PROMINENCE = 3;
const MIN_AMPLITUDE_MV = 0.002;
/** A line's skirt ends where it falls to this share of its peak for `SKIRT_GAP_HZ`. */
const SKIRT_SHARE = 0.02;
const SKIRT_GAP_HZ = 0.6;
const MAX_SKIRT_HZ = 8;
/** Nearer than this to the Nyquist frequency, a line cannot be told from its own alias. */
const NYQUIST_GUARD_HZ = 1;

export class LineFinder {
  private readonly fft: RealFft;
  private readonly window: Float64Array;
  private readonly binHz: number;

  constructor(
    length: number,
    private readonly rateHz: number,
  ) {
    this.fft = new RealFft(fftSizeFor(length));
    this.window = hannWindow(length);
    this.binHz = rateHz / this.fft.size;
  }

  /** Each bin as the amplitude of a sinusoid. */
  private amplitudes(samples: Float64Array): Float64Array {
    const spectrum = this.fft.forward(this.window.map((weight, at) => weight * samples[at]));
    const amplitudes = new Float64Array(spectrum.length / 2);
    for (let bin = 0; bin < amplitudes.length; bin++) {
      amplitudes[bin] =
        (4 * Math.sqrt(spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2)) / samples.length;
    }
    return amplitudes;
  }

  private skirtEnd(
    amplitudes: Float64Array,
    peak: number,
    direction: number,
    floor: number,
  ): number {
    let end = peak;
    for (let bin = peak; Math.abs(bin - end) * this.binHz <= SKIRT_GAP_HZ; bin += direction) {
      if (amplitudes[bin] > floor && Math.abs(bin - peak) * this.binHz < MAX_SKIRT_HZ) end = bin;
    }
    return end;
  }

  /** The strongest line in the samples, if they have one. */
  strongest(samples: Float64Array): Line | undefined {
    const amplitudes = this.amplitudes(samples);
    const cellBins = Math.ceil(CELL_HZ / this.binHz);
    const peaks: number[] = [];
    for (let bin = 0; bin < amplitudes.length; bin++) {
      if (bin % cellBins === 0) peaks.push(bin);
      else if (amplitudes[bin] > amplitudes[peaks[peaks.length - 1]]) peaks[peaks.length - 1] = bin;
    }
    let best: { peak: number; envelope: number } | undefined;
    for (const [cell, peak] of peaks.entries()) {
      const hz = peak * this.binHz;
      if (hz < MIN_HZ || hz > this.rateHz / 2 - NYQUIST_GUARD_HZ) continue;
      if (amplitudes[peak] <= (best ? amplitudes[best.peak] : MIN_AMPLITUDE_MV)) continue;
      // The median of the cells around is the envelope here, even on a slope or beside a line.
      const around = peaks.slice(Math.max(cell - NEIGHBOUR_CELLS, 0), cell + NEIGHBOUR_CELLS + 1);
      const others = around.filter((bin) => bin !== peak).map((bin) => amplitudes[bin]);
      const envelope = quantileOf(others, 0.5);
      if (amplitudes[peak] > PROMINENCE * envelope) best = { peak, envelope };
    }
    if (!best) return undefined;
    const floor = Math.max(2 * best.envelope, SKIRT_SHARE * amplitudes[best.peak]);
    const low = this.skirtEnd(amplitudes, best.peak, -1, floor);
    const high = this.skirtEnd(amplitudes, best.peak, 1, floor);
    return {
      hz: ((low + high) / 2) * this.binHz,
      halfWidthHz: ((high - low + 1) / 2) * this.binHz,
      amplitudeMv: amplitudes[best.peak],
    };
  }
}
