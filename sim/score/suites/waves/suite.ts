import { readLabelled } from "../../read-labelled.js";
import { figureCell } from "../cells.js";
import type { Suite } from "../suite.js";
import { scoreWaves, type WaveScore, waveFigures } from "./waves.js";

export const suite: Suite = async (records, options) => {
  // LUDB labels each lead on its own, in a file that is named after it.
  const leads = options.leads?.map((lead) => lead.toLowerCase()) ?? ["ii"];
  const annotator = leads.includes("ii") || /^\d+$/.test(leads[0]) ? "ii" : leads[0];
  const scores: WaveScore[] = [];
  for await (const { analysis, labels, share } of readLabelled(records, annotator, options)) {
    scores.push(scoreWaves(analysis, labels));
    options.onProgress?.(share);
  }
  const figures = waveFigures(scores);

  return {
    figures: { records: scores.length, reference: annotator, ...figures },
    tables: [
      {
        title: `Waves in ${scores.length} records, against the labels of lead ${annotator}`,
        rows: [
          ["Wave", "Found", "Missed", "False", "Se %", "+P %"],
          ...Object.entries(figures.waves).map(([wave, row]) => [
            wave.toUpperCase(),
            ...[row.hits, row.missed, row.extra].map(String),
            figureCell(row.sensitivity),
            figureCell(row.positivePredictivity),
          ]),
        ],
      },
      {
        title: "Errors, where later than the label is positive",
        rows: [
          ["Mark", "Count", "Mean ms", "SD ms"],
          ...Object.entries(figures.errors).map(([mark, row]) => [
            mark.replace(
              /^([a-z]+)(.*)/,
              (_, wave, part) => `${wave.toUpperCase()} ${part.toLowerCase()}`,
            ),
            String(row.count),
            figureCell(row.meanMs),
            figureCell(row.sdMs),
          ]),
        ],
      },
    ],
  };
};
