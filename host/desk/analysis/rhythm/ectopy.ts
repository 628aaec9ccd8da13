// Ectopic beats, counted as singles, couplets and runs.

import { greatest } from "../../../base/lists.js";
import { percent } from "../../../base/statistics.js";
import type { Beat } from "../../../card/beats.js";
import type { Span } from "../../../card/events.js";
import type { SpanSet } from "../spans.js";
import type { Tachogram } from "../tachogram.js";
import { bpmOf } from "./rate.js";

/** Three or more in a row, from the first R peak to the last. */
export interface Run extends Span {
  readonly beats: number;
  readonly rateBpm: number | null;
}

export interface Ectopy {
  readonly beats: number;
  /** Of all beats in usable time. */
  readonly percent: number;
  readonly singles: number;
  readonly couplets: number;
  readonly coupletSpans: readonly Span[];
  readonly runs: readonly Run[];
  readonly longestRun: Run | null;
  readonly fastestRun: Run | null;
}

/** Counts the beats of one label from `from` up to `to`. A row belongs where its first beat is. */
export function ectopyOf(
  label: "S" | "V",
  beats: readonly Beat[],
  { rrSeconds }: Tachogram,
  unusable: SpanSet,
  from = 0,
  to = beats.length,
): Ectopy {
  const goesOn = (at: number): boolean =>
    rrSeconds[at] > 0 && beats[at].label === label && beats[at - 1].label === label;
  const counts = { beats: 0, singles: 0, couplets: 0 };
  const coupletSpans: Span[] = [];
  const runs: Run[] = [];
  let usable = 0;
  for (let first = from; first < to; first++) {
    if (unusable.touches(beats[first].seconds)) continue;
    usable++;
    if (beats[first].label !== label) continue;
    counts.beats++;
    if (goesOn(first)) continue;
    let length = 1;
    while (goesOn(first + length)) length++;
    const startSeconds = beats[first].seconds;
    const endSeconds = beats[first + length - 1].seconds;
    if (length === 2) coupletSpans.push({ startSeconds, endSeconds });
    if (length < 3) {
      counts[length === 1 ? "singles" : "couplets"]++;
      continue;
    }
    const rateBpm = bpmOf((endSeconds - startSeconds) / (length - 1));
    runs.push({ startSeconds, endSeconds, beats: length, rateBpm });
  }
  return {
    ...counts,
    percent: percent(counts.beats, usable),
    coupletSpans,
    runs,
    longestRun: greatest(runs, (run) => run.beats),
    fastestRun: greatest(runs, (run) => run.rateBpm ?? 0),
  };
}
