import { expect, it } from "vitest";
import { emptyWaves } from "../../../../host/desk/analysis/waves/waves";
import { scoreFibrillation } from "../../../../sim/score/suites/fibrillation/durations";
import { scoreWaves, waveFigures } from "../../../../sim/score/suites/waves/waves";
import { spansOf } from "../../../support/beat-series";

it("scores waves only within the labelled span", () => {
  const beats = [1, 2, 3, 4, 5].map((seconds) => ({ seconds }));
  const waves = emptyWaves(5, 1);
  waves.marks.pPeak.set([-0.15, -0.15, Number.NaN, -0.15, -0.15]);
  waves.marks.qrsOnset.set([0, -0.05, -0.04, -0.03, 0]);
  const wave = (symbol, peak) =>
    ["(", symbol, ")"].map((mark, at) => ({ symbol: mark, seconds: peak + 0.05 * (at - 1) }));
  const labels = [
    wave("p", 1.85),
    wave("N", 2),
    wave("p", 2.85),
    wave("N", 3),
    wave("N", 4),
  ].flat();
  const figures = waveFigures([scoreWaves({ beats, waves }, labels)]);
  expect(figures.waves.p).toMatchObject({ hits: 1, missed: 1, extra: 1 });
  expect(figures.errors.qrsOnset).toEqual({ count: 3, meanMs: 10, sdMs: 10 });
});

it("scores fibrillation by its duration", () => {
  const events = [
    { type: "atrial-fibrillation", startSeconds: 10, endSeconds: 50 },
    { type: "noise", startSeconds: 50, endSeconds: 90 },
  ];
  expect(scoreFibrillation(events, spansOf([[20, 70]]))).toEqual({
    hits: 30,
    missed: 20,
    extra: 10,
  });
});
