// Short records that have one label each.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../../../host/base/errors.js";
import { countEach } from "../../../../host/base/lists.js";
import { openFile } from "../../../../host/base/node/files.js";
import { figure } from "../../../../host/base/statistics.js";
import { readText } from "../../../../host/base/text.js";
import { count } from "../../counting.js";
import { withPercentages } from "../../ec57/beats.js";
import { figureCell } from "../cells.js";
import type { SuiteResult } from "../suite.js";

const MAX_BYTES = 1 << 24;

/** The class of each record in a folder, from its `REFERENCE.csv`, as Challenge 2017 lays them out. */
export function readClasses(folder: string): Map<string, string> {
  const path = join(folder, "REFERENCE.csv");
  const rows = readText(openFile(path), MAX_BYTES)
    .split(/\r?\n/)
    .map((line) => line.split(",").map((cell) => cell.trim()))
    .filter(([name, kind]) => kind && existsSync(join(folder, `${name}.hea`)));
  if (rows.length === 0)
    throw new InputError(path, "no line names a record of this folder and its class");
  return new Map(rows.map(([name, kind]) => [join(folder, name), kind]));
}

/** What a header's comments say of the rhythm, as LUDB's do. */
export function readRhythmComment(record: string): string {
  return /^#\s*Rhythm:(.*)/m.exec(readText(openFile(`${record}.hea`), MAX_BYTES))?.[1] ?? "";
}

export interface Verdict {
  readonly recordClass: string;
  /** Whether any of it was called fibrillation. */
  readonly isFound: boolean;
}

/** Fibrillation, class `A`, against all else. */
export function classFigures(verdicts: readonly Verdict[]) {
  const found = countEach(
    verdicts.filter(({ isFound }) => isFound).map(({ recordClass }) => recordClass),
  );
  const all = countEach(verdicts.map(({ recordClass }) => recordClass));
  const hits = found.get("A") ?? 0;
  const missed = (all.get("A") ?? 0) - hits;
  const extra = count(verdicts, ({ isFound }) => isFound) - hits;
  return {
    ...withPercentages({ hits, missed, extra }),
    f1: figure((2 * hits) / (2 * hits + missed + extra), 3),
    classes: [...all].map(([name, records]) => ({ name, records, found: found.get(name) ?? 0 })),
  };
}

export function classTable(
  figures: ReturnType<typeof classFigures>,
): SuiteResult["tables"][number] {
  const { classes, sensitivity, positivePredictivity, f1 } = figures;
  return {
    title: "Records with any fibrillation found, by their class; A is fibrillation",
    rows: [
      [...classes.map(({ name }) => name), "Se %", "+P %", "F1"],
      [
        ...classes.map(({ found, records }) => `${found} of ${records}`),
        figureCell(sensitivity),
        figureCell(positivePredictivity),
        figureCell(f1, 3),
      ],
    ],
  };
}
