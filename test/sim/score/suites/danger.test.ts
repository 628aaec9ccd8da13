import { expect, test } from "vitest";
import { SpanSet } from "../../../../host/desk/analysis/spans";
import { tallyOf } from "../../../../sim/score/suites/danger/tally";

const span = (startSeconds, endSeconds, type?) => ({ type, startSeconds, endSeconds });
const NOTHING = { marks: [], fibrillation: new SpanSet([]), tachycardias: [] };
const reading = (events, beats = []) => ({ events, beats, durationSeconds: 90 });

test("fibrillation is counted by the second, and time labelled tachycardia counts for nothing", () => {
  const fibrillation = new SpanSet([span(10, 30), span(70, 80), span(85, 87)]);
  const truth = { ...NOTHING, fibrillation, tachycardias: [span(30, 40), span(60, 62)] };
  const events = [
    span(14, 43, "ventricular-fibrillation"),
    span(50, 52, "ventricular-fibrillation"),
    span(71, 76, "noise"),
  ];
  expect(tallyOf(reading(events), truth)).toMatchObject({
    ...{ labelledSeconds: 32, foundSeconds: 16, falseSeconds: 5, hiddenSeconds: 5 },
    ...{ episodes: 2, episodesFound: 1, falseEpisodes: 1, tachycardias: 2, tachycardiasFound: 1 },
  });
});

test.each([
  ["asystole", [span(84, 87.5, "pause")], [], 1],
  ["asystole", [span(84, 87.4, "pause"), span(60, 70, "pause")], [], 0],
  ["tachycardia", [], [80, 80.6, 81.2, 81.8], 1],
  ["tachycardia", [], [80, 80.7, 81.4, 82.1], 0],
  ["fibrillation", [], [80, 80.6, 81.2, 81.8], 0],
])(
  "a false alarm of %s is raised only by its own finding, in time (%#)",
  (kind, events, times, raised) => {
    const beats = times.map((seconds) => ({ seconds, label: "V" }));
    const tally = tallyOf(reading(events, beats), { ...NOTHING, alarm: { kind, isTrue: false } });
    expect([tally.falseAlarms, tally.falseAlarmsRaised]).toEqual([1, raised]);
  },
);
