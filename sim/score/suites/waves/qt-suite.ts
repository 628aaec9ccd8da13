import { readLabelled } from "../../read-labelled.js";
import { rowsOf } from "../cells.js";
import type { Suite } from "../suite.js";
import { QT_HEADINGS, type QtFigures, qtCells, qtErrorsMs, qtFigures } from "./qt.js";

export const suite: Suite = async (paths, options) => {
  const records: Record<string, QtFigures> = {};
  const errorsMs: number[] = [];
  for await (const { name, analysis, labels, share } of readLabelled(paths, "q1c", options)) {
    const own = qtErrorsMs(analysis, labels);
    records[name] = qtFigures(own);
    errorsMs.push(...own);
    options.onProgress?.(share);
  }
  const gross = qtFigures(errorsMs);
  const rows = [["Record", ...QT_HEADINGS], ...rowsOf({ ...records, Gross: gross }, qtCells)];
  const title = "Errors of QT, where longer than the label is positive";
  return { figures: { records, gross }, tables: [{ title, rows }] };
};
