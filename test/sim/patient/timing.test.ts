import { describe, expect, it } from "vitest";
import { SCENARIOS } from "../../../sim/patient/built-in";
import { virtualPatient } from "../../../sim/patient/patient";

const BLOCKED = { block: "complete", escapeBpm: 0 };
const truthOf = (scenario) => virtualPatient({ seconds: 120, ...scenario }).truth();
const steps = (items) => items.slice(1).map((item, at) => item.seconds - items[at].seconds);
const inChamber = ({ pulses }, chamber) => pulses.filter((pulse) => pulse.chamber === chamber);
const millis = (seconds) => new Set(seconds.map((value) => Math.round(1000 * value)));
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const lastBefore = (items, seconds) => items.findLast((item) => item.seconds < seconds);

describe("the heart", () => {
  it("keeps its rate, with a P wave before each beat", () => {
    const { beats, pWaves } = truthOf({ heart: { rateBpm: 80, prMs: 200 } });
    expect(60 / mean(steps(beats))).toBeCloseTo(80, -0.5);
    for (const beat of beats)
      expect(beat.onsetSeconds - lastBefore(pWaves, beat.seconds).seconds).toBeCloseTo(0.14, 1.5);
  });

  it.each([
    ["wenckebach", 3 / 4],
    ["two-to-one", 1 / 2],
    ["complete", 20 / 70],
  ])("in %s block has its share of beats", (block, share) => {
    const { beats, pWaves } = truthOf({ heart: { block, escapeBpm: 20 } });
    expect(beats.length / pWaves.length).toBeCloseTo(share, 1.5);
  });

  it("is irregular in fibrillation and regular in flutter", () => {
    const swing = (rhythm) => {
      const intervals = steps(truthOf({ heart: { rhythm, rateBpm: 75 } }).beats);
      expect(60 / mean(intervals)).toBeCloseTo(75, -1);
      return mean(intervals.slice(1).map((interval, at) => Math.abs(interval - intervals[at])));
    };
    expect(swing("atrial-fibrillation")).toBeGreaterThan(0.12);
    expect(swing("atrial-flutter")).toBeLessThan(0.01);
  });

  it("pauses and runs when told", () => {
    const { beats } = truthOf({
      changes: [
        { atSeconds: 20, pauseSeconds: 4 },
        { atSeconds: 40, ectopic: { chamber: "ventricular", beats: 5 } },
        { atSeconds: 60, ectopic: { chamber: "atrial", beats: 3 } },
      ],
    });
    expect(Math.max(...steps(beats))).toBeGreaterThan(4);
    expect(beats.map((beat) => beat.label).join("")).toMatch(/^N+V{5}N+S{3}N+$/);
  });
});

describe("the pacemaker", () => {
  it("in VVI waits longer after a sensed beat, by its hysteresis", () => {
    const truth = truthOf(SCENARIOS.vvi);
    const waits = truth.pulses.slice(1).map(({ seconds }, at) => {
      const beat = lastBefore(truth.beats, seconds - 0.1);
      const sensed = beat.onsetSeconds + 0.035;
      return seconds - (beat.pacing === "intrinsic" ? sensed : truth.pulses[at].seconds);
    });
    expect([...millis(waits)].sort()).toEqual([1000, 1200]);
  });

  it("in VOO ignores the heart, and cannot capture it while it is refractory", () => {
    const { pulses, failures } = truthOf(SCENARIOS.voo);
    expect(millis(steps(pulses))).toEqual(new Set([857]));
    expect(new Set(pulses.map((pulse) => pulse.outcome))).toEqual(
      new Set(["captured", "fused", "refractory"]),
    );
    expect(failures).toEqual([]);
  });

  it("in DDD paces both chambers an AV delay apart, and both ventricles if told", () => {
    const pacemaker = { mode: "DDD", avDelayMs: 150, biventricularMs: 40 };
    const { pulses, beats } = truthOf({ heart: { ...BLOCKED, rhythm: "sinus-arrest" }, pacemaker });
    expect(millis(steps(pulses))).toEqual(new Set([150, 40, 810]));
    expect(beats.every((beat) => beat.pacing === "dual-paced")).toBe(true);
  });

  it("tracks the sinus node, but never above the upper rate", () => {
    const tracking = (rateBpm) =>
      truthOf({ heart: { ...BLOCKED, rateBpm }, pacemaker: { mode: "VDD", upperRateBpm: 120 } });
    expect(60 / mean(steps(tracking(90).pulses))).toBeCloseTo(90, -0.5);
    expect(Math.min(...steps(tracking(135).pulses))).toBeCloseTo(0.5, 6);
  });

  it("stops tracking in atrial fibrillation", () => {
    const truth = truthOf({ heart: { ...BLOCKED, rhythm: "atrial-fibrillation" }, pacemaker: {} });
    expect(millis(steps(inChamber(truth, "ventricular")).slice(5))).toEqual(new Set([1000]));
  });

  it("follows exertion with rate response", () => {
    const intervals = steps(inChamber(truthOf(SCENARIOS.exercise), "ventricular"));
    expect(intervals[5]).toBeCloseTo(1, 6);
    expect(60 / Math.min(...intervals)).toBeCloseTo(60 + 0.8 * 70, -0.7);
  });

  it("is caught in an endless loop until its PVARP is lengthened", () => {
    const loop = truthOf(SCENARIOS["endless-loop"]).beats.filter(
      (beat) => beat.pacing === "ventricular-paced" && beat.seconds > 30,
    );
    expect(millis(steps(loop))).toEqual(new Set([500]));
    expect(loop.at(-1).seconds).toBeCloseTo(55, -0.3);
  });
});

describe("a fault", () => {
  const shown = (type, heart, chamber = undefined) =>
    truthOf({
      heart,
      pacemaker: { mode: chamber ? "DDD" : "VVI" },
      changes: [{ atSeconds: 10, fault: { type, chamber, seconds: 3 } }],
    }).failures;

  it.each([
    ["loss-of-capture", "failure-to-capture", BLOCKED, 3],
    ["no-output", "failure-to-pace", BLOCKED, 1],
    ["oversensing", "failure-to-pace", BLOCKED, 1],
    ["undersensing", "failure-to-sense", { rateBpm: 100 }, 3],
  ])("of %s shows as %s", (cause, type, heart, most) => {
    const failures = shown(cause, heart);
    expect(failures.length).toBeGreaterThan(0);
    expect(failures.length).toBeLessThanOrEqual(most);
    for (const failure of failures) {
      expect(failure).toMatchObject({ type, cause, chamber: "ventricular", episode: 1 });
      expect(failure.startSeconds).toBeGreaterThan(10);
      expect(failure.endSeconds).toBeLessThan(14.1);
    }
  });

  it("can strike the atrium alone", () => {
    const failures = shown("loss-of-capture", { ...BLOCKED, rhythm: "sinus-arrest" }, "atrial");
    expect(failures.map((failure) => failure.chamber)).toEqual(["atrial", "atrial", "atrial"]);
  });

  it("does not show where the patient has no need of what it takes", () => {
    expect(shown("no-output", { rateBpm: 90 })).toEqual([]);
    expect(shown("undersensing", BLOCKED)).toEqual([]);
  });

  it("may come at random", () => {
    const randomFaults = [{ type: "loss-of-capture", seconds: 1, perHour: 30 }];
    const { failures } = truthOf({ seconds: 7200, heart: BLOCKED, pacemaker: {}, randomFaults });
    expect(new Set(failures.map((failure) => failure.episode)).size).toBeCloseTo(57, -1.5);
  });
});
