// EC57's statistics, for one record and over many.

import { tableOf, total } from "../counting.js";
import {
  type Confusion,
  type Percentages,
  type Tally,
  talliesOf,
  withPercentages,
} from "./beats.js";

const TASKS = ["qrs", "ventricular", "supraventricular"] as const;
type Task = (typeof TASKS)[number];

type Figures = Tally & Percentages;

export interface RecordScore {
  readonly record: string;
  readonly leads: readonly string[];
  readonly fromSeconds: number;
  readonly confusion: Confusion;
}

export interface Statistics {
  readonly records: readonly (RecordScore & Record<Task, Figures>)[];
  /** Every beat weighs the same. */
  readonly gross: Record<Task, Figures>;
  /** Every record weighs the same. */
  readonly average: Record<Task, Percentages>;
}

function meanOf(values: readonly (number | null)[]): number | null {
  const known = values.filter((value) => value !== null);
  return known.length > 0 ? known.reduce((a, b) => a + b) / known.length : null;
}

export function statisticsOf(scores: readonly RecordScore[]): Statistics {
  const talliesByRecord = scores.map(({ confusion }) => talliesOf(confusion));
  const records = scores.map(({ confusion, ...rest }, at) => ({
    ...rest,
    ...tableOf(TASKS, (task) => withPercentages(talliesByRecord[at][task])),
    confusion,
  }));
  const gross = tableOf(TASKS, (task) =>
    withPercentages(total(talliesByRecord.map((tallies) => tallies[task]))),
  );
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
  const cells = (row: Record<Task, Figures>): string[] => {
    const { hits, missed, extra } = row.qrs;
    return [...[hits + missed, missed, extra].map(String), ...percentages(row)];
  };
  return [
    ["Record", "Beats", "Missed", "False", "QRS Se", "QRS +P", "V Se", "V +P", "S Se", "S +P"],
    ...records.map((row) => [row.record, ...cells(row)]),
    ["Gross", ...cells(gross)],
    ["Average", "", "", "", ...percentages(average)],
  ];
}
