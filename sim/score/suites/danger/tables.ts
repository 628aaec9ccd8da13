// The tallies of dangerous rhythms, summed by database.

import { basename, dirname } from "node:path";
import { total } from "../../counting.js";
import { percent } from "../cells.js";
import type { SuiteResult } from "../suite.js";
import type { DangerTally } from "./tally.js";

export interface Scored {
  readonly record: string;
  /** Challenge 2017's class, where the record has one. */
  readonly verdict?: string;
  readonly tally: DangerTally;
}

const share = (part: number, whole: number): string => (whole > 0 ? `${part} of ${whole}` : "-");

const COLUMNS: Readonly<Record<string, (tally: DangerTally) => string>> = {
  Records: (it) => String(it.records),
  "VF Se %": (it) => percent(it.foundSeconds, it.labelledSeconds, 1),
  "+P %": (it) =>
    percent(it.foundSeconds, it.labelledSeconds && it.foundSeconds + it.falseSeconds, 1),
  "As noise or pause %": (it) => percent(it.hiddenSeconds, it.labelledSeconds, 1),
  "VF of 8 s": (it) => share(it.episodesFound, it.episodes),
  "False VF": (it) => String(it.falseEpisodes),
  VT: (it) => share(it.tachycardiasFound, it.tachycardias),
  "True alarms": (it) => share(it.trueAlarmsFound, it.trueAlarms),
  "False alarms": (it) => share(it.falseAlarmsRaised, it.falseAlarms),
  "With a pause": (it) => share(it.normalsWithPause, it.normals),
  "With a run": (it) => share(it.normalsWithRun, it.normals),
};

/** These two are scored as one in the literature. */
const MALIGNANT = ["cudb", "vfdb"];

function groupsOf({ record, verdict }: Scored): string[] {
  const database = basename(dirname(record));
  if (verdict) return [`${database}, ${verdict === "N" ? "normal" : "the rest"}`];
  return MALIGNANT.includes(database) ? [database, MALIGNANT.join(" and ")] : [database];
}

export function totalsOf(scored: readonly Scored[]): Record<string, DangerTally> {
  return Object.fromEntries(
    [...new Set(scored.flatMap(groupsOf))]
      .sort()
      .map((group) => [
        group,
        total(scored.filter((one) => groupsOf(one).includes(group)).map(({ tally }) => tally)),
      ]),
  );
}

/** A column that says nothing of these records is left out. */
export function dangerTable(title: string, scored: readonly Scored[]): SuiteResult["tables"][0] {
  const totals = Object.entries(totalsOf(scored));
  const columns = Object.entries(COLUMNS).filter(([, cell]) =>
    totals.some(([, tally]) => cell(tally) !== "-"),
  );
  return {
    title,
    rows: [
      ["Database", ...columns.map(([heading]) => heading)],
      ...totals.map(([group, tally]) => [group, ...columns.map(([, cell]) => cell(tally))]),
    ],
  };
}
