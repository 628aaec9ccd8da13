import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  MAX_DECISION_PERIODS,
  MAX_SHAPE_DISTANCE,
  NO_SHAPE,
  SAME_SHAPE_DISTANCE,
} from "../../../assembly/contract/beats";
import { MAX_PERIODS, MISSING } from "../../../assembly/contract/signal";
import { Random } from "../../../host/base/random";
import { beatsAt, conducted, signalOf, ventricular } from "../../support/heart";
import { compileProbe } from "../../support/probe";
import { every, gaussian } from "../../support/signals";

const probe = await compileProbe(new URL("stages.probe.ts", import.meta.url));

const sum = (values) => values.reduce((a, b) => a + b);
const dot = (a, b) => sum(a.map((value, at) => value * b[at]));
const correlation = (a, b) => dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));

/** Puts a wave into the band around a period, and returns it by the periods from there. */
function draw(centre, shape, size = 800) {
  const wave = (offset) => size * shape(offset * 0.004);
  for (let at = -60; at <= 60; at++) probe.setBand(centre + at, Math.round(wave(at)));
  return wave;
}

const qrs = fc
  .tuple(
    fc.integer({ min: 12, max: 35 }),
    fc.integer({ min: -90, max: 90 }),
    fc.integer({ min: 20, max: 50 }),
  )
  .map(
    ([sigmaMs, percent, lagMs]) =>
      (at) =>
        gaussian(at, sigmaMs / 1000) + (percent / 100) * gaussian(at - lagMs / 1000, 0.014),
  );
const size = fc.constantFrom(120, -800, 8000);

/** The Hermite coefficients of a wave less the mean of its ends, by the functions' recurrence. */
function hermiteModel(wave) {
  const coefficients = [0, 0, 0, 0, 0, 0];
  for (let at = -22; at <= 22; at++) {
    const x = at / 5;
    let [before, value] = [0, Math.exp((-x * x) / 2)];
    for (let order = 0; order < 6; order++) {
      coefficients[order] += value * (wave(at) - (wave(-22) + wave(22)) / 2);
      [before, value] = [
        value,
        Math.sqrt(2 / (order + 1)) * x * value - Math.sqrt(order / (order + 1)) * before,
      ];
    }
  }
  return coefficients;
}

describe("fixed point against floating point", () => {
  it("the resonance is Shchepetov's kernel, within 6% of the wave's size", () => {
    const half = [8, 6, 4, 2, 0, -1, -2, -3, -4, -3, -2, -1];
    fc.assert(
      fc.property(qrs, size, (shape, height) => {
        const wave = draw(100, shape, height);
        const model = sum(every(1, -11, 12).map((at) => half[Math.abs(at)] * wave(at))) / 32;
        expect(Math.abs(probe.resonanceAt(100) - Math.abs(model))).toBeLessThan(
          0.06 * Math.abs(height),
        );
      }),
    );
  });

  it("each digit of a shape code is its Hermite coefficient, rounded", () => {
    fc.assert(
      fc.property(qrs, size, (shape, height) => {
        const model = hermiteModel(draw(100, shape, height));
        const code = probe.shapeAt(100);
        for (const [order, coefficient] of model.entries()) {
          const digit = ((code >> (25 - 5 * order)) & 31) - 16;
          expect(Math.abs(digit - (15 * coefficient) / Math.hypot(...model))).toBeLessThan(0.7);
        }
      }),
    );
  });

  it("the distance between codes is 100 × (1 − correlation), within 8 and a tenth", () => {
    fc.assert(
      fc.property(qrs, qrs, size, (first, second, height) => {
        const model =
          100 *
          (1 -
            correlation(hermiteModel(draw(100, first)), hermiteModel(draw(300, second, height))));
        const distance = probe.shapeDistance(probe.shapeAt(100), probe.shapeAt(300));
        expect(Math.abs(distance - model)).toBeLessThan(8 + model / 10);
      }),
    );
  });

  it("a shape code ignores size, tells a ventricular beat, and is absent for a flat line", () => {
    const codeOf = (shape, height) => {
      draw(100, shape, height);
      return probe.shapeAt(100);
    };
    const normal = codeOf(conducted(), 120);
    expect(probe.shapeDistance(normal, codeOf(conducted(), 4000))).toBeLessThan(2);
    expect(probe.shapeDistance(normal, codeOf(ventricular, -800))).toBeGreaterThan(
      2 * SAME_SHAPE_DISTANCE,
    );
    expect(codeOf(() => 1, 800)).toBe(NO_SHAPE);
    expect(probe.shapeDistance(NO_SHAPE, NO_SHAPE)).toBe(MAX_SHAPE_DISTANCE);
  });

  it("a template's unlikeness is the logarithm of 1 − r², whatever the sizes", () => {
    const risesOf = (wave) => every(2, -22, 26).map((at) => wave(at + 2) - wave(at));
    for (const sigma of [0.016, 0.022, 0.03]) {
      for (const height of [200, 800, 8000]) {
        const learned = risesOf(draw(100, (at) => gaussian(at, 0.012)));
        const r = correlation(learned, risesOf(draw(300, (at) => gaussian(at, sigma), height)));
        expect(Math.abs(probe.unlikenessOf(100, 300) - 256 * Math.log2(1 - r * r))).toBeLessThan(
          24,
        );
      }
    }
  });
});

describe("the decision delay", () => {
  /** The pulse eraser runs this far ahead of the detector at most. */
  const ERASER_PERIODS = 40;

  function expectTimely(samples, firstPeriod) {
    probe.start(firstPeriod);
    let [last, settled, count] = [firstPeriod - 1, -Infinity, 0];
    for (const [at, sample] of samples.entries()) {
      const peak = probe.push(firstPeriod + at, sample);
      if (peak >= 0) {
        expect(firstPeriod + at - peak).toBeLessThanOrEqual(MAX_DECISION_PERIODS - ERASER_PERIODS);
        expect(peak).toBeGreaterThan(last);
        expect(peak).toBeGreaterThanOrEqual(settled);
        last = peak;
        count++;
      }
      if (probe.settledPeriod() < settled) expect.fail(`the settled time went back at ${at}`);
      settled = probe.settledPeriod();
    }
    return count;
  }

  it.each([0, MAX_PERIODS - 20_000])("is under 2 s for every beat, from period %d", (first) => {
    const beats = [...beatsAt(every(2.4, 0.3, 20)), ...beatsAt(every(0.45, 25, 35), ventricular)];
    const ecg = signalOf(beats, 0);
    const samples = every(0.004, 0, 40).map((t) => Math.round(200 * ecg(t)));
    expect(expectTimely(samples, first)).toBe(beats.length);
  });

  it("holds, with the beats in order, for any input up to full scale", () => {
    const random = new Random(4);
    const samples = every(1, 0, 600).flatMap((piece) => {
      const height = [0, 3, 200, 32767][piece % 4];
      const length = 20 + Math.floor(Math.abs(150 * random.normal()));
      return every(1, 0, length).map((at) => {
        if (piece % 23 === 0) return MISSING;
        const wave = piece % 3 === 0 ? random.normal() : gaussian(at - 10, 1 + (piece % 9));
        return Math.round(height * Math.max(-1, Math.min(1, wave)));
      });
    });
    expect(expectTimely(samples, 0)).toBeGreaterThan(50);
  });
});
