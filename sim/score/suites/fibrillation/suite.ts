import { type Tally, withPercentages } from "../../ec57/beats.js";
import { readLabelled } from "../../read-labelled.js";
import { labelledRhythm } from "../../rhythm-labels.js";
import { figureCell } from "../cells.js";
import type { Suite } from "../suite.js";
import { scoreFibrillation } from "./durations.js";

interface Row extends Tally {
  readonly record: string;
  /** The part of `extra` that is labelled atrial flutter. */
  readonly inFlutter: number;
}

export const suite: Suite = async (records, options) => {
  const rows: Row[] = [];
  for await (const { name, analysis, labels, share } of readLabelled(records, "atr", options)) {
    const against = (rhythm: string): Tally =>
      scoreFibrillation(
        analysis.events,
        labelledRhythm(labels, rhythm, analysis.card.durationSeconds),
      );
    rows.push({ record: name, ...against("(AFIB"), inFlutter: against("(AFL").hits });
    options.onProgress?.(share);
  }
  const keys = ["hits", "missed", "extra", "inFlutter"] as const;
  const [hits, missed, extra, inFlutter] = keys.map((key) =>
    rows.reduce((sum, row) => sum + row[key], 0),
  );
  const gross = withPercentages({ record: "Gross", hits, missed, extra, inFlutter });
  const shown = rows.filter((row) => row.hits + row.missed + row.extra > 0).map(withPercentages);
  return {
    figures: { records: rows.map(withPercentages), gross },
    tables: [
      {
        title: `Seconds of fibrillation; ${rows.length - shown.length} more records have none, labelled or found`,
        rows: [
          ["Record", "Found", "Missed", "False", "In flutter", "Se %", "+P %"],
          ...[...shown, gross].map((row) => [
            row.record,
            ...keys.map((key) => row[key].toFixed(0)),
            figureCell(row.sensitivity),
            figureCell(row.positivePredictivity),
          ]),
        ],
      },
    ],
  };
};
