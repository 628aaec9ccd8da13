import { expect, it } from "vitest";
import { classFigures } from "../../../../sim/score/suites/fibrillation/classes";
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

it("matches R peaks within 75 ms, and not at the ends", () => {
  const marks = [1, 2, 3].map((seconds) => ({ seconds, symbol: "Q" }));
  const beats = [0.2, 1.07, 2.09, 3, 9.8].map((seconds) => ({ seconds }));
  expect(scorePeaks(beats, marks, 10)).toEqual({ hits: 2, missed: 1, extra: 1 });
});
