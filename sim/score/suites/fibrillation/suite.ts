import { spansOfType } from "../../../../host/desk/analysis/spans.js";
import { total } from "../../counting.js";
import { withPercentages } from "../../ec57/beats.js";
import { labellingOfMarks } from "../../ec57/labelling.js";
import { readLabelled } from "../../read-labelled.js";
import type { Suite } from "../suite.js";
import { type AtrialScore, atrialTable, scoreAtria } from "./durations.js";

export const suite: Suite = async (records, options) => {
  const scores: [string, AtrialScore][] = [];
  for await (const { name, analysis, labels, share } of readLabelled(records, "atr", options)) {
    const found = {
      atrialFibrillation: spansOfType(analysis.events, "atrial-fibrillation"),
      atrialFlutter: spansOfType(analysis.events, "atrial-flutter"),
    };
    scores.push([name, scoreAtria(found, labellingOfMarks(labels, analysis.card.durationSeconds))]);
    options.onProgress?.(share);
  }
  const gross = total(scores.map(([, score]) => score));
  const shown = scores.filter(([, score]) => Object.values(score).some(Boolean));
  const title = `Fibrillation, its short episodes, and flutter; ${scores.length - shown.length} more records have none, labelled or found`;
  return {
    figures: {
      records: scores.map(([record, score]) => withPercentages({ record, ...score })),
      gross: withPercentages({ record: "Gross", ...gross }),
    },
    tables: [atrialTable(title, [...shown, ["Gross", gross]])],
  };
};
