// The discrete Fourier transform of real signals, by fft.js.

import FFT from "fft.js";

/** The least power of two that holds `length` samples. */
export function fftSizeFor(length: number): number {
  return 2 ** Math.max(1, Math.ceil(Math.log2(length)));
}

/** A spectrum is bins 0 to `size / 2`, each as its real part and then its imaginary part. */
export class RealFft {
  private readonly fft: FFT;
  private readonly padded: Float64Array;
  private readonly bins: Float64Array;
  private readonly complex: Float64Array;

  /** `size` is a power of two. */
  constructor(readonly size: number) {
    this.fft = new FFT(size);
    this.padded = new Float64Array(size);
    this.bins = new Float64Array(2 * size);
    this.complex = new Float64Array(2 * size);
  }

  /** Unscaled. Fewer than `size` samples are padded with zeros. */
  forward(samples: ArrayLike<number>): Float64Array {
    this.padded.fill(0, samples.length).set(samples);
    this.fft.realTransform(this.bins, this.padded);
    return this.bins.slice(0, this.size + 2);
  }

  /** Undoes `forward`. */
  inverse(spectrum: Float64Array): Float64Array {
    this.bins.set(spectrum);
    this.fft.completeSpectrum(this.bins);
    this.fft.inverseTransform(this.complex, this.bins);
    const samples = new Float64Array(this.size);
    for (let at = 0; at < this.size; at++) samples[at] = this.complex[2 * at];
    return samples;
  }
}

/** Hann's window in its periodic form, whose copies at half overlap sum to one. */
export function hannWindow(length: number): Float64Array {
  return Float64Array.from({ length }, (_, at) => Math.sin((Math.PI * at) / length) ** 2);
}
