import { csvTable, numberCell, textCell } from "../../base/csv.js";
import type { CardEvent } from "../../card/events.js";

export function eventsCsv(events: Iterable<CardEvent>): Iterable<string> {
  return csvTable<CardEvent>(
    {
      start_s: (event) => numberCell(event.startSeconds, 3),
      end_s: (event) => numberCell(event.endSeconds, 3),
      type: (event) => textCell(event.type),
      capture: (event) => numberCell(event.capture, 0),
      lead: (event) => (event.lead === undefined ? "" : String(event.lead + 1)),
      chamber: (event) => event.chamber ?? "",
      kind: (event) => event.kind ?? "",
      peak_mv: (event) => numberCell(event.peak?.mv, 3),
      peak_s: (event) => numberCell(event.peak?.seconds, 3),
    },
    events,
  );
}
