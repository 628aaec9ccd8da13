import { expect, it } from "vitest";
import { emptyWaves } from "../../../../host/desk/analysis/waves/waves";
import { labelledSt, scoreEpisodes } from "../../../../sim/score/suites/waves/episodes-suite";
import { qtErrorsMs, qtFigures } from "../../../../sim/score/suites/waves/qt";
import { scoreWaves, waveFigures } from "../../../../sim/score/suites/waves/waves";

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

it("scores QT on the beats that have one marked, and counts those that we give none", () => {
  const beats = [1, 2, 3].map((seconds) => ({ seconds }));
  const waves = emptyWaves(3, 1);
  waves.marks.qrsOnset.fill(-0.05);
  waves.marks.tEnd.set([0.37, Number.NaN, 0.35]);
  const beat = (at, symbols = "(N)t)") =>
    [...symbols].map((symbol, step) => ({
      symbol,
      seconds: at + [-0.05, 0, 0.05, 0.25, 0.35][step],
    }));
  const labels = [beat(1), beat(2), beat(3, "(N)"), beat(4)].flat();
  expect(qtFigures(qtErrorsMs({ beats, waves }, labels))).toMatchObject({
    marked: 3,
    measuredPercent: 33.33,
    meanMs: 20,
  });
});

it("matches an ST episode only in its lead and with its sign", () => {
  const labels = [
    [10, "(ST1-"],
    [20, "AST1-200"],
    [50, "ST1-)"],
  ].map(([seconds, text]) => ({ seconds, text }));
  const found = { startSeconds: 20, endSeconds: 60, lead: 1, kind: "depression" };
  const score = (event) => scoreEpisodes(labelledSt(labels, 100), [event]);
  expect(score(found)).toEqual({
    episodes: { hits: 1, missed: 0, extra: 0 },
    seconds: { hits: 30, missed: 10, extra: 10 },
  });
  for (const wrong of [{ lead: 0 }, { kind: "elevation" }])
    expect(score({ ...found, ...wrong }).episodes).toEqual({ hits: 0, missed: 1, extra: 1 });
});
