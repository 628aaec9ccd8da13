import { describe, expect, it } from "vitest";
import { HOST_DETECTORS, traceDetector } from "../../../host/detectors/registry";
import { holter } from "../../support/cli";
import { dataPath, has } from "../../support/needs";
import { ecgOf, every } from "../../support/signals";

const sampled = (signal, seconds) =>
  Float32Array.from({ length: seconds * 250 }, (_, at) => signal(at / 250));
const near = (beats) => beats.map((seconds) => expect.closeTo(seconds, 2));

describe.each(Object.keys(HOST_DETECTORS))("%s", (name) => {
  const beats = every(0.8, 0.2, 20);

  it.each([1, -0.3, 5])("finds every R peak of %d mV on an offset, from first to last", (size) => {
    const ecg = ecgOf(beats, size);
    expect(
      traceDetector(
        name,
        sampled((at) => ecg(at) + 30, 19.6),
      ).beatSeconds,
    ).toEqual(near(beats));
  });

  it("finds none in missing samples, at the step after them, or in asystole", () => {
    const kept = beats.filter((at) => at < 6 || at > 10);
    const ecg = ecgOf(kept);
    const hiss = (at) => 0.005 * Math.sin(1e4 * at * at);
    const signal = (at) =>
      at > 6.4 && at < 10.2 ? Number.NaN : ecg(at) + hiss(at) + (at > 8 ? 4 : 0);
    expect(traceDetector(name, sampled(signal, 60)).beatSeconds).toEqual(near(kept));
  });

  it("lines its stages up with the signal", () => {
    const { stages } = traceDetector(name, sampled(ecgOf(beats), 10));
    expect(stages.some((stage) => stage.threshold)).toBe(true);
    for (const { name, values } of stages) {
      expect(values).toHaveLength(2500);
      // One cycle, with the R peak at its sample 100.
      const cycle = values.slice(950, 1150);
      const usual = name === "Correlation" ? 0 : cycle.toSorted()[100];
      const swings = cycle.map((value) => Math.abs(value - usual));
      expect(Math.abs(swings.indexOf(Math.max(...swings)) - 100), name).toBeLessThan(15);
    }
  });
});

describe.skipIf(!has.data)("on MIT-BIH", () => {
  it("Pan–Tompkins reaches its published figures", () => {
    const flags = ["--detector", "pan-tompkins", "--leads", "1", "--json"];
    const { qrs } = JSON.parse(holter("score", dataPath("mitdb"), ...flags).stdout).gross;
    expect(qrs.hits + qrs.missed).toBe(91_285);
    expect(qrs.sensitivity).toBeGreaterThan(99.7);
    expect(qrs.positivePredictivity).toBeGreaterThan(99.5);
  });
});
