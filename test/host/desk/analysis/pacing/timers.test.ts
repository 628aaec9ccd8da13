// The timers that follow the rate, and findings that must beat the noise.

import { describe, expect, it } from "vitest";
import { openFile } from "../../../../../host/base/node/files";
import { Card } from "../../../../../host/card/card";
import { analyse } from "../../../../../host/desk/analysis/analyse";
import { virtualPatient } from "../../../../../sim/patient/patient";
import { record } from "../../../../../sim/player/record";
import { trialsOf } from "../../../../../sim/score/suites/pacing/days-suite";
import { pacemakerFindings } from "../../../../../sim/score/suites/pacing/findings";
import { work } from "../../../../../sim/score/suites/pacing/trials";
import { amid, read, typesOf } from "../../../../support/cycles";
import { dataPath, has } from "../../../../support/needs";

const DEPENDENT = { block: "complete", escapeBpm: 0, rateBpm: 45 };
const reading = async (scenario) => analyse(await record(virtualPatient(scenario)));
const typesIn = ({ events }) =>
  [...new Set(events.map(({ type }) => type))].filter((type) => type !== "tachycardia");

describe("the timers are one model", () => {
  it("an AV delay that shortens with the rate leaves the lower rate as it is", async () => {
    const read = await reading({
      seconds: 150,
      heart: { rhythm: "sinus-arrest", prMs: 150 },
      pacemaker: { rateResponse: true, avDelayMs: 260, shortestAvDelayMs: 100, timing: "atrial" },
      changes: [{ atSeconds: 30, heart: { activity: 0.9 } }],
    });
    expect(read.pacing).toMatchObject({ mode: "DDD", lowerRateBpm: 60, rateResponse: true });
    expect(typesIn(read)).toEqual([]);
  });

  it.each([
    ["rate-smoothing", { ventricularEctopicsPerMinute: 5 }, { rateSmoothing: 0.12 }],
    ["atrial-overdrive", { rateBpm: 66, atrialEctopicsPerMinute: 1 }, { overdriveBpm: 110 }],
  ])("%s is named, and is no failure", async (type, heart, pacemaker) => {
    const read = await reading({ seconds: 300, heart: { ...DEPENDENT, ...heart }, pacemaker });
    expect(typesIn(read)).toContain(type);
    expect(pacemakerFindings(read.events)).toEqual([]);
    expect(read.pacing.rateResponse).toBe(false);
  });

  it("a cycle a little longer than an exact clock allows is a failure to pace", () => {
    expect(typesOf(amid("D1000", "V1150 D1000 V1200"))).toEqual(Array(2).fill("failure-to-pace"));
    expect(typesOf(amid("D1000", "V1060 D1000"))).toEqual([]);
  });

  it("an atrial lead in the ventricle is an atrial failure to capture", async () => {
    const changes = [{ atSeconds: 20, fault: { type: "lead-in-ventricle", seconds: 99 } }];
    const { events } = await reading({ seconds: 40, heart: DEPENDENT, pacemaker: {}, changes });
    expect(pacemakerFindings(events)).toMatchObject([
      { type: "failure-to-capture", chamber: "atrial", startSeconds: expect.closeTo(20.5, 0) },
    ]);
  });
});

describe("a finding must beat the noise", () => {
  it("a beat in doubt gives no failure to sense, and a peak that may be one no failure to pace", () => {
    expect(typesOf(amid("V1000", "E500 V500"))).toEqual(["failure-to-sense"]);
    expect(typesOf(amid("V1000", "e500 V500"))).toEqual([]);
    expect(typesOf(amid("V1000", "V1500"))).toEqual(["failure-to-pace"]);
    expect(typesOf(amid("V1000", "h500 V1000"))).toEqual([]);
  });

  it("where many peaks are in doubt nothing is judged, and the share of the time says so", () => {
    const restless = "h500 V500 ".repeat(6);
    const { events, summary } = read(`V1000*100 ${restless}E500 V500 V1000*100`);
    expect(events).toEqual([]);
    expect(summary.judgedPercent).toEqual({ atrial: null, ventricular: expect.closeTo(72, -1) });
  });

  it("a sinus pause is no ignored P wave", async () => {
    const changes = [20, 40].map((atSeconds) => ({ atSeconds, pauseSeconds: 6 }));
    const heart = { ...DEPENDENT, rateBpm: 80 };
    const { events } = await reading({ seconds: 60, heart, pacemaker: {}, changes });
    expect(pacemakerFindings(events)).toEqual([]);
  });

  it.skipIf(!has.data)("ten minutes of a sound day in real noise have no failure", async () => {
    const [trial] = trialsOf(1, 600, dataPath());
    const { findings, summary } = await work(trial);
    expect(findings).toEqual([]);
    expect(summary.judgedPercent.ventricular).toBeGreaterThan(80);
  });

  it.skipIf(!has.data).each([
    ["noise-as-p-waves", 0],
    ["rate-adaptive-av", 0],
    ["phantom-beat", 0],
    ["t-wave-oversensing", 9],
    ["atrial-lead-in-ventricle", 1],
  ])("the card %s has %d failures", (name, count) => {
    const { events, pacing } = analyse(new Card(openFile(dataPath(`cases/cards/${name}.img`))));
    expect([pacemakerFindings(events).length, pacing.lowerRateBpm]).toEqual([count, 60]);
  });
});
