// The desk's reading of the cases against their labels, beside the recorder's.

import { basename } from "node:path";
import { SLOW_RATE_HZ } from "../../../../../assembly/contract/signal.js";
import type { Beat } from "../../../../../host/card/beats.js";
import type { DeskBeats } from "../../../../../host/desk/analysis/beats/read.js";
import { total } from "../../../counting.js";
import {
  confusionOf,
  LEARNING_SECONDS,
  pairBeats,
  predictivity,
  sensitivity,
  type Tally,
  talliesOf,
} from "../../../ec57/beats.js";
import { labellingOfMarks } from "../../../ec57/labelling.js";
import { figureCell } from "../../../suites/cells.js";
import { classFigures, classTable } from "../../../suites/fibrillation/classes.js";
import {
  type AtrialScore,
  atrialTable,
  scoreAtria,
} from "../../../suites/fibrillation/durations.js";
import { scorePeaks } from "../../../suites/peaks/peaks.js";
import type { SuiteResult } from "../../../suites/suite.js";
import type { Case } from "./cases.js";

export interface Outcome extends Case {
  readonly desk: DeskBeats;
}

const PACED_RECORDS = ["102", "104", "107", "217"];
const SIDES = {
  recorder: ({ card }: Outcome) => card.beats,
  desk: ({ desk }: Outcome) => desk.beats,
};

function cellOf(tallies: readonly Tally[]): string {
  const tally = total(tallies);
  return [sensitivity(tally), predictivity(tally)].map((value) => figureCell(value, 2)).join(" / ");
}

export function talliesFor(
  { marks = [], card }: Case,
  beats: readonly Beat[],
): ReturnType<typeof talliesOf> {
  const found = beats.map(({ seconds, label }) => ({ seconds, symbol: label }));
  const from = card.durationSeconds > LEARNING_SECONDS ? LEARNING_SECONDS : 0;
  return talliesOf(confusionOf(pairBeats(marks, found, SLOW_RATE_HZ, from)));
}

export function atriaFor({ marks = [], card, desk }: Outcome): AtrialScore {
  return scoreAtria(
    { atrialFibrillation: desk.fibrillation, atrialFlutter: desk.flutter },
    labellingOfMarks(marks, card.durationSeconds),
  );
}

export function tablesOf(outcomes: readonly Outcome[]): SuiteResult["tables"] {
  const of = (database: string, form = "whole"): Outcome[] =>
    outcomes.filter((one) => one.database === database && one.form === form);
  const groups = (databases: string[]): [string, Outcome[]][] =>
    databases.flatMap((database): [string, Outcome[]][] => [
      [database, of(database)],
      [`${database}, each lead`, of(database, "one lead")],
    ]);
  const beatRows = groups(["svdb", "mitdb", "nstdb"]).flatMap(([name, all]) =>
    Object.entries(SIDES).map(([side, beatsOf]) => {
      const own = all.filter(({ record }) => !PACED_RECORDS.includes(basename(record)));
      const tallies = own.map((one) => talliesFor(one, beatsOf(one)));
      const tasks = ["qrs", "ventricular", "supraventricular"] as const;
      return [name, side, ...tasks.map((task) => cellOf(tallies.map((tally) => tally[task])))];
    }),
  );
  const peakCells = Object.values(SIDES).map((beatsOf) =>
    cellOf(
      of("cpsc2019").map((one) =>
        scorePeaks(beatsOf(one), one.marks ?? [], one.card.durationSeconds),
      ),
    ),
  );
  const verdicts = of("cinc2017").map(({ recordClass = "", desk }) => ({
    recordClass,
    isFound: desk.fibrillation.seconds > 0,
  }));
  return [
    {
      title:
        "All in patients left out of the fit. Beats by EC57, Se / +P %, without MIT-BIH's paced records",
      rows: [["Database", "Beats of the", "QRS", "V", "S"], ...beatRows],
    },
    { title: "R peaks of cpsc2019 within 75 ms, Se / +P %", rows: [Object.keys(SIDES), peakCells] },
    atrialTable(
      "Fibrillation, its short episodes, and flutter",
      groups(["mitdb", "cpsc2021"]).map(([name, own]) => [name, total(own.map(atriaFor))]),
    ),
    classTable(classFigures(verdicts)),
  ];
}
