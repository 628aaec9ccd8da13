import { CaptureField } from "../../assembly/contract/card.js";
import type { Span } from "./events.js";
import { secondsOf } from "./notes.js";
import type { Scan } from "./scan.js";

export interface Capture extends Span {
  /** From 1. */
  readonly number: number;
  readonly firstPeriod: number;
  readonly periods: number;
}

/** Each capture as its latest note gives it, cut down to the blocks that reached the card. */
export function findCaptures(scan: Scan, cardPeriods: number): Capture[] {
  const notes = new Map(scan.captureNotes.map((note) => [note.fields[CaptureField.Number], note]));
  return [...notes].flatMap(([number, { period, fields }]) => {
    const wantedEnd = Math.min(period + fields[CaptureField.Periods], cardPeriods);
    const blocks = [...scan.captureBlocks.within(period, wantedEnd)];
    if (blocks.length === 0) return [];
    const start = Math.max(period, blocks[0].start);
    const end = Math.min(wantedEnd, blocks[blocks.length - 1].end);
    if (end <= start) return [];
    const span = { startSeconds: secondsOf(start), endSeconds: secondsOf(end) };
    return [{ number, firstPeriod: start, periods: end - start, ...span }];
  });
}
