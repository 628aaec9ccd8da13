// The ground truth as WFDB annotations and as CSV tables.

import { csvTable, numberCell } from "../../host/base/csv.js";
import { byStart } from "../../host/card/events.js";
import type { NewAnnotation } from "../../host/formats/wfdb/write-annotations.js";
import type { Truth } from "./truth.js";

/** Beats by their codes, P waves as `p`, pulses as `^` with their chamber, failures as comments. */
export function truthAnnotations({ beats, pWaves, pulses, failures }: Truth): NewAnnotation[] {
  return [
    ...beats.map(({ seconds, label }) => ({ seconds, symbol: label })),
    ...pWaves.map(({ seconds }) => ({ seconds, symbol: "p" })),
    ...pulses.map(({ seconds, chamber }) => ({ seconds, symbol: "^", text: chamber })),
    ...failures.map(({ startSeconds, type, chamber }) => ({
      seconds: startSeconds,
      symbol: '"',
      text: `${type} ${chamber}`,
    })),
  ];
}

/** By the ending of each file's name. The first columns are those of the results that they check. */
export function truthTables({ beats, pulses, failures }: Truth): Record<string, Iterable<string>> {
  return {
    "beats.csv": csvTable(
      {
        time_s: (beat) => numberCell(beat.seconds, 3),
        label: (beat) => beat.label,
        pacing: (beat) => beat.pacing,
      },
      beats,
    ),
    "pulses.csv": csvTable(
      {
        time_s: (pulse) => numberCell(pulse.seconds, 6),
        amplitude_mv: (pulse) => numberCell(pulse.millivolts, 3),
        width_ms: (pulse) => numberCell(pulse.widthMs, 3),
        chamber: (pulse) => pulse.chamber,
        electrodes: (pulse) => pulse.polarity,
        outcome: (pulse) => pulse.outcome,
      },
      pulses,
    ),
    "events.csv": csvTable(
      {
        start_s: (failure) => numberCell(failure.startSeconds, 3),
        end_s: (failure) => numberCell(failure.endSeconds, 3),
        type: (failure) => failure.type,
        chamber: (failure) => failure.chamber,
        cause: (failure) => failure.cause,
        episode: (failure) => String(failure.episode),
      },
      failures.toSorted(byStart),
    ),
  };
}
