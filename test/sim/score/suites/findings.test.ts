import { expect, it } from "vitest";
import { falseFindings } from "../../../../sim/score/suites/findings/false-findings";

it("counts a serious finding as false unless the labels have one of its kind there", () => {
  const beats = [..."NNVVVNNVVNN   NNNNNN"].flatMap((symbol, seconds) =>
    symbol === " " ? [] : { symbol, seconds, text: "" },
  );
  const marks = [...beats, { symbol: "+", seconds: 17, text: "(AFIB" }];
  const events = [
    ["ventricular-run", 2, 4],
    ["ventricular-run", 7, 9],
    ["pause", 10, 14],
    ["pause", 4, 6],
    ["atrial-flutter", 16, 19],
    ["atrial-fibrillation", 0, 9],
    ["unconfirmed-fibrillation", 2, 4],
    ["bigeminy", 0, 9],
  ].map(([type, startSeconds, endSeconds]) => ({ type, startSeconds, endSeconds }));
  expect(falseFindings(events, marks, 20)).toEqual({
    "Ventricular run": [events[1]],
    Pause: [events[3]],
    "Atrial fibrillation": [events[5]],
    "Ventricular fibrillation": [events[6]],
    "AV block": [],
  });
});
