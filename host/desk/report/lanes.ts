// How tall a lead's lane is. The gain never changes, so it is the paper that grows with the signal.

import { SLOW_RATE_HZ } from "../../../assembly/contract/signal.js";
import { extentOf } from "../../base/numbers.js";
import type { Span } from "../../card/events.js";
import type { Analysis } from "../analysis/analyse.js";
import { lengthOf, SpanSet } from "../analysis/spans.js";
import { cardPieces } from "../drawing/card-pieces.js";
import type { CardStripOptions } from "../drawing/card-strip.js";
import { STANDARD_MM_PER_MV } from "../drawing/paper.js";
import { levelMv } from "../drawing/trace.js";

/** Whole squares. The least holds a calibration pulse; three of the tallest take half a page. */
const LANES_MM = [20, 25, 30, 35, 40];
/** A pulse, its ringing and the steep part of its tail get no room: no paper could hold them. */
const PULSE_SECONDS = { before: 0.024, after: 0.04 };
/** The paper that is left above and below a trace, together. */
const SPARE_MM = 2;
/** A baseline this near the middle of the tallest lane leaves room for P and T waves both ways. */
const BASELINE_REACH_MV = 0.6;

/** The least and the greatest of a lead's signal, in mV. */
type Extent = readonly [number, number];

const heightMm = ([least, most]: Extent): number => (most - least) * STANDARD_MM_PER_MV + SPARE_MM;

/** The least lane that holds each of the signals, or else the tallest. */
export function laneMmFor(extents: readonly Extent[]): number {
  const holdsAll = (mm: number): boolean => extents.every((extent) => heightMm(extent) <= mm);
  return LANES_MM.find(holdsAll) ?? Math.max(...LANES_MM);
}

/** A signal that fits is centred. One that does not loses its peaks, and keeps its baseline. */
export function lanesOf(
  { card, pulses }: Analysis,
  row: Span,
): Pick<CardStripOptions, "leadMm" | "levelsMv"> {
  const { before, after } = PULSE_SECONDS;
  const spoilt = new SpanSet(
    pulses
      .filter(
        ({ seconds }) => seconds > row.startSeconds - after && seconds < row.endSeconds + before,
      )
      .map(({ seconds }) => ({ startSeconds: seconds - before, endSeconds: seconds + after })),
  );
  const [first, periods] = [row.startSeconds, lengthOf(row)].map((seconds) =>
    Math.floor(seconds * SLOW_RATE_HZ),
  );
  const leads = cardPieces(card, first, periods);
  const extents = leads.map((pieces) => {
    const ends = pieces.flatMap(({ millivolts, startSeconds, rateHz }) =>
      extentOf(millivolts.filter((_, at) => !spoilt.touches(startSeconds + at / rateHz))),
    );
    return extentOf(ends.filter(Number.isFinite));
  });
  const leadMm = laneMmFor(extents);
  const levelsMv = extents.map((extent, lead) =>
    extent[0] <= extent[1] && heightMm(extent) <= leadMm
      ? (extent[0] + extent[1]) / 2
      : levelMv(leads[lead], row, BASELINE_REACH_MV),
  );
  return { leadMm, levelsMv };
}
