import { readFileSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { openInput } from "../../../sim/player/input";
import { holter, readCsv, scratchFolder } from "../../support/cli";
import { dataPath, has } from "../../support/needs";
import { ecgOf, every, samplesOf } from "../../support/signals";

const path = scratchFolder();
const ecg = ecgOf(every(0.8, 0.3, 20));
const times = every(0.002, 0, 20);
const rows = times.map(
  (t) => `${t.toFixed(3)},${(ecg(t) + 0.5 * Math.sin(120 * Math.PI * t)).toFixed(4)}`,
);
writeFileSync(path("hum.csv"), ["time (s),II (mV)", ...rows].join("\n"));

describe("holter filter", () => {
  it.each([
    ["clean", [], "Removed 60 Hz"],
    ["clean.csv", ["--method", "pulse-preserving"], "Wrote II at 500 Hz"],
    ["clean.edf", ["--method", "notch", "--mains", "60"], "Wrote II at 500 Hz"],
  ])("writes %s without the hum", async (out, options, words) => {
    expect(holter("filter", path("hum.csv"), "--out", path(out), ...options)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining(words),
    });
    const [samples] = await samplesOf(await openInput(path(out)));
    expect(samples).toHaveLength(times.length);
    expect(
      Math.max(...times.map((t, at) => Math.abs(samples[at] - ecg(t))).slice(500, -500)),
    ).toBeLessThan(0.06);
  });

  it("does not write over its input", () => {
    expect(holter("filter", path("hum.csv"), "--out", path("hum.csv"))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("overwrite"),
    });
  });
});

describe("the pulse wave", () => {
  it("needs a PPG", () => {
    expect(holter("pulse-wave", path("hum.csv"))).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("--channel"),
    });
  });

  it.skipIf(!has.data)(
    "of a bedside record keeps the heart's rhythm, with and without its ECG",
    () => {
      const record = dataPath("challenge2015", "a103l");
      holter("run", record, "--out", path("run"));
      const { pulseWave, heartRate, beatCount } = JSON.parse(
        readFileSync(path("run", "summary.json"), "utf8"),
      );
      expect(readCsv(path("run", "pulse-wave.csv"))).toHaveLength(pulseWave.count);
      expect(pulseWave.count / beatCount).toBeGreaterThan(0.8);
      const alone = JSON.parse(holter("pulse-wave", record, "--no-ecg", "--json").stdout);
      for (const { medianIntervalMs } of [pulseWave, alone])
        expect(Math.abs(60_000 / medianIntervalMs - heartRate.meanBpm)).toBeLessThan(5);
    },
  );
});
