import { expect, it } from "vitest";
import { earlyBeats } from "../../../../../host/desk/analysis/families/atria/runs";

const times = (count, value) => Array(count).fill(value);

/** Only the beat at `likeliest` has odds of its own that say it is early. */
function countOf(intervals, likeliest) {
  const odds = Float32Array.from(intervals, (_, at) => (at === likeliest ? 2 : -4));
  return earlyBeats(odds, Float32Array.from(intervals)).reduce((a, b) => a + b);
}

it("a run holds every beat between its two strokes", () => {
  expect(countOf([...times(10, 0.85), ...times(12, 0.45), 1, ...times(5, 0.85)], 10)).toBe(12);
});

it("the sinus beats between two pauses are no run", () => {
  expect(countOf([...times(10, 0.8), 1.5, ...times(12, 0.8), 1.5, ...times(5, 0.8)], 22)).toBe(1);
});
