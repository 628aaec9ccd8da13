// Modern devices and their subtler faults, behind the real converters and firmware.

import { describe, expect, it } from "vitest";
import { memorySource } from "../../../../../host/base/bytes";
import { analyse } from "../../../../../host/desk/analysis/analyse";
import { parseRules } from "../../../../../host/desk/analysis/pacing/rules/check";
import { SCENARIOS } from "../../../../../sim/patient/built-in";
import { virtualPatient } from "../../../../../sim/patient/patient";
import { record } from "../../../../../sim/player/record";
import { isOn, pacemakerFindings } from "../../../../../sim/score/suites/pacing/findings";

const DEPENDENT = { block: "complete", escapeBpm: 0, rateBpm: 45 };
const at20 = (type, seconds, chamber?) => [{ atSeconds: 20, fault: { type, seconds, chamber } }];

async function reading(scenario) {
  const patient = virtualPatient({ seconds: 45, ...scenario });
  const card = await record(patient);
  return { ...analyse(card), truth: patient.truth() };
}

const observed = ({ events }) => new Set(events.map(({ type }) => type));

describe("a fault is found, with its chamber, and nothing else is", () => {
  it.each([
    [
      "failure-to-capture atrial",
      { rhythm: "sinus-arrest" },
      {},
      at20("loss-of-capture", 5, "atrial"),
    ],
    [
      "failure-to-capture atrial",
      { rhythm: "sinus-arrest", block: "none", prMs: 120 },
      { atrialPulse: { millivolts: 150, tailMs: 20 } },
      at20("loss-of-capture", 5, "atrial"),
    ],
    ["failure-to-sense atrial", { rateBpm: 78 }, {}, at20("undersensing", 5, "atrial")],
    [
      "failure-to-capture left-ventricular",
      {},
      { biventricularMs: 20 },
      at20("loss-of-capture", 9, "left-ventricular"),
    ],
    [
      "failure-to-capture left-ventricular",
      {},
      { biventricularMs: 80 },
      at20("loss-of-capture", 9, "left-ventricular"),
    ],
    ["failure-to-pace ventricular", {}, { safetyPacingMs: null }, at20("crosstalk", 3)],
    [
      "failure-to-pace ventricular",
      { gain: 0.6 },
      {
        avDelayMs: 150,
        atrialPulse: { polarity: "unipolar", millivolts: 250, widthMs: 1, tailMs: 50 },
      },
      at20("oversensing", 1.3),
    ],
    ["failure-to-pace ventricular", {}, { mode: "VVI" }, at20("myopotentials", 3)],
  ])("%s: %j %j %j", async (expected, heart, pacemaker, changes) => {
    const { events, truth } = await reading({
      heart: { ...DEPENDENT, ...heart },
      pacemaker,
      changes,
    });
    const findings = pacemakerFindings(events);
    expect(new Set(findings.map(({ type, chamber }) => `${type} ${chamber}`))).toEqual(
      new Set([expected]),
    );
    for (const finding of findings)
      expect(truth.failures.some((one) => isOn(finding, one))).toBe(true);
  });

  it("muscle's silence is captured, and is a pause with no beats in it", async () => {
    const changes = at20("myopotentials", 3);
    const { events, beats, truth } = await reading({
      heart: DEPENDENT,
      pacemaker: { mode: "VVI" },
      changes,
    });
    expect(pacemakerFindings(events)[0].capture).toBeGreaterThan(0);
    expect(events.map(({ type }) => type)).toContain("pause");
    expect(beats.filter(({ label }) => label !== "/")).toEqual([]);
    expect(truth.failures).toHaveLength(1);
  });

  it("the heart's own beats in muscle noise are no failure to pace", async () => {
    const changes = [
      { atSeconds: 20, heart: { rateBpm: 80 }, noise: { muscleMv: 0.25 } },
      { atSeconds: 28, heart: { rateBpm: 40 }, noise: { muscleMv: 0 } },
    ];
    const { events } = await reading({
      heart: { rateBpm: 40 },
      pacemaker: { mode: "VVI" },
      changes,
    });
    expect(pacemakerFindings(events)).toEqual([]);
  });

  it("a lost left ventricle lowers the effective share, unless the rules seek no lost capture", async () => {
    const changes = at20("loss-of-capture", 9, "left-ventricular");
    const { card, pacing } = await reading({
      heart: DEPENDENT,
      pacemaker: { biventricularMs: 20 },
      changes,
    });
    expect(pacing.effectiveBiventricularPercent).toBeCloseTo(80, -0.7);
    const text =
      '<rules><finding name="x" on="stray-pulse"><is element="pulse"/></finding></rules>';
    const rules = parseRules(memorySource("mine.xml", new TextEncoder().encode(text)));
    expect(pacemakerFindings(analyse(card, { rules }).events)).toEqual([]);
  });
});

