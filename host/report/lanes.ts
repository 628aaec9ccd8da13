// How tall a lead's lane is. The gain never changes, so it is the paper that grows with the signal.

import { SLOW_RATE_HZ } from "../../assembly/contract/signal.js";
import type { Analysis } from "../analysis/analyse.js";
import { lengthOf, SpanSet } from "../analysis/spans.js";
import type { Span } from "../card/events.js";
import { cardPieces } from "../drawing/card-pieces.js";
import { STANDARD_MM_PER_MV } from "../drawing/paper.js";
import { laneLevelMv } from "../drawing/strip.js";
import { PX_PER_MM } from "../drawing/surface.js";
import { extentOf } from "./chart.js";

/** Whole squares. The least holds a calibration pulse; three of the tallest take half a page. */
const LANES_MM = [20, 25, 30, 35, 40];
/** A pulse and the steep part of its tail, which no paper could hold, and which get no room. */
const PULSE_SECONDS = { before: 0.012, after: 0.04 };
/** A trace may reach this share of a lane into its neighbour's, but not over the paper's edge. */
const OVERLAP = 1 / 8;

/** The least lane that `holds` the signal, given its height in mV, or else the tallest. */
export function laneMmFor(holds: (laneMv: number) => boolean): number {
  return LANES_MM.find((mm) => holds(mm / STANDARD_MM_PER_MV)) ?? Math.max(...LANES_MM);
}

export function stripLaneMm({ card, pulses }: Analysis, row: Span): number {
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
  const leads = cardPieces(card, first, periods).map((pieces) => {
    const ends = pieces.flatMap(({ millivolts, startSeconds, rateHz }) =>
      extentOf(millivolts.filter((_, at) => !spoilt.touches(startSeconds + at / rateHz))),
    );
    return { pieces, extent: extentOf(ends.filter(Number.isFinite)) };
  });
  return laneMmFor((laneMv) =>
    leads.every(({ pieces, extent: [least, most] }, lead) => {
      const level = laneLevelMv(
        pieces,
        row,
        laneMv * STANDARD_MM_PER_MV * PX_PER_MM,
        STANDARD_MM_PER_MV,
      );
      const above = laneMv * (0.5 + (lead > 0 ? OVERLAP : 0));
      const below = laneMv * (0.5 + (lead < leads.length - 1 ? OVERLAP : 0));
      return most <= level + above && least >= level - below;
    }),
  );
}
