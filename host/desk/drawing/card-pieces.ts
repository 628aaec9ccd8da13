// The best that a card holds of a span: its captures at 1 kHz, and the record between them.

import { CAPTURE_RATE_HZ, SLOW_RATE_HZ } from "../../../assembly/contract/signal.js";
import { CAPTURE_OFFSET_SECONDS, toMillivolts } from "../../card/as-recording.js";
import type { Card } from "../../card/card.js";
import { secondsOf } from "../../card/notes.js";
import type { Piece } from "./trace.js";

/** For each lead, its pieces in time order. The range is cut to the card's length. */
export function cardPieces(card: Card, firstPeriod: number, periods: number): Piece[][] {
  const leads = card.leads.map((): Piece[] => []);
  const end = Math.min(firstPeriod + periods, card.periods);
  let done = Math.max(firstPeriod, 0);
  const readTo = (period: number, isCapture: boolean): void => {
    const count = Math.min(period, end) - done;
    if (count <= 0) return;
    const counts = isCapture ? card.readKilohertz(done, count) : card.readRecord(done, count);
    const startSeconds = secondsOf(done) + (isCapture ? CAPTURE_OFFSET_SECONDS : 0);
    const rateHz = isCapture ? CAPTURE_RATE_HZ : SLOW_RATE_HZ;
    for (const [lead, pieces] of leads.entries())
      pieces.push({ startSeconds, rateHz, millivolts: toMillivolts(counts[lead]) });
    done += count;
  };
  for (const capture of card.captures) {
    readTo(capture.firstPeriod, false);
    readTo(capture.firstPeriod + capture.periods, true);
  }
  readTo(end, false);
  return leads;
}
