import { figure } from "../../../../host/base/statistics.js";
import { tableOf, total } from "../../counting.js";
import { readLabelled } from "../../read-labelled.js";
import { figureCell } from "../cells.js";
import type { Suite } from "../suite.js";
import { falseFindings, SERIOUS, type Serious } from "./false-findings.js";

const KINDS = Object.keys(SERIOUS) as Serious[];
const DAY_SECONDS = 86_400;

export const suite: Suite = async (paths, options) => {
  const records: Record<string, Record<Serious, number>> = {};
  let seconds = 0;
  for await (const { name, analysis, labels, share } of readLabelled(paths, "atr", options)) {
    const { durationSeconds } = analysis.card;
    const found = falseFindings(analysis.events, labels, durationSeconds);
    records[name] = tableOf(KINDS, (kind) => found[kind].length);
    seconds += durationSeconds;
    options.onProgress?.(share);
  }
  const counts = total(Object.values(records));
  const perDay = tableOf(KINDS, (kind) => figure((counts[kind] * DAY_SECONDS) / seconds));
  const rows = [...Object.entries(records), ["All", counts] as const]
    .filter(([name, own]) => name === "All" || KINDS.some((kind) => own[kind] > 0))
    .map(([name, own]) => [name, ...KINDS.map((kind) => String(own[kind]))]);
  return {
    figures: { hours: figure(seconds / 3600), records, counts, perDay },
    tables: [
      {
        title: `Serious findings that the labels do not bear out, in ${(seconds / 3600).toFixed(1)} h`,
        rows: [
          ["Record", ...KINDS],
          ...rows,
          ["In 24 h", ...KINDS.map((kind) => figureCell(perDay[kind]))],
        ],
      },
    ],
  };
};
