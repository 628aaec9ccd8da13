// How early a beat may have been sensed.

import { expect, it } from "vitest";
import { heldShortMs, sensedEarlyMs } from "../../../../../host/desk/analysis/pacing/sensing";
import { Trace } from "../../../../../host/desk/analysis/pacing/shapes/trace";
import { upstrokesOf } from "../../../../../host/desk/analysis/pacing/shapes/upstrokes";
import { gaussian } from "../../../../support/signals";

it("a least wait that recurs is a timer's, and waits spread by chance are not", () => {
  const spread = Array.from({ length: 200 }, (_, at) => 0.2 + at / 500);
  expect(heldShortMs(spread, 460)).toBe(0);
  const held = [0.38, 0.381, 0.382, 0.38, 0.383, 0.381, 0.41, 0.45];
  expect(heldShortMs(held, 460)).toBeCloseTo(80);
});

it("a beat that is timed at its last wave was sensed by its first", () => {
  const samples = Int16Array.from({ length: 500 }, (_, at) => {
    const seconds = at / 250;
    return 300 * (gaussian(seconds - 0.92, 0.015) - gaussian(seconds - 1, 0.015));
  });
  const card = {
    leads: ["II"],
    readRecord: (first, periods) => [samples.subarray(first, first + periods)],
  };
  const cycle = { seconds: 1.38, atrial: Number.NaN, lastBeat: 1, ownBeats: 1 };
  const upstrokeMs = upstrokesOf(new Trace(card), [cycle]).get(1);
  expect(sensedEarlyMs({ onsetMs: 30 }, upstrokeMs, [])).toBeGreaterThan(100);
  expect(sensedEarlyMs({ onsetMs: 30 }, undefined, [Number.NaN])).toBe(55);
});
