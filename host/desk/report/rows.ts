// A pacemaker's fault shows in cycle after cycle. Such a row of findings is one thing to read and judge.

import { greatest } from "../../base/lists.js";
import type { CardEvent, Span } from "../../card/events.js";
import { isFailure } from "../analysis/pacing/failures.js";
import { lengthOf } from "../analysis/spans.js";

/** A longer time without the failure ends a row. */
const APART_SECONDS = 10;

export interface Row extends Span {
  readonly count: number;
}

/** An event, which may stand for a row of its kind. */
export interface Episode extends CardEvent {
  readonly row?: Row;
}

/** `events` are of one type, and in order. The longest of each row stands for it. */
export function inRows(events: readonly CardEvent[]): readonly Episode[] {
  if (!isFailure(events[0].type)) return events;
  const rows: CardEvent[][] = [];
  for (const event of events) {
    const row = rows.at(-1) ?? [];
    const last = row.at(-1);
    const goesOn =
      last &&
      last.chamber === event.chamber &&
      event.startSeconds - last.endSeconds <= APART_SECONDS;
    if (goesOn) row.push(event);
    else rows.push([event]);
  }
  return rows.map((row) => {
    const [{ startSeconds }] = row;
    const longest = greatest(row, (event) => Math.round(1000 * lengthOf(event))) ?? row[0];
    const { endSeconds } = row[row.length - 1];
    return row.length > 1
      ? { ...longest, row: { startSeconds, endSeconds, count: row.length } }
      : longest;
  });
}
