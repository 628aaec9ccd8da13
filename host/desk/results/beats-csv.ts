import { csvTable, numberCell } from "../../base/csv.js";
import type { Beat } from "../../card/beats.js";
import { shapeText } from "../../program/shape-code.js";

export function beatsCsv(beats: Iterable<Beat>): Iterable<string> {
  return csvTable<Beat>(
    {
      time_s: (beat) => numberCell(beat.seconds, 3),
      label: (beat) => beat.label,
      pacing: (beat) => beat.pacing,
      shape: (beat) => shapeText(beat.shape),
      template: (beat) => (beat.template > 0 ? String(beat.template) : ""),
    },
    beats,
  );
}
