// Compares `atrial-fibrillation` events with a record's rhythm labels, by duration.

import type { CardEvent } from "../../../../host/card/events.js";
import { SpanSet } from "../../../../host/desk/analysis/spans.js";
import type { Tally } from "../../ec57/beats.js";

/** In seconds. Nothing is left out: not the first minutes, nor noise, nor flutter. */
export function scoreFibrillation(events: readonly CardEvent[], reference: SpanSet): Tally {
  const found = new SpanSet(events.filter((event) => event.type === "atrial-fibrillation"));
  const hits = found.intersect(reference).seconds;
  return { hits, missed: reference.seconds - hits, extra: found.seconds - hits };
}
