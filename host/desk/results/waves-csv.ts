import { type Columns, csvTable, numberCell } from "../../base/csv.js";
import type { Analysis } from "../analysis/analyse.js";
import { sequenceOf } from "../analysis/rhythm/groups.js";
import type { Interval } from "../analysis/waves/intervals.js";
import type { Mark } from "../analysis/waves/waves.js";

type Cell = (beat: number) => string;

export function wavesCsv({ beats, waves, beatIntervals }: Analysis): Iterable<string> {
  const time = (mark: Mark): Cell => {
    const offsets = waves.marks[mark];
    return (at) => numberCell(beats[at].seconds + offsets[at], 3);
  };
  const interval =
    (name: Interval): Cell =>
    (at) =>
      numberCell(beatIntervals[name](at), 0);
  const ifMeasured =
    (cell: Cell): Cell =>
    (at) =>
      waves.shape[at] > 0 ? cell(at) : "";
  const byLead = (name: string, leads: readonly Float32Array[]): Columns<number> =>
    Object.fromEntries(
      leads.map((mv, lead) => [`${name}_${lead + 1}_mv`, (at: number) => numberCell(mv[at], 3)]),
    );
  return csvTable<number>(
    {
      time_s: (at) => numberCell(beats[at].seconds, 3),
      p_onset_s: time("pOnset"),
      p_peak_s: time("pPeak"),
      p_end_s: time("pEnd"),
      qrs_onset_s: time("qrsOnset"),
      qrs_end_s: time("qrsEnd"),
      t_peak_s: time("tPeak"),
      t_end_s: time("tEnd"),
      p_count: ifMeasured((at) => String(waves.pCount[at])),
      pq_ms: interval("pqMs"),
      qrs_ms: interval("qrsMs"),
      qt_ms: interval("qtMs"),
      qtc_bazett_ms: interval("qtcBazettMs"),
      qtc_fridericia_ms: interval("qtcFridericiaMs"),
      shape: ifMeasured((at) => String(waves.shape[at])),
      sequence: ifMeasured((at) => sequenceOf(beats[at], waves, at)),
      flags: (at) => beatIntervals.flags(at).join(" "),
      ...byLead("isoelectric", waves.isoelectricMv),
      ...byLead("st", waves.stMv),
    },
    beats.keys(),
  );
}
