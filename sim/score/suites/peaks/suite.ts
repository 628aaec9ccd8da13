import { total } from "../../counting.js";
import { type Tally, withPercentages } from "../../ec57/beats.js";
import { readLabelled } from "../../read-labelled.js";
import { figureCell, rowsOf } from "../cells.js";
import type { Suite } from "../suite.js";
import { scorePeaks } from "./peaks.js";

export const suite: Suite = async (records, options) => {
  const tallies: Record<"recorder" | "desk", Tally[]> = { recorder: [], desk: [] };
  for await (const { analysis, labels, share } of readLabelled(records, "atr", options)) {
    const { card, beats } = analysis;
    tallies.recorder.push(scorePeaks(card.beats, labels, card.durationSeconds));
    tallies.desk.push(scorePeaks(beats, labels, card.durationSeconds));
    options.onProgress?.(share);
  }
  const figures = {
    recorder: withPercentages(total(tallies.recorder)),
    desk: withPercentages(total(tallies.desk)),
  };
  const rows = rowsOf(figures, ({ hits, missed, extra, sensitivity, positivePredictivity }) => [
    hits,
    missed,
    extra,
    figureCell(sensitivity),
    figureCell(positivePredictivity),
  ]);
  return {
    figures,
    tables: [
      {
        title: "R peaks within 75 ms, but for the first and last half second",
        rows: [["Beats of the", "Found", "Missed", "False", "Se %", "+P %"], ...rows],
      },
    ],
  };
};