describe("a sound device's features are named, and none is a failure", () => {
  it.each([
    ["pacemaker-features", SCENARIOS["pacemaker-features"]],
    ["managed-pacing", SCENARIOS["managed-pacing"]],
    ["AV search", { seconds: 60, heart: DEPENDENT, pacemaker: { avSearchMs: 150 } }],
  ])("%s", async (_, scenario) => {
    const read = await reading(scenario);
    const features = read.truth.episodes.filter(({ kind }) => kind === "pacemaker");
    expect(features.length).toBeGreaterThan(0);
    for (const { type } of features) expect(observed(read)).toContain(type);
    expect(pacemakerFindings(read.events)).toEqual([]);
    expect(read.pacing).toMatchObject({ mode: "DDD", lowerRateBpm: 60, rateResponse: false });
  });

  it("a burst's beats are paced, and set no mode", async () => {
    const read = await reading(SCENARIOS.icd);
    expect(read.beats.filter(({ label }) => label === "/")).toHaveLength(8);
    const burst = read.events.find(({ type }) => type === "anti-tachycardia-pacing");
    const inside = ({ seconds }) => seconds > burst.startSeconds && seconds < burst.endSeconds;
    expect(read.beats.filter(inside)).toHaveLength(8);
    expect(pacemakerFindings(read.events)).toEqual([]);
    expect(read.pacing).toMatchObject({ mode: null, pulseCounts: { atrial: 0, ventricular: 8 } });
  });

  it.each([
    ["apex", []],
    ["conduction-system", ["conduction-system-pacing"]],
    ["leadless", ["leadless-pacing"]],
  ])("the site %s", async (site, expected) => {
    const read = await reading({ seconds: 25, heart: DEPENDENT, pacemaker: { mode: "VVI", site } });
    expect([...observed(read)]).toEqual(expected);
    expect(read.pacing).toMatchObject({ mode: "VVI", beatPercent: { "ventricular-paced": 100 } });
  });
});

it("recovers no pulses from a ventilation sensor's train", async () => {
  const { pacing } = await reading({
    leads: ["II"],
    heart: DEPENDENT,
    pacemaker: { mode: "VVI", lowerRateBpm: 75 },
    noise: { whiteMv: 0.01, muscleMv: 0.02, ventilationMv: 1 },
    seconds: 90,
  });
  expect(pacing.recoveredPulses).toBe(0);
});

it("finds an ectopic beat that both the pacemaker and the recorder missed", async () => {
  const changes = [10, 20, 30].map((atSeconds) => ({
    atSeconds,
    fault: { type: "undersensing", seconds: 3 },
    ectopic: { chamber: "ventricular" },
  }));
  const { card } = await reading({
    heart: DEPENDENT,
    pacemaker: { mode: "VVI", lowerRateBpm: 50 },
    changes,
  });
  const blind = Object.create(card, {
    beats: { value: card.beats.filter(({ label }) => label === "/") },
  });
  expect(analyse(blind).beats.filter(({ label }) => label === "V")).toHaveLength(3);
});
