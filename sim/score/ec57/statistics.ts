// EC57's statistics, for one record and over many.

import { tableOf, total } from "../counting.js";
import {
  falseVentricularRate,
  type Percentages,
  type Tally,
  talliesOf,
  withPercentages,
} from "./beats.js";
import type { Comparison, Measure, Shutdown } from "./comparison.js";
import { type Matches, withShares } from "./matches.js";

const TASKS = ["qrs", "ventricular", "supraventricular"] as const;
type Task = (typeof TASKS)[number];

type Figures = Tally & Percentages;

export interface RecordScore extends Comparison {
  readonly record: string;
  readonly leads: readonly string[];
  readonly fromSeconds: number;
}

interface Pooled extends Record<Task, Figures> {
  readonly ventricularFalsePositiveRate: number | null;
  readonly shutdown: Shutdown;
  readonly matches: Record<Measure, Matches & Percentages>;
}

export interface Statistics {
  readonly records: readonly (Omit<RecordScore, keyof Pooled> & Pooled)[];
  /** Every beat weighs the same. */
  readonly gross: Pooled;
  /** Every record weighs the same. */
  readonly average: Record<Task, Percentages>;
}

function meanOf(values: readonly (number | null)[]): number | null {
  const known = values.filter((value) => value !== null);
  return known.length > 0 ? known.reduce((a, b) => a + b) / known.length : null;
}

function pool(scores: readonly Comparison[]): Pooled {
  const confusions = scores.map(({ confusion }) => confusion);
  const tallies = confusions.map(talliesOf);
  return {
    ...tableOf(TASKS, (task) => withPercentages(total(tallies.map((tally) => tally[task])))),
    ventricularFalsePositiveRate: falseVentricularRate(confusions),
    shutdown: total(scores.map(({ shutdown }) => shutdown)),
    matches: tableOf(Object.keys(scores[0].matches) as Measure[], (measure) =>
      withShares(total(scores.map(({ matches }) => matches[measure]))),
    ),
  };
}

export function statisticsOf(scores: readonly RecordScore[]): Statistics {
  const records = scores.map((score) => ({ ...score, ...pool([score]) }));
  const gross = pool(scores);
  const average = tableOf(TASKS, (task) => ({
    sensitivity: meanOf(records.map((row) => row[task].sensitivity)),
    positivePredictivity: meanOf(records.map((row) => row[task].positivePredictivity)),
  }));
  return { records, gross, average };
}

export function statisticsTable({ records, gross, average }: Statistics): string[][] {
  const percentages = (row: Record<Task, Percentages>): string[] =>
    TASKS.flatMap((task) => [row[task].sensitivity, row[task].positivePredictivity]).map(
      (percent) => percent?.toFixed(2) ?? "-",
    );
  const cells = (row: Pooled): string[] => {
    const { hits, missed, extra } = row.qrs;
    return [
      ...[hits + missed, missed, extra].map(String),
      ...percentages(row),
      row.ventricularFalsePositiveRate?.toFixed(3) ?? "-",
      row.shutdown.seconds.toFixed(0),
    ];
  };
  const shares = ["QRS", "V", "S"].flatMap((name) => [`${name} Se`, `${name} +P`]);
  return [
    ["Record", "Beats", "Missed", "False", ...shares, "V FPR", "Shutdown s"],
    ...records.map((row) => [row.record, ...cells(row)]),
    ["Gross", ...cells(gross)],
    ["Average", "", "", "", ...percentages(average)],
  ];
}

/** The runs and episodes of all records together, but for the kinds that neither side has. */
export function matchesTable({ gross }: Statistics): string[][] {
  const rows = Object.entries(gross.matches)
    .filter(([, { found, missed, extra }]) => found + missed + extra > 0)
    .map(([measure, row]) => [
      measure
        .replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
        .replace(/^st|^./, (start) => start.toUpperCase()),
      ...[row.found + row.missed, row.missed, row.confirmed + row.extra, row.extra].map((size) =>
        size.toFixed(0),
      ),
      ...[row.sensitivity, row.positivePredictivity].map((percent) => percent?.toFixed(2) ?? "-"),
    ]);
  return rows.length > 0
    ? [["Runs and episodes", "Labelled", "Missed", "Reported", "False", "Se", "+P"], ...rows]
    : [];
}
