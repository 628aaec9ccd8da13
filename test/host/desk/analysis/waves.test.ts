import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Random } from "../../../../host/base/random";
import { analyse } from "../../../../host/desk/analysis/analyse";
import { SpanSet } from "../../../../host/desk/analysis/spans";
import { delineate } from "../../../../host/desk/analysis/waves/delineate";
import { MARKS, peaksOf } from "../../../../host/desk/analysis/waves/waves";
import { resultsOf } from "../../../../host/desk/results/files";
import { virtualPatient } from "../../../../sim/patient/patient";
import { record } from "../../../../sim/player/record";
import { modelledRecord, P_RHYTHMS, scorePCount } from "../../../../sim/score/suites/waves/p-count";
import { suite } from "../../../../sim/score/suites/waves/suite";
import { parseCsv } from "../../../support/cli";
import { dataPath, has } from "../../../support/needs";
import { ecgOf, every, gaussian, recordingOf } from "../../../support/signals";

async function readPatient(scenario) {
  const patient = virtualPatient({ seconds: 60, pacemaker: null, ...scenario }, { seed: 1 });
  return { truth: patient.truth(), analysis: analyse(await record(patient)) };
}

async function rowsOf(millivolts, options) {
  const analysis = analyse(await record(recordingOf(millivolts, options)));
  return parseCsv([...resultsOf(analysis).files["waves.csv"]].join(""));
}

const pWavesOf = (waves, beats) => Array.from(peaksOf(waves, beats).P, (seconds) => ({ seconds }));

describe("P waves", () => {
  it.each([
    ["sinus rhythm", { heart: {} }],
    ["a short PQ", { heart: { prMs: 100 } }],
    ["a long PQ", { heart: { prMs: 320 } }],
    ["Wenckebach's block", { heart: { block: "wenckebach" } }],
    ["2:1 block", { heart: { block: "two-to-one" } }],
    ["tachycardia, on the T wave", { heart: { rateBpm: 145 } }],
    ["dual-chamber pacing", { heart: { block: "complete" }, pacemaker: { mode: "DDD" } }],
  ])("are found in %s", async (_, scenario) => {
    const { truth, analysis } = await readPatient(scenario);
    const found = pWavesOf(analysis.waves, analysis.beats);
    const right = found.filter(({ seconds }) =>
      truth.pWaves.some((wave) => Math.abs(wave.seconds - seconds) < 0.025),
    );
    expect(right.length / truth.pWaves.length).toBeGreaterThan(0.95);
    expect(right.length / found.length).toBeGreaterThan(0.97);
  });

  it("are found when they keep no time with the QRS", () => {
    const beats = every(1.7, 1, 59);
    const atria = every(0.77, 0.3, 59);
    const ventricles = (t) => ecgOf(beats)(t) - 0.1 * bumps(beats, t + 0.16);
    const bumps = (times, t) =>
      times.reduce((sum, at) => sum + Math.exp(-(((t - at) / 0.02) ** 2) / 2), 0);
    const counts = Int16Array.from(every(0.004, 0, 60), (t) =>
      Math.round(200 * (ventricles(t) + 0.15 * bumps(atria, t))),
    );
    const source = sourceOf(beats, [counts]);
    const { waves } = delineate(source, new SpanSet([]));
    const found = pWavesOf(waves, source.beats);
    const right = found.filter(({ seconds }) => atria.some((at) => Math.abs(at - seconds) < 0.025));
    // The rest fall in a QRS or on the rise of its T wave.
    expect(right.length / atria.length).toBeGreaterThan(0.7);
    expect(right.length / found.length).toBeGreaterThan(0.95);
  });

  it("are several, and no beat's own, in flutter", async () => {
    const { analysis } = await readPatient({ heart: { rhythm: "atrial-flutter" } });
    expect(analysis.groups.bySequence[0]).toMatchObject({ sequence: "P+-QRS-T" });
    expect(analysis.intervals.pqMs.median).toBeNull();
  });

  it.each(Object.entries(P_RHYTHMS))(
    "are counted in noise as large as they are: %s",
    (_, rhythm) => {
      const random = new Random(2);
      const records = Array.from({ length: 8 }, () => modelledRecord(rhythm, 1, 60, random));
      expect(scorePCount(rhythm, records)).toBeGreaterThan(92);
    },
  );
});

function sourceOf(beats, leads) {
  return {
    leads: leads.map(String),
    durationSeconds: leads[0].length / 250,
    beats: beats.map((seconds) => ({ seconds })),
    pulses: [],
    events: [],
    readRecord: (first, periods) => leads.map((lead) => lead.subarray(first, first + periods)),
  };
}

