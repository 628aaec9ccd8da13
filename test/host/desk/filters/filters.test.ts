import { describe, expect, it } from "vitest";
import { preservePulses } from "../../../../host/desk/filters/pulse-preserving";
import { removeLines } from "../../../../host/desk/filters/spectral";
import { filterRecording } from "../../../../host/desk/filters/windows";
import { openInput } from "../../../../sim/player/input";
import {
  errorPercent,
  FILTERS,
  INTERFERENCES,
  pulseDamage,
  testSignal,
} from "../../../../sim/score/suites/interference/trials";
import { dataPath, has } from "../../../support/needs";
import { ecgOf, every, recordingOf, samplesOf } from "../../../support/signals";

const sampled = (signal, seconds, rateHz) =>
  Float32Array.from({ length: seconds * rateHz }, (_, at) => signal(at / rateHz));
const hum = (hz, t) => Math.sin(2 * Math.PI * hz * t);
const worstError = (a, b) =>
  a.reduce((worst, value, at) => Math.max(worst, Math.abs(value - b[at]) || 0), 0);
const ecg = ecgOf(every(0.8, 0.3, 100));
const clean = sampled(ecg, 30, 1000);

describe("the spectral filter", () => {
  it.each(Object.entries(INTERFERENCES))(
    "leaves under 0.3%% of a modelled ECG's range with %s",
    (_, added) => {
      expect(errorPercent(clean, FILTERS.spectral, added)).toBeLessThan(0.3);
    },
  );

  it.each([40, 75, 200])("does not take the harmonics of a steady %d a minute for lines", (bpm) => {
    const steady = sampled(ecgOf(every(60 / bpm, 0.3, 30)), 30, 500);
    expect(removeLines(steady, 500)).toBe(steady);
  });

  it("names the lines that it finds", () => {
    const lines = [];
    removeLines(
      sampled((t) => ecg(t) + hum(16.7, t) + 0.2 * hum(60, t), 30, 500),
      500,
      (line) => lines.push(line.hz),
    );
    expect(lines).toEqual([expect.closeTo(16.7, 1), expect.closeTo(60, 1)]);
  });

  it("streams a long recording without seams, and keeps its gaps", async () => {
    const isGap = (t) => t >= 40 && t < 43;
    const recording = recordingOf((t) => (isGap(t) ? Number.NaN : ecg(t) + hum(50.1, t)), {
      seconds: 100,
      rateHz: 250,
    });
    const [filtered] = await samplesOf(filterRecording(recording, removeLines));
    expect(filtered).toHaveLength(25_000);
    expect(filtered.every((mv, at) => Number.isNaN(mv) === isGap(at / 250))).toBe(true);
    expect(worstError(filtered, sampled(ecg, 100, 250))).toBeLessThan(0.02);
  });

  it.skipIf(!has.data).each(["100", "107", "203"])(
    "passes Sydykov's test on record %s",
    async (name) => {
      const real = await testSignal(await openInput(dataPath("mitdb", name)));
      expect(errorPercent(real, FILTERS.spectral, INTERFERENCES["16.7 Hz"])).toBeLessThan(1);
      expect(errorPercent(real, FILTERS.spectral, INTERFERENCES.none)).toBeLessThan(0.5);
    },
  );
});

describe("the pulse-preserving filter", () => {
  it.each([50, 60])("takes out %d Hz", (hz) => {
    const filtered = preservePulses(
      sampled((t) => ecg(t) + 0.5 * hum(hz, t), 30, 1000),
      1000,
    );
    expect(worstError(filtered.subarray(100, -100), clean.subarray(100))).toBeLessThan(0.06);
  });

  it("passes a pulse untouched", () => {
    const paced = clean.with(5000, 20);
    expect(preservePulses(paced, 1000).subarray(4980, 5020)).toEqual(paced.subarray(4980, 5020));
  });
});

it("the notch takes out mains, and rings round a pulse as the spectral filter does not", () => {
  expect(errorPercent(clean, FILTERS.notch, INTERFERENCES["60 Hz"])).toBeLessThan(2);
  expect(pulseDamage(clean, FILTERS.notch).ringingUv).toBeGreaterThan(300);
  expect(pulseDamage(clean, FILTERS.spectral).ringingUv).toBeLessThan(10);
});
