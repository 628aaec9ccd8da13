// The desk's reading of the cases against their labels, beside the recorder's.

import { basename } from "node:path";
import { SLOW_RATE_HZ } from "../../../../../assembly/contract/signal.js";
import type { Beat } from "../../../../../host/card/beats.js";
import type { LabelledBeats } from "../../../../../host/desk/analysis/families/read.js";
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
import { isHeldOut } from "../../../patients.js";
import { figureCell } from "../../../suites/cells.js";
import type { SuiteResult } from "../../../suites/suite.js";
import type { Case } from "./cases.js";

export interface Outcome extends Case {
  readonly desk: LabelledBeats;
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

function talliesFor(
  { marks = [], card }: Case,
  beats: readonly Beat[],
): ReturnType<typeof talliesOf> {
  const found = beats.map(({ seconds, label }) => ({ seconds, symbol: label }));
  const from = card.durationSeconds > LEARNING_SECONDS ? LEARNING_SECONDS : 0;
  return talliesOf(confusionOf(pairBeats(marks, found, SLOW_RATE_HZ, from)));
}

export function tablesOf(outcomes: readonly Outcome[]): SuiteResult["tables"] {
  const unpaced = outcomes.filter(({ record }) => !PACED_RECORDS.includes(basename(record)));
  const rowsOf = (chosen: readonly Outcome[]): string[][] =>
    ["svdb", "mitdb", "nstdb"].flatMap((database) =>
      ["whole", "one lead"].flatMap((form) => {
        const own = chosen.filter((one) => one.database === database && one.form === form);
        return Object.entries(own.length > 0 ? SIDES : {}).map(([side, beatsOf]) => {
          const tallies = own.map((one) => talliesFor(one, (beatsOf as typeof SIDES.desk)(one)));
          const tasks = ["qrs", "ventricular", "supraventricular"] as const;
          const name = form === "whole" ? database : `${database}, each lead`;
          return [name, side, ...tasks.map((task) => cellOf(tallies.map((tally) => tally[task])))];
        });
      }),
    );
  const headings = ["Database", "Beats of the", "QRS", "V", "S"];
  return [
    {
      title:
        "By EC57, Se / +P %, without MIT-BIH's paced records, in patients left out of this fit and held out of the network's",
      rows: [headings, ...rowsOf(unpaced.filter(({ record }) => isHeldOut(record)))],
    },
    {
      title: "The same in all patients. The network has learnt from most of them",
      rows: [headings, ...rowsOf(unpaced)],
    },
  ];
}
