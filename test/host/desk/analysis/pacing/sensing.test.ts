// How early a beat may have been sensed.

import { expect, it } from "vitest";
import { marksOf } from "../../../../../host/desk/analysis/network/marks";
import {
  heldShortMs,
  sensedEarlyMs,
} from "../../../../../host/desk/analysis/pacing/timers/sensing";

it("a least wait that recurs is a timer's, and waits spread by chance are not", () => {
  const spread = Array.from({ length: 200 }, (_, at) => 0.2 + at / 500);
  expect(heldShortMs(spread, 460)).toBe(0);
  const held = [0.38, 0.381, 0.382, 0.38, 0.383, 0.381, 0.41, 0.45];
  expect(heldShortMs(held, 460)).toBeCloseTo(80);
});

it("a beat that is timed at its last wave was sensed by its first", () => {
  const marks = marksOf(
    ["ventricular", "qrsOnset"],
    [{ seconds: 1, ventricular: 4, qrsOnset: -0.12 }],
  );
  expect(sensedEarlyMs({ seconds: 1, onsetMs: 30, label: "N" }, marks, [])).toBeCloseTo(110);
  expect(sensedEarlyMs({ seconds: 2, onsetMs: 30, label: "N" }, marks, [Number.NaN])).toBe(55);
});
