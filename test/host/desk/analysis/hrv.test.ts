// Series whose indices are known in closed form.

import { describe, expect, it } from "vitest";
import { analyse } from "../../../../host/desk/analysis/analyse";
import { hrvOf } from "../../../../host/desk/analysis/hrv/hrv";
import { record } from "../../../../sim/player/record";
import { seriesOf, timesOf } from "../../../support/beat-series";
import { ecgOf, recordingOf } from "../../../support/signals";

const sine = (ms, hz) => (time) => (ms / 1000) * Math.sin(2 * Math.PI * hz * time);
const alternating = (_, at) => (at % 2 ? 0.77 : 0.83);

function expectNear(value, expected, share) {
  expect(Math.abs(value / expected - 1), `${value} for ${expected}`).toBeLessThan(share);
}

describe("HRV", () => {
  it("of intervals that alternate by ±d has SDNN d, RMSSD 2d, SD1 √2·d and no SD2", () => {
    const hrv = hrvOf(seriesOf(alternating, 900));
    expect(hrv.meanNnMs).toBeCloseTo(800, 0);
    expect(hrv.sdnnMs).toBeCloseTo(30, 1);
    expect(hrv.sdnnIndexMs).toBeCloseTo(30, 0);
    expect(hrv.rmssdMs).toBeCloseTo(60, 2);
    expect(hrv.pnn50Percent).toBeCloseTo((100 * (hrv.nnCount - 1)) / hrv.nnCount, 1);
    expect(hrv.sd1Ms).toBeCloseTo(30 * Math.SQRT2, 1);
    expect(hrv.sd2Ms).toBe(0);
    expect(hrv.poincare.cells.map(({ ms, nextMs }) => [ms, nextMs])).toEqual([
      [772, 828],
      [828, 772],
    ]);
  });

  it("of three levels in the ratio 1:2:1 has the histogram's indices", () => {
    const hrv = hrvOf(seriesOf((_, at) => [0.765, 0.825, 0.865, 0.825][at % 4], 329.1));
    expect(hrv.nnCount).toBe(400);
    expect(hrv.triangularIndex).toBe(2);
    expect(hrv.stressIndex).toBeCloseTo(50 / (2 * 0.825 * 0.1), 1);
    expect(hrv.pnn50Percent).toBeCloseTo(50, 0);
    expect(hrv.histograms.map((histogram) => histogram.binMs)).toEqual([8, 20, 100]);
    expect(hrv.histograms[1]).toEqual({
      binMs: 20,
      firstMs: 760,
      counts: [100, 0, 0, 200, 0, 100],
    });
  });

  it("has SDANN from the means of five minutes", () => {
    const hrv = hrvOf(seriesOf((time) => 0.7 + 0.1 * Math.floor(time / 300), 900));
    expectNear(hrv.sdannMs, 100, 0.01);
  });

  it("puts A²/2 of each sine in its band", () => {
    const waves = [sine(30, 0.02), sine(40, 0.1), sine(20, 0.25)];
    const hrv = hrvOf(seriesOf((time) => waves.reduce((rr, wave) => rr + wave(time), 0.8), 1800));
    expectNear(hrv.vlfMs2, 450, 0.03);
    expectNear(hrv.lfMs2, 800, 0.03);
    expectNear(hrv.hfMs2, 200, 0.05);
    expectNear(hrv.lfHfRatio, 4, 0.05);
    expectNear(hrv.sdnnMs, Math.sqrt(1450), 0.01);
    expectNear(hrv.totalPowerMs2, 1450, 0.01);
    expectNear(hrv.lfNu, 80, 0.01);
    expectNear(hrv.hfNu, 20, 0.02);
  });

  it.each([45, 50, 60, 80, 120])(
    "holds each band to 5%% across its width at %d a minute",
    (bpm) => {
      const bands = {
        ulfMs2: [0.002, 0.0025],
        vlfMs2: [0.0035, 0.01, 0.039],
        lfMs2: [0.041, 0.1, 0.149],
        hfMs2: [0.151, 0.25, 0.35, 0.399].filter((hz) => hz < (0.48 * bpm) / 60),
      };
      for (const [band, frequencies] of Object.entries(bands)) {
        for (const hz of frequencies) {
          const hrv = hrvOf(seriesOf((time) => 60 / bpm + sine(40, hz)(time), 1800));
          for (const other of Object.keys(bands))
            expect(
              Math.abs(hrv[other] - (other === band ? 800 : 0)),
              `${other} at ${hz} Hz`,
            ).toBeLessThan(40);
        }
      }
    },
  );

  it("finds the slowest waves between segments, and across gaps", () => {
    const rr = (time) => 0.8 + sine(100, 1 / 3600)(time);
    const unusable = Array.from({ length: 23 }, (_, at) => [600 * at + 595, 600 * at + 605]);
    for (const options of [{}, { unusable }]) {
      const hrv = hrvOf(seriesOf(rr, 14_400, options));
      expectNear(hrv.ulfMs2, 5000, 0.05);
      expect(hrv.vlfMs2).toBeLessThan(25);
    }
  });

  it("leaves a spell of trigeminy out of the spectrum", () => {
    const label = (at) => (at > 760 && at < 1490 && at % 3 === 0 ? "V" : "N");
    const hrv = hrvOf(seriesOf((time) => 0.8 + sine(20, 0.25)(time), 1800, { label }));
    expectNear(hrv.hfMs2, 200, 0.05);
  });

  it("counts pNN50 over all NN intervals, and not over their pairs", () => {
    const label = (at) => (at % 5 === 0 ? "V" : "N");
    expect(hrvOf(seriesOf(alternating, 900, { label })).pnn50Percent).toBeCloseTo(200 / 3, 0);
  });

  it("gives the base of a triangular histogram as TINN, whatever lies far out", () => {
    const bins = [-3, -2, -2, -1, -1, -1, 0, 0, 0, 0, 1, 1, 1, 2, 2, 3];
    const rr = (_, at) => (102.5 + (at % 200 === 0 ? 15 : bins[at % 16])) / 128;
    expect(hrvOf(seriesOf(rr, 900)).tinnMs).toBe(62.5);
  });

  it("leaves out ectopic beats, missed beats, fibrillation and unusable time", () => {
    const rr = (time, at) =>
      (time > 400 && time < 450) || (time > 700 && time < 750)
        ? 0.9
        : ({ 0: 0.7, 1: 0.9, 25: 1.6 }[at % 50] ?? alternating(time, at));
    const hrv = hrvOf(
      seriesOf(rr, 1200, {
        label: (at) => (at % 50 === 0 ? "V" : "N"),
        unusable: [[399, 452]],
        fibrillation: [[699, 752]],
      }),
    );
    expect(hrv.rmssdMs).toBeCloseTo(60, 2);
    expect(hrv.sdnnMs).toBeCloseTo(30, 0);
  });

  it("lets no segment of the spectrum cross a gap", () => {
    const series = seriesOf((time) => (time < 200 ? 0.7 : 0.9), 400, { unusable: [[195, 205]] });
    const hrv = hrvOf(series);
    expect(hrv.lfMs2).toBe(0);
    expect(hrv.unavailable.vlfMs2).toMatch(/too short/);
  });

  it.each([
    [seriesOf(alternating, 10), /too short/],
    [seriesOf(alternating, 600, { label: (at) => (at % 10 < 7 ? "/" : "N") }), /too paced: 70%/],
    [seriesOf(alternating, 600, { fibrillation: [[0, 570]] }), /fibrillation/],
  ])("gives no index and says why: %#", (series, reason) => {
    const hrv = hrvOf(series);
    expect(Object.keys(hrv.unavailable)).toHaveLength(19);
    for (const [index, why] of Object.entries(hrv.unavailable)) {
      expect(hrv[index]).toBeNull();
      expect(why).toMatch(reason);
    }
  });

  it("gives a minute only what a minute holds", () => {
    const { unavailable } = hrvOf(seriesOf(alternating, 60));
    expect(Object.keys(unavailable).join(" ")).toBe(
      "sdannMs sdnnIndexMs triangularIndex stressIndex vlfMs2 lfMs2 lfHfRatio totalPowerMs2 ulfMs2 lfNu hfNu tinnMs",
    );
  });

  it("is finer than the recorder's 4 ms grid", async () => {
    const times = timesOf((_, at) => 0.8013 + (at % 2 ? 0.001 : -0.001), 90);
    const { hrv } = analyse(await record(recordingOf(ecgOf(times), { seconds: 90 })));
    expectNear(hrv.rmssdMs, 2, 0.1);
  });
});
