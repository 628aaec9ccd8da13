// Short records that have one label each.

import { countEach } from "../../../../host/base/lists.js";
import { openFile } from "../../../../host/base/node/files.js";
import { figure } from "../../../../host/base/statistics.js";
import { readText } from "../../../../host/base/text.js";
import type { Rhythm } from "../../../../host/desk/analysis/rhythm/rhythm.js";
import { count } from "../../counting.js";
import { type Tally, withPercentages } from "../../ec57/beats.js";
import { atrialRhythmOf, type Reference } from "../../references.js";
import { figureCell } from "../cells.js";
import type { SuiteResult } from "../suite.js";

const MAX_BYTES = 1 << 24;

/** What a header's comments say of the rhythm, as LUDB's do. */
export function readRhythmComment(record: string): string {
  return /^#\s*Rhythm:(.*)/m.exec(readText(openFile(`${record}.hea`), MAX_BYTES))?.[1] ?? "";
}

export interface Verdict {
  /** `A` is fibrillation or flutter. Challenge 2017's other classes keep their letters. */
  readonly recordClass: string;
  /** Whether any of it was called fibrillation or flutter. */
  readonly isFound: boolean;
  /** Absent where the labels do not tell flutter apart. */
  readonly flutter?: { readonly isLabelled: boolean; readonly isFound: boolean };
}

export function verdictOf(reference: Reference, { fibrillation, flutter }: Rhythm): Verdict {
  const rhythm = atrialRhythmOf(reference);
  const isLetter = reference.labels.every(({ length }) => length === 1);
  return {
    recordClass: rhythm ? "A" : isLetter ? reference.labels[0] : "Other",
    isFound: fibrillation.seconds + flutter.seconds > 0,
    flutter: isLetter
      ? undefined
      : { isLabelled: rhythm === "flutter", isFound: flutter.seconds > fibrillation.seconds },
  };
}

type Figures = ReturnType<typeof withPercentages<Tally>> & { readonly f1: number | null };

function figuresOf(cases: readonly { isLabelled: boolean; isFound: boolean }[]): Figures {
  const hits = count(cases, (one) => one.isLabelled && one.isFound);
  const missed = count(cases, (one) => one.isLabelled) - hits;
  const extra = count(cases, (one) => one.isFound) - hits;
  const f1 = figure((2 * hits) / (2 * hits + missed + extra), 3);
  return { ...withPercentages({ hits, missed, extra }), f1 };
}

interface ClassFigures extends Figures {
  readonly classes: readonly { name: string; records: number; found: number }[];
}

/** Class `A` against all else. */
export function classFigures(verdicts: readonly Verdict[]): ClassFigures {
  const found = countEach(
    verdicts.filter(({ isFound }) => isFound).map(({ recordClass }) => recordClass),
  );
  const all = countEach(verdicts.map(({ recordClass }) => recordClass));
  return {
    ...figuresOf(verdicts.map((one) => ({ ...one, isLabelled: one.recordClass === "A" }))),
    classes: [...all].map(([name, records]) => ({ name, records, found: found.get(name) ?? 0 })),
  };
}

/** A record is called flutter if it has more of that than of fibrillation. */
export function flutterFigures(verdicts: readonly Verdict[]): Figures {
  return figuresOf(verdicts.flatMap(({ flutter }) => flutter ?? []));
}

export function classTable(either: ClassFigures, flutter: Figures): SuiteResult["tables"][number] {
  const rowOf = (name: string, figures: Figures): string[] => [
    name,
    ...[figures.hits, figures.missed, figures.extra].map(String),
    figureCell(figures.sensitivity),
    figureCell(figures.positivePredictivity),
    figureCell(figures.f1, 3),
  ];
  const classes = either.classes.map(
    ({ name, found, records }) => `${name} ${found} of ${records}`,
  );
  return {
    title: `Records with any fibrillation or flutter found, by class: ${classes.join(", ")}`,
    rows: [
      ["Rhythm", "Found", "Missed", "False", "Se %", "+P %", "F1"],
      rowOf("Fibrillation or flutter", either),
      ...(flutter.f1 === null ? [] : [rowOf("Flutter", flutter)]),
    ],
  };
}