describe("waves.csv", () => {
  const beats = every(0.8, 0.6, 39.5);

  it("has each beat's marks, intervals, levels and flags", async () => {
    const step = (t) => 1 / (1 + Math.exp(-t / 0.006));
    const raised = (t) =>
      beats.reduce((sum, at) => sum + step(t - at) * step((at + 0.25 - t) / 4), 0);
    const rows = await rowsOf((t, lead) => ecgOf(beats)(t) + lead * (0.5 + 0.2 * raised(t)), {
      seconds: 40,
      leads: 2,
    });
    expect(Object.keys(rows[0]).slice(0, 8).join()).toBe(
      "time_s,p_onset_s,p_peak_s,p_end_s,qrs_onset_s,qrs_end_s,t_peak_s,t_end_s",
    );
    expect(rows).toHaveLength(beats.length);
    const row = rows[20];
    expect(row.p_peak_s - row.time_s).toBeCloseTo(-0.16, 2);
    expect(row.t_peak_s - row.time_s).toBeCloseTo(0.24, 1);
    expect(row.pq_ms / 1000).toBeCloseTo(row.qrs_onset_s - row.p_onset_s, 2);
    expect(row.qt_ms / 1000).toBeCloseTo(row.t_end_s - row.qrs_onset_s, 2);
    expect(row.qtc_bazett_ms / row.qt_ms).toBeCloseTo(0.8 ** (-1 / 2), 2);
    expect(row.qtc_fridericia_ms / row.qt_ms).toBeCloseTo(0.8 ** (-1 / 3), 2);
    expect(row.isoelectric_2_mv - row.isoelectric_1_mv).toBeCloseTo(0.5, 2);
    expect(row.st_2_mv - row.st_1_mv).toBeCloseTo(0.2, 2);
    expect(row).toMatchObject({ p_count: "1", shape: "1", sequence: "P-QRS-T" });
    expect(row.flags.split(" ")).toContain("st-elevated");
  });

  it("finds a late T wave after a level ST segment", async () => {
    const late = (t) => gaussian(t, 0.012) + 0.3 * gaussian(t - 0.46, 0.035);
    const rows = await rowsOf((t) => late(((t + 0.7) % 1) - 0.2), { seconds: 20 });
    expect(rows[10].t_peak_s - rows[10].time_s).toBeCloseTo(0.46, 2);
  });

  it("has no mark in a gap, and goes on with the lead that stays on", async () => {
    const isOff = (t, lead) => (t > 10.2 + 0.15 && t < 15) || (lead === 0 && t > 25);
    const rows = await rowsOf((t, lead) => (isOff(t, lead) ? Number.NaN : ecgOf(beats)(t)), {
      seconds: 40,
      leads: 2,
    });
    const times = rows.flatMap((row) => Object.values(row).slice(1, 8)).map(Number);
    expect(times.filter((time) => time > 10.36 && time < 14.99)).toEqual([]);
    const late = rows.find((row) => row.time_s > 32);
    expect(late).toMatchObject({ sequence: "P-QRS-T", st_1_mv: "" });
    expect(late.st_2_mv).not.toBe("");
  });
});

describe("delineation", () => {
  it("flags a long PQ, and groups ventricular beats apart", async () => {
    const { truth, analysis } = await readPatient({
      heart: { prMs: 280, ventricularEctopicsPerMinute: 8 },
    });
    expect(analysis.intervals.flaggedPercent["pq-long"]).toBeGreaterThan(90);
    const [usual, ...others] = analysis.groups.byShape;
    expect(usual).toMatchObject({
      label: "N",
      beats: truth.beats.filter((beat) => beat.label === "N").length,
    });
    expect(others[0].label).toBe("V");
    expect(Math.max(...usual.waveform.leads[0])).toBeGreaterThan(0.5);
  });

  it("keeps the marks in order, whatever the samples and the beats", () => {
    const steps = fc.array(
      fc.oneof(fc.integer({ min: 40, max: 300 }), fc.integer({ min: 1, max: 4000 })),
      { maxLength: 50 },
    );
    fc.assert(
      fc.property(steps, fc.constantFrom(0, 1, 100, 30000), fc.nat(), (periods, size, seed) => {
        const random = new Random(seed);
        const sum = (count) => periods.slice(0, count).reduce((a, b) => a + b, 0);
        const beats = periods.map((_, at) => (sum(at + 1) - 1) / 250);
        const noise = new Int16Array(sum(periods.length) + 1).map(() =>
          random.uniform(-size, size),
        );
        const { waves } = delineate(sourceOf(beats, [noise]), new SpanSet([]));
        for (const at of beats.keys()) {
          const marks = MARKS.map((mark) => waves.marks[mark][at]).filter(
            (mark) => !Number.isNaN(mark),
          );
          expect(marks).toEqual(marks.toSorted((a, b) => a - b));
          expect(marks.every(Number.isFinite)).toBe(true);
        }
      }),
      { numRuns: 60 },
    );
  });

  it.skipIf(!has.data)("meets its targets on LUDB", async () => {
    const { waves, errors } = (await suite([dataPath("ludb")], { leads: ["ii"] })).figures;
    expect(waves.p.sensitivity).toBeGreaterThan(97);
    expect(waves.p.positivePredictivity).toBeGreaterThan(97);
    expect(errors.qrsOnset.sdMs).toBeLessThan(15);
    expect(errors.qrsEnd.sdMs).toBeLessThan(15);
    expect(errors.tEnd.sdMs).toBeLessThan(30);
    for (const { meanMs } of Object.values(errors)) expect(Math.abs(meanMs)).toBeLessThan(6);
  });
});
