import { describe, expect, it } from "vitest";
import { Random } from "../../../../host/base/random";
import { analyse } from "../../../../host/desk/analysis/analyse";
import { heartRateOf } from "../../../../host/desk/analysis/rhythm/rate";
import { rhythmOf } from "../../../../host/desk/analysis/rhythm/rhythm";
import { unusableSpans } from "../../../../host/desk/analysis/spans";
import { record } from "../../../../sim/player/record";
import { suite } from "../../../../sim/score/suites/fibrillation/suite";
import { seriesOf, spansOf, timesOf } from "../../../support/beat-series";
import { dataPath, has } from "../../../support/needs";
import { gaussian, recordingOf } from "../../../support/signals";

describe("the rhythm", () => {
  it("has its slowest and fastest rates, and their times", () => {
    const rr = (time) => (time > 100 && time < 112 ? 1.5 : time > 200 && time < 204.6 ? 0.5 : 1);
    const rate = heartRateOf(seriesOf(rr, 300).tachogram);
    expect(rate).toMatchObject({
      minBpm: 40,
      minAtSeconds: 106.5,
      maxBpm: 120,
      maxAtSeconds: 202.5,
    });
  });

  it("counts singles, couplets and runs, and joins none across unusable time", () => {
    const labels = "NVNVVNVVVVNSSSNVVVVN";
    const series = seriesOf(() => 1, 21, { label: (at) => labels[at], unusable: [[16.8, 17.2]] });
    const rhythm = rhythmOf(series);
    expect(rhythm.ventricular).toMatchObject({ beats: 11, singles: 1, couplets: 3 });
    expect(rhythm.ventricular.runs).toEqual([
      { startSeconds: 6.5, endSeconds: 9.5, beats: 4, rateBpm: 60 },
    ]);
  });

  it("fills the hourly table, and makes no pause of a gap", () => {
    const rr = (time, at) => ({ 100: 3, 200: 361 })[at] ?? (time < 3600 ? 1 : 0.5);
    const rhythm = rhythmOf(
      seriesOf(rr, 5400, { unusable: [[202, 562]], fibrillation: [[3600, 4500]] }),
    );
    expect(rhythm.pauses.episodes).toEqual([{ startSeconds: 99.5, endSeconds: 102.5 }]);
    expect(rhythm.hours).toMatchObject([
      { analysablePercent: 90, meanBpm: 60, pauses: 1, fibrillationPercent: 0 },
      { endSeconds: 5400, meanBpm: 120, pauses: 0, fibrillationPercent: 50 },
    ]);
    expect(rhythm.fibrillation.burdenPercent).toBeCloseTo((100 * 900) / 5040, 1);
  });

  it("is unusable only where every lead is off", () => {
    const events = [
      { type: "lead-off", lead: 0, startSeconds: 10, endSeconds: 30 },
      { type: "lead-off", lead: 1, startSeconds: 20, endSeconds: 40 },
      { type: "noise", startSeconds: 50, endSeconds: 60 },
      { type: "gap", startSeconds: 55, endSeconds: 70 },
      { type: "pause", startSeconds: 80, endSeconds: 83 },
    ];
    expect(unusableSpans({ events, leads: ["I", "II"] })).toEqual(
      spansOf([
        [20, 30],
        [50, 70],
      ]),
    );
  });
});

/** The reading of an ECG that has P waves, but for fibrillation's own waves where `isAf`. */
async function read(rr, seconds, isAf, pMv = 0.15) {
  const random = new Random(3);
  const beats = timesOf(
    (time, at) => (isAf(time) ? random.uniform(0.45, 1) : rr(time, at)),
    seconds,
  );
  const ecg = (time) => {
    let mv = isAf(time) ? 0.04 * Math.sin(2 * Math.PI * 6.3 * time + 2 * Math.sin(2.1 * time)) : 0;
    for (const beat of beats) {
      const t = time - beat;
      if (Math.abs(t) > 0.5) continue;
      mv += gaussian(t, 0.012) + 0.25 * gaussian(t - 0.22, 0.04);
      if (!isAf(beat)) mv += pMv * gaussian(t + 0.15, 0.02);
    }
    return mv + 0.01 * random.normal();
  };
  return analyse(await record(recordingOf(ecg, { seconds, rateHz: 250 })));
}

describe("atrial fibrillation", () => {
  it("is found where it is, with no P wave and no early beat in it", async () => {
    const { events, beats, waves } = await read(
      () => 0.8,
      180,
      (time) => time > 60 && time < 120,
    );
    const found = events.filter((event) => event.type === "atrial-fibrillation");
    expect(found).toHaveLength(1);
    expect(Math.abs(found[0].startSeconds - 60)).toBeLessThan(4);
    expect(Math.abs(found[0].endSeconds - 120)).toBeLessThan(10);
    for (const [at, { seconds, label }] of beats.entries()) {
      if (seconds > 64 && seconds < 110) expect([label, waves.pCount[at]]).toEqual(["N", 0]);
      if (seconds < 56 || seconds > 124) expect(waves.pCount[at]).toBe(1);
    }
  });

  it.each([10, 60])("fills a record of %d s", async (seconds) => {
    const { rhythm } = await read(
      () => 0,
      seconds,
      () => true,
    );
    expect(rhythm.fibrillation.burdenPercent).toBe(100);
  });

  const breathing = (time) => 0.9 + 0.12 * Math.sin(2 * Math.PI * 0.22 * time);
  const random = new Random(5);
  it.each([
    ["bigeminy", (_, at) => (at % 2 ? 0.55 : 1.05), 0.15],
    ["bigeminy without P waves", (_, at) => (at % 2 ? 0.55 : 1.05), 0],
    ["frequent ectopy", () => (random.uniform() < 0.3 ? random.uniform(0.55, 0.65) : 0.9), 0.15],
    ["sinus arrhythmia", breathing, 0.15],
    ["sinus arrhythmia without P waves", breathing, 0],
  ])("is not %s", async (_, rr, pMv) => {
    expect((await read(rr, 60, () => false, pMv)).rhythm.fibrillation.seconds).toBe(0);
  });

  it.skipIf(!has.data)("agrees with MIT-BIH's labels amid ectopy", async () => {
    const records = ["200", "219"].map((name) => dataPath("mitdb", name));
    const { gross } = (await suite(records, {})).figures;
    expect(gross.sensitivity).toBeGreaterThan(90);
    expect(gross.positivePredictivity).toBeGreaterThan(90);
  });
});
