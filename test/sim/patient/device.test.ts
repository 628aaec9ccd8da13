// The virtual pacemaker's features keep the makers' published timing.

import { expect, it } from "vitest";
import { SCENARIOS } from "../../../sim/patient/built-in";
import { virtualPatient } from "../../../sim/patient/patient";

const DEPENDENT = { block: "complete", escapeBpm: 0, rateBpm: 40 };
const truthOf = (scenario) =>
  virtualPatient({ seconds: 120, heart: DEPENDENT, ...scenario }).truth();
const millis = (pulses) =>
  pulses.slice(1).map((one, at) => Math.round(1000 * (one.seconds - pulses[at].seconds)));
const gapsOf = (scenario) => millis(truthOf(scenario).pulses);
const distinct = (values) => values.filter((value, at) => value !== values[at - 1]);
const at = (atSeconds, change) => ({ atSeconds, ...change });

it("managed pacing backs up 80 ms after the next atrial pulse, and goes to DDD on the second drop", () => {
  const gaps = gapsOf({ pacemaker: { managedVentricularPacing: true } });
  expect(gaps.slice(0, 8)).toEqual([80, 920, 1000, 80, 920, 180, 820, 180]);
});

it("a magnet gives three cycles at 100 a minute and then 85", () => {
  const changes = [at(10, { magnetSeconds: 20 })];
  expect(distinct(gapsOf({ pacemaker: { mode: "VVI" }, changes }))).toEqual([1000, 600, 706, 1000]);
});

it("the sleep rate is reached little by little", () => {
  const pacemaker = { mode: "VVI", sleepRateBpm: 50, sleepRampSeconds: 60 };
  const gaps = distinct(gapsOf({ pacemaker, changes: [at(10, { asleep: true })] }));
  expect([gaps[0], gaps.at(-1), gaps.length > 40]).toEqual([1000, 1200, true]);
});

it("a rate drop brings two minutes at the intervention rate, and then steps of 5 a minute", () => {
  const heart = { rateBpm: 80, prMs: 120 };
  const changes = [at(20, { heart: { rateBpm: 35 } })];
  const { pulses } = truthOf({
    seconds: 230,
    heart,
    pacemaker: { rateDropBpm: 100, timing: "atrial" },
    changes,
  });
  expect(distinct(millis(pulses.filter(({ chamber }) => chamber === "atrial")))).toEqual([
    1000, 600, 632, 667,
  ]);
});

it("a burst comes at 88% of the tachycardia's cycle, and ends it", () => {
  const { pulses, beats } = virtualPatient(SCENARIOS.icd).truth();
  expect(pulses.map(({ outcome }) => outcome)).toEqual(Array(8).fill("captured"));
  expect(millis(pulses)[0] / (60_000 / 170)).toBeCloseTo(0.88, 1.3);
  expect(beats.at(-1).label).toBe("N");
});

it("the device ends an endless loop after nine beats", () => {
  const heart = { ...DEPENDENT, retrogradeMs: 260 };
  const pacemaker = { atrialRefractoryMs: 220, upperRateBpm: 120, endsLoops: true };
  const gaps = gapsOf({
    heart,
    pacemaker,
    changes: [at(10, { ectopic: { chamber: "ventricular" } })],
  });
  expect(gaps.filter((gap) => gap === 500)).toHaveLength(8);
});

it("a backup pulse stands in for a lost one, so that no failure shows", () => {
  const changes = [at(10, { fault: { type: "loss-of-capture", seconds: 1 } })];
  const { pulses, failures } = truthOf({ pacemaker: { mode: "VVI", backupPulseMs: 80 }, changes });
  expect([distinct(millis(pulses)), failures]).toEqual([[1000, 80, 920, 1000], []]);
});

it("a sensed beat triggers both pulses, which only fuse with it", () => {
  const pacemaker = { mode: "VVI", biventricularMs: 30, triggeredPacing: true };
  const { beats } = truthOf({ heart: { rateBpm: 80 }, pacemaker });
  expect(new Set(beats.map(({ label }) => label))).toEqual(new Set(["f"]));
});

it("the AV delay shortens with the rate, to its shortest at the upper rate", () => {
  const pacemaker = { rateResponse: true, shortestAvDelayMs: 100, upperRateBpm: 120 };
  const heart = { ...DEPENDENT, rhythm: "sinus-arrest" };
  const changes = [at(10, { heart: { activity: 1 } })];
  const gaps = gapsOf({ seconds: 300, heart, pacemaker, changes });
  const delays = gaps.filter((_, index) => index % 2 === 0);
  expect([delays[5], delays.at(-1)]).toEqual([180, 100]);
});

it("rate smoothing steps down from an ectopic beat's interval", () => {
  const changes = [at(10, { ectopic: { chamber: "ventricular" } })];
  const gaps = gapsOf({ pacemaker: { mode: "VVI", rateSmoothing: 0.2 }, changes });
  const [first, second] = gaps.filter((gap) => gap < 1000);
  expect(second / first).toBeCloseTo(1.2, 2);
  expect(gaps.at(-1)).toBe(1000);
});

it("atrial overdrive paces a heart that is faster than the lower rate", () => {
  const pacedShare = (overdriveBpm) => {
    const { pWaves } = truthOf({
      heart: { ...DEPENDENT, rateBpm: 75 },
      pacemaker: { overdriveBpm },
    });
    return pWaves.filter(({ origin }) => origin === "paced").length / pWaves.length;
  };
  expect(pacedShare(null)).toBeLessThan(0.05);
  expect(pacedShare(110)).toBeGreaterThan(0.7);
});

it("a longer PVARP after an ectopic beat keeps its retrograde P wave from starting a loop", () => {
  const fastCycles = (pvarpExtensionMs) => {
    const { beats } = truthOf({
      seconds: 20,
      heart: { ...DEPENDENT, retrogradeMs: 280 },
      pacemaker: { atrialRefractoryMs: 220, pvarpExtensionMs },
      changes: [at(10, { ectopic: { chamber: "ventricular" } })],
    });
    return millis(beats).filter((gap) => gap < 600).length;
  };
  expect(fastCycles(null)).toBeGreaterThan(10);
  expect(fastCycles(200)).toBe(1);
});

it("pulses swing with breathing, round the posture's gain", () => {
  const { pulses } = truthOf({
    pacemaker: { mode: "VVI", lowerRateBpm: 73, pulseGain: 0.5, pulseSwing: 0.25 },
  });
  const heights = pulses.map(({ millivolts }) => millivolts);
  expect([Math.min(...heights), Math.max(...heights)]).toEqual([
    expect.closeTo(3, 1),
    expect.closeTo(5, 1),
  ]);
});

it("an atrial lead in the ventricle evokes the beats, and brings safety pacing", () => {
  const changes = [at(10, { fault: { type: "lead-in-ventricle", seconds: 200 } })];
  const { pulses, beats, failures } = truthOf({ pacemaker: {}, changes });
  const last = pulses.findLast(({ seconds, chamber }) => chamber === "atrial" && seconds < 119);
  expect(beats.some(({ onsetSeconds }) => Math.abs(onsetSeconds - last.seconds) < 0.02)).toBe(true);
  expect(millis(pulses).slice(-2)).toContain(110);
  expect(failures[0]).toMatchObject({ type: "failure-to-capture", chamber: "atrial" });
});
