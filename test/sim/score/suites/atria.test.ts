import { expect, it } from "vitest";
import {
  classFigures,
  flutterFigures,
  verdictOf,
} from "../../../../sim/score/suites/fibrillation/classes";
import { scoreAtria } from "../../../../sim/score/suites/fibrillation/durations";
import { scorePeaks } from "../../../../sim/score/suites/peaks/peaks";
import { spansOf } from "../../../support/beat-series";

it("scores fibrillation by duration and by short episode, and leaves flutter out", () => {
  const found = {
    atrialFibrillation: spansOf([
      [10, 50],
      [102, 118],
      [200, 210],
    ]),
    atrialFlutter: spansOf([[210, 240]]),
  };
  const reference = {
    atrialFibrillation: spansOf([
      [20, 70],
      [100, 120],
      [150, 165],
    ]),
    atrialFlutter: spansOf([[200, 230]]),
  };
  expect(scoreAtria(found, reference)).toEqual({
    ...{ hits: 46, missed: 39, extra: 10, inFlutter: 10 },
    ...{ flutter: 30, flutterFound: 30, flutterHits: 20 },
    ...{ short: 3, shortFound: 2, shortExact: 1 },
  });
});

it("scores fibrillation against all other classes", () => {
  const verdicts = [..."AAANO~"].map((recordClass, at) => ({ recordClass, isFound: at % 3 !== 2 }));
  expect(classFigures(verdicts)).toMatchObject({ hits: 2, missed: 1, extra: 2, f1: 0.571 });
});

it("tells flutter from fibrillation by each database's codes, and by which lasts longer", () => {
  const of = (labels, fibrillation, flutter) =>
    verdictOf(
      { labels },
      { fibrillation: { seconds: fibrillation }, flutter: { seconds: flutter } },
    );
  const verdicts = [
    of(["AFLT"], 2, 8),
    of(["1", "164890007"], 10, 0),
    of(["AFIB"], 0, 10),
    of(["A"], 0, 30),
    of(["SR"], 0, 0),
  ];
  expect(classFigures(verdicts)).toMatchObject({ hits: 4, missed: 0, extra: 0 });
  expect(flutterFigures(verdicts)).toMatchObject({ hits: 1, missed: 1, extra: 1 });
});

it("matches R peaks within 75 ms, and not at the ends", () => {
  const marks = [1, 2, 3].map((seconds) => ({ seconds, symbol: "Q" }));
  const beats = [0.2, 1.07, 2.09, 3, 9.8].map((seconds) => ({ seconds }));
  expect(scorePeaks(beats, marks, 10)).toEqual({ hits: 2, missed: 1, extra: 1 });
});
