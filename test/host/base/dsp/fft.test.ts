import { expect, it } from "vitest";
import { fftSizeFor, RealFft } from "../../../../host/base/dsp/fft";

it("transforms as the DFT's sum does, and back", () => {
  const samples = [3, -1, 4, 1, -5, 9];
  const fft = new RealFft(fftSizeFor(samples.length));
  const spectrum = fft.forward(samples);
  expect(spectrum).toHaveLength(10);
  for (const [at, value] of spectrum.entries()) {
    const turn = at % 2 ? Math.sin : Math.cos;
    const sum = samples.reduce((a, x, n) => a + x * turn((-2 * Math.PI * (at >> 1) * n) / 8), 0);
    expect(value).toBeCloseTo(sum, 9);
  }
  for (const [at, value] of fft.inverse(spectrum).entries())
    expect(value).toBeCloseTo(samples[at] ?? 0, 9);
});
