// The desk behind the real converters and firmware.

import { writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { Random } from "../../../../../host/base/random";
import { analyse } from "../../../../../host/desk/analysis/analyse";
import { BINS, binOf, separate } from "../../../../../host/desk/analysis/pacing/pulses/mixture";
import { readPaceChannel } from "../../../../../host/desk/analysis/pacing/pulses/pace-channel";
import { SCENARIOS } from "../../../../../sim/patient/built-in";
import { virtualPatient } from "../../../../../sim/patient/patient";
import { openInput } from "../../../../../sim/player/input";
import { record } from "../../../../../sim/player/record";
import { isOn, pacemakerFindings } from "../../../../../sim/score/suites/pacing/findings";
import { holter, readCsv, scratchFolder } from "../../../../support/cli";
import { dataPath, has } from "../../../../support/needs";

const path = scratchFolder();

async function reading(scenario) {
  const patient = virtualPatient(scenario);
  const card = await record(patient);
  return { ...analyse(card), truth: patient.truth() };
}

describe("expectation-maximisation", () => {
  const random = new Random(3);
  const noise = (mean) => Math.max(Math.floor(mean * (1 + 0.2 * random.normal())), 0);

  it("puts the threshold between noise and rare pulses", () => {
    const counts = new Int32Array(BINS);
    for (let at = 0; at < 4000; at++) counts[binOf(noise(at % 200 ? 10 : 60))]++;
    const { noiseLevel, threshold } = separate(counts);
    expect(noiseLevel).toBeCloseTo(10, 0);
    expect(threshold).toBeGreaterThan(15);
    expect(threshold).toBeLessThan(30);
  });

  it("follows a change of noise, which one window for both would not", () => {
    const level = (at) => (at < 4000 ? (at % 250 === 99 ? 12 : noise(2)) : noise(20));
    const readPace = (first, periods) =>
      Int32Array.from({ length: periods }, (_, at) => level(first + at));
    const { spikes, noiseMvAt } = readPaceChannel(
      { hasPaceChannel: true, label: {}, holds: () => true, periods: 8000, readPace },
      [],
    );
    expect(spikes.map((spike) => spike.period % 250)).toEqual(Array(16).fill(99));
    expect(noiseMvAt(20) / noiseMvAt(10)).toBeCloseTo(10, -0.5);
  });

  it("recovers pulses too weak for the recorder, the one that failed included", async () => {
    const { card, pulses, pacing, events, truth } = await reading({
      heart: { block: "complete", escapeBpm: 0 },
      pacemaker: { mode: "VVI", ventricularPulse: { millivolts: 0.1 } },
      changes: [{ atSeconds: 30, fault: { type: "loss-of-capture", seconds: 1 } }],
    });
    expect(card.pulses).toEqual([]);
    expect(pulses).toHaveLength(truth.pulses.length);
    for (const [at, pulse] of pulses.entries())
      expect(Math.abs(pulse.seconds - truth.pulses[at].seconds)).toBeLessThan(0.003);
    expect(pacing).toMatchObject({ mode: "VVI", lowerRateBpm: 60, pacedPercent: 100 });
    expect(pacemakerFindings(events).map((event) => event.type)).toEqual(["failure-to-capture"]);
  });

  it("makes no pacemaker of pops, muscle and ventilation pulses", async () => {
    const noise = { popsPerMinute: 20, muscleMv: 0.1, ventilationMv: 5 };
    const { pacing } = await reading({
      seconds: 120,
      heart: { variability: 0, rateBpm: 60 },
      noise,
    });
    expect(pacing).toMatchObject({ mode: null, recoveredPulses: 0 });
  });

  it.skipIf(!has.data).each([
    [34, 10],
    [74, 10],
    [104, 11],
    [56, 0],
    [196, 0],
  ])("finds in LUDB record %d its %d spikes", async (name, count) => {
    const { pulses, pacing, warnings } = analyse(
      await record(await openInput(dataPath(`ludb/${name}`))),
    );
    expect(pulses).toHaveLength(count);
    expect(pacing.pacedPercent > 70).toBe(count > 0);
    expect(warnings.some((warning) => warning.includes("500 Hz"))).toBe(count > 0);
  });
});

describe("the built-in patients", () => {
  it("paced has each failure once, where it happened, in a capture", async () => {
    const { events, truth } = await reading(SCENARIOS.paced);
    const findings = pacemakerFindings(events);
    expect(findings.map((event) => event.type)).toEqual([
      "failure-to-capture",
      "failure-to-sense",
      "failure-to-pace",
    ]);
    for (const finding of findings) {
      expect(truth.failures.some((failure) => isOn(finding, failure))).toBe(true);
      expect(finding.capture).toBeGreaterThan(0);
    }
  });

  it.each([
    ["VVI", { block: "complete", escapeBpm: 0 }, { millivolts: -700, widthMs: 2, tailMs: 25 }],
    ["AAI", { rhythm: "sinus-arrest", escapeBpm: 0 }, { millivolts: 250, tailMs: 20 }],
  ])(
    "a large tail in %s does not pass for what a lost pulse should evoke",
    async (mode, heart, pulse) => {
      const { events } = await reading({
        seconds: 40,
        heart,
        pacemaker: { mode, atrialPulse: pulse, ventricularPulse: pulse },
        changes: [{ atSeconds: 20, fault: { type: "loss-of-capture", seconds: 1 } }],
      });
      expect(pacemakerFindings(events).map((event) => event.type)).toEqual(["failure-to-capture"]);
    },
  );

  it.each([
    ["aai", { mode: "AAI", lowerRateBpm: 60 }],
    ["vvi", { mode: "VVI", lowerRateBpm: 60, hysteresisBpm: 50 }],
    ["voo", { mode: "VOO", lowerRateBpm: 70 }],
    ["vdd", { mode: "VDD" }],
    ["ddd", { mode: "DDD", lowerRateBpm: 60, avDelayMs: 180 }],
    ["doo", { mode: "DOO", lowerRateBpm: 80 }],
    ["biventricular", { mode: "DDD", avDelayMs: 140, biventricular: true }],
    ["exercise", { mode: "DDD", rateResponse: true }],
  ])("%s is sound, and known for what it is", async (name, expected) => {
    const { events, pacing } = await reading(SCENARIOS[name]);
    expect(pacemakerFindings(events)).toEqual([]);
    expect(pacing).toMatchObject(expected);
  });
});

it("holter run takes a copy of the rules, edited, and the pacemaker's settings", () => {
  const edited = holter("rules").stdout.replaceAll('"pacing-below-lower-rate"', '"too-slow"');
  writeFileSync(path("mine.xml"), edited);
  const flags = ["--rules", path("mine.xml"), "--pacemaker", "DOO:95"];
  expect(holter("run", "doo", "--out", path("out"), ...flags).status).toBe(0);
  expect(readCsv(path("out", "events.csv")).map((row) => row.type)).toContain("too-slow");
  writeFileSync(path("mine.xml"), "<rules>\n<oops/></rules>");
  expect(holter("run", "doo", "--out", path("out"), ...flags)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("mine.xml, line"),
  });
});
