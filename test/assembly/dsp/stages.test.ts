import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Random } from "../../../host/base/random";
import { compileProbe } from "../../support/probe";
import { ecgOf, every } from "../../support/signals";

const probe = await compileProbe(new URL("stages.probe.ts", import.meta.url));

/** Beliaev's filters in floating point, designed here by the bilinear transform. */
function bandPassModel(samples) {
  const high = Math.tan(Math.PI / 250);
  const low = Math.tan((Math.PI * 20) / 250);
  const norm = 1 + Math.SQRT2 * low + low * low;
  let [last, h1, h2, l1, l2] = [samples[0], 0, 0, 0, 0];
  return samples.map((sample) => {
    const h = (sample - last + (1 - high) * h1) / (1 + high);
    const l =
      (low * low * (h + 2 * h1 + h2) -
        2 * (low * low - 1) * l1 -
        (1 - Math.SQRT2 * low + low * low) * l2) /
      norm;
    [last, h2, h1, l2, l1] = [sample, h1, h, l1, l];
    return l;
  });
}

/** The hum filter as a convolution and a one-pole high-pass, from its eighth sample on. */
function humModel(samples) {
  const smooth = (at) =>
    [1, 1, 2, 2, 2, 1, 1].reduce((sum, tap, k) => sum + tap * samples[at - k], 0);
  let level = 0;
  return samples.map((_, at) => {
    if (at >= 7) level = (level * 31) / 32 + (smooth(at) - smooth(at - 1)) / 10;
    return level;
  });
}

function edgeModel(slopes) {
  const terms = slopes.map((slope) => slope ** 2);
  let mean = 0;
  return terms.map((_, at) => {
    const energy = terms.slice(Math.max(at - 23, 0), at + 1).reduce((a, b) => a + b);
    mean += (energy - mean) / 16;
    return energy - mean;
  });
}

const random = new Random(1);
const ecg = ecgOf(every(0.8, 0.5, 10), 300);
const samples = every(0.004, 0, 10).map((t) =>
  Math.round(900 + ecg(t) + 100 * Math.sin(t) + 4 * random.normal()),
);
const worstError = (actual, model) =>
  Math.max(...actual.map((value, at) => Math.abs(value - model[at])));

describe("fixed point against floating point", () => {
  it("the band-pass is within 1.5 counts on an ECG of 300", () => {
    const actual = samples.map((sample) => probe.bandPass(sample) / 16);
    expect(worstError(actual, bandPassModel(samples))).toBeLessThan(1.5);
  });

  it("the edge signal is within 1% of its peak", () => {
    const slopes = samples.map((sample, at) => 4 * (sample - (samples[at - 2] ?? sample)));
    const model = edgeModel(slopes);
    const actual = slopes.map((slope, at) => probe.edge(at, slope));
    expect(worstError(actual, model)).toBeLessThan(0.01 * Math.max(...model));
  });

  it("the hum filter is within 2% on an ECG of 300", () => {
    const actual = samples.map((sample, at) => probe.hum(at, sample) / 4);
    expect(worstError(actual, humModel(samples))).toBeLessThan(6);
  });

  it.each([
    [49.5, 46],
    [50, 60],
    [60, 38],
  ])("the hum filter takes %d Hz down by %d dB from the first sample on", (hertz, decibels) => {
    const hum = every(0.004, 0, 2).map((t) => Math.round(2000 * Math.cos(2 * Math.PI * hertz * t)));
    const left = hum.map((sample, at) => Math.abs(probe.hum(at, sample) / 4));
    expect(Math.max(...left.slice(100))).toBeLessThan(2000 * 10 ** (-decibels / 20));
    expect(Math.max(...left)).toBeLessThan(2 * 2000 * 10 ** (-decibels / 20));
  });

  it("the logarithm is within four fine steps", () => {
    const value = fc.integer({ min: 2, max: 2 ** 31 - 1 });
    fc.assert(
      fc.property(value, fc.nat(31), (size, shift) => {
        const exact = 256 * (Math.log2(size) + shift);
        expect(Math.abs(probe.fineOctavesOf(size, shift) - exact)).toBeLessThan(4);
      }),
    );
  });

  it("full scale overflows nothing, and leaves no drift behind", () => {
    for (const halfCycle of [1, 3, 7, 50]) {
      for (let at = 0; at < 2000; at++) {
        const sample = Math.floor(at / halfCycle) % 2 ? 32767 : -32767;
        expect(Math.abs(probe.edge(at, sample))).toBeLessThan(2 ** 29 / 3);
        expect(Math.abs(probe.hum(at, sample))).toBeLessThan(4.1 * 65534);
        expect(Math.abs(probe.bandPass(sample))).toBeLessThan(1.2 * 4096 * 16);
      }
      const rest = every(1, 2000, 3000).map((at) => probe.edge(at, 0));
      expect(Math.abs(rest.at(-1))).toBeLessThan(16);
    }
  });

  it("the square root and the scaling are exact", () => {
    fc.assert(
      fc.property(fc.nat(), (value) => probe.squareRoot(value) === Math.floor(Math.sqrt(value))),
    );
    expect(probe.scale(2_000_000_000, 3, 4)).toBe(1_500_000_000);
    expect(probe.scale(5, 3, 0)).toBe(0);
  });
});
