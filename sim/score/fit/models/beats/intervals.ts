// The intervals of the MIT-BIH Atrial Fibrillation Database, which has no signals here.

import { join } from "node:path";
import type { Random } from "../../../../../host/base/random.js";
import { WINDOW } from "../../../../../host/desk/analysis/beats/atria/fibrillation.js";
import { irregularityOf } from "../../../../../host/desk/analysis/beats/atria/irregularity.js";
import { columnOf } from "../../../../../host/desk/analysis/beats/columns.js";
import { listRecords, readLabels } from "../../../../../host/formats/labels/records.js";
import { labellingOfMarks } from "../../../ec57/labelling.js";
import type { Example } from "../../learners/example.js";
import { isMostlyIn } from "./truth.js";

const RATE_HZ = 250;
/** Of each class from each patient. */
const WINDOWS = 200;

export function intervalExamples(
  data: string,
  random: Random,
): { record: string; examples: Example[] }[] {
  return listRecords([join(data, "afdb-beats")]).map((record) => {
    const seconds = readLabels(record, "qrs", RATE_HZ).map((mark) => mark.seconds);
    const rhythms = labellingOfMarks(
      readLabels(record, "atr", RATE_HZ),
      seconds[seconds.length - 1],
    );
    const rr = columnOf(seconds.length, (at) => seconds[at] - seconds[at - 1]);
    const starts: number[][] = [[], []];
    for (let from = 0; from + WINDOW.beats < seconds.length; from += WINDOW.beats) {
      const [start, end] = [seconds[from], seconds[from + WINDOW.beats - 1]];
      const isPositive = isMostlyIn(rhythms.atrialFibrillation, start, end);
      if (isPositive !== undefined && !rhythms.atrialFlutter.touches(start, end))
        starts[Number(isPositive)].push(from);
    }
    const examples = starts.flatMap((own, kind) =>
      own
        .filter(() => random.uniform() < WINDOWS / own.length)
        .map((from) => ({
          features: Object.values(irregularityOf(rr, from, from + WINDOW.beats)),
          isPositive: kind === 1,
        })),
    );
    return { record, examples };
  });
}
