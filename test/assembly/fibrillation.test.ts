import { describe, expect, test } from "vitest";
import { compileProgram } from "../../host/program/compile";
import { describeProgram } from "../../host/program/decompile";
import { virtualPatient } from "../../sim/patient/patient.js";
import { record } from "../../sim/player/record";
import { arrest, fibrillating, shaken } from "../support/arrest";
import { beatsAt, eventsOf, labelsOf, listen, signalOf, ventricular } from "../support/heart";
import { every, flatPulse, gaussian, recordingOf } from "../support/signals";

const TYPE = "ventricular-fibrillation";
const [ONSET, END] = [20, 45];
const within = (items, { startSeconds, endSeconds }) =>
  items.filter(
    (it) =>
      (it.endSeconds ?? it.seconds) > startSeconds && (it.startSeconds ?? it.seconds) < endSeconds,
  );

describe("ventricular fibrillation", () => {
  test.each([
    ["default", 1],
    ["default", 3],
    ["beliaev", 1],
  ])("is one event, with nothing else in it (%s, %d leads)", async (detector, leads) => {
    const recording = recordingOf(arrest(ONSET, END), { seconds: 60, leads });
    const card = await record(recording, { fastPath: false, detector });
    const [event, ...others] = eventsOf(card, TYPE);
    expect(others).toEqual([]);
    // The event is noted 1.9 s after the start that it gives.
    expect(event.startSeconds - ONSET).toBeGreaterThan(0);
    expect(event.startSeconds - ONSET).toBeLessThan(6);
    expect(Math.abs(event.endSeconds - END)).toBeLessThan(4);
    expect(within(card.beats, event)).toEqual([]);
    expect(within(card.events, event)).toEqual([event]);
    expect(card.beats.filter(({ seconds }) => seconds > END + 3).length).toBeGreaterThan(12);
  });

  test("is captured from before its onset with no quota and no rule, and blames no pacemaker", async () => {
    const transients = every(0.8, 0.45, 40).flatMap((seconds) => flatPulse(seconds, [20], 0.5));
    const recording = recordingOf(arrest(ONSET, 99), { seconds: 40, transients });
    const program = compileProgram("event slow when rate < 10", "test");
    const card = await record(recording, { program, captureSecondsPerHour: 0 });
    const [event] = eventsOf(card, TYPE);
    expect(event.endSeconds).toBe(40);
    expect(card.captures.map(({ number }) => number)).toEqual([event.capture]);
    expect(card.captures[0].startSeconds).toBeLessThan(ONSET - 2);
    expect(within(card.pulses, event).length).toBeGreaterThan(15);
    expect(card.events.filter((it) => it.startSeconds >= event.startSeconds)).toEqual([event]);
  });

  test.each([1, 2, 3])(
    "opens within 8 s in the virtual patient's fine waves (seed %d)",
    async (seed) => {
      const changes = [{ atSeconds: 10, heart: { rhythm: TYPE } }];
      const card = await record(virtualPatient({ seconds: 25, changes }, { seed }));
      const [event] = eventsOf(card, TYPE);
      expect(event.startSeconds - 10).toBeLessThan(6);
      expect(event.endSeconds).toBe(25);
    },
  );

  test("outlasts a short gap, and ends at a long one", async () => {
    const wave = fibrillating();
    const isGap = (seconds) => (seconds > 15 && seconds < 15.5) || seconds > 25;
    const card = await listen((seconds) => (isGap(seconds) ? Number.NaN : wave(seconds)), 35);
    expect(eventsOf(card, TYPE).map(({ endSeconds }) => Math.round(endSeconds))).toEqual([25]);
  });

  test("is not a shaken electrode over a beating heart", async () => {
    const card = await listen(shaken(ONSET, END), 50);
    expect(eventsOf(card, TYPE)).toEqual([]);
  });

  test("can be asked about in a trigger program", async () => {
    const text = `event any when ${TYPE} event long when ${TYPE} > 10 s
      event longer when ${TYPE} > 40 s event still when pause > 6 s`;
    const program = compileProgram(text, "test");
    expect(describeProgram(program)).toContain(`when ${TYPE} > 10 s`);
    const recording = recordingOf(arrest(ONSET, END), { seconds: 55 });
    const card = await record(recording, { fastPath: false, program });
    const [{ startSeconds, endSeconds }] = eventsOf(card, TYPE);
    expect(card.events.filter(({ type }) => type !== TYPE && type !== "noise")).toMatchObject(
      ["any", "long"].map((type) => ({ type, startSeconds, endSeconds })),
    );
  });

  test("leaves its name free for a user's own definition, and cannot be negated", () => {
    expect(compileProgram(`let ${TYPE} = V event ${TYPE} when ${TYPE}`, "test")).toEqual(
      compileProgram(`event ${TYPE} when V`, "test"),
    );
    expect(() => compileProgram(`event a when not ${TYPE}`, "test")).toThrow(/cannot take/);
  });
});

test("a tachycardia stays one run when it outlasts the normal beat and changes its shape", async () => {
  const upright = (at) => 1.2 * gaussian(at, 0.035) - 0.4 * gaussian(at - 0.17, 0.05);
  const beats = [
    ...beatsAt(every(0.8, 0.5, 12)),
    ...beatsAt(every(0.38, 12.2, 120), ventricular, "V"),
    ...beatsAt(every(0.38, 120.12, 140), upright, "V"),
    ...beatsAt(every(0.8, 141, 150)),
  ];
  const card = await listen(signalOf(beats), 150);
  expect(labelsOf(card.beats)).toBe(labelsOf(beats));
  expect(eventsOf(card, "ventricular-run")).toHaveLength(1);
});
