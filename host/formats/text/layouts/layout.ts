// Rewrites the layouts that loggers use as a plain table, with a row for each sample.

import type { ByteSource } from "../../../base/bytes.js";
import type { Warn } from "../../signal-file.js";
import { headOf, type Text, textOf } from "../lines.js";
import { fromLabelled } from "./labelled.js";
import { withoutUnits } from "./quantities.js";
import { unrolled } from "./unroll.js";

/** A plain table comes through untouched. */
export function asTable(source: ByteSource, warn: Warn): Text {
  let text = textOf(source);
  const hasFigure = (line: string): boolean => /\d/.test(line);
  let head = headOf(text, hasFigure);
  for (const rewrite of [fromLabelled, withoutUnits, unrolled]) {
    const rewritten = rewrite(text, head, warn);
    if (!rewritten) continue;
    text = rewritten;
    head = headOf(text, hasFigure);
  }
  return text;
}
