// The T wave of a family's mean beat.

import { SLOW_RATE_HZ } from "../../../../assembly/contract/signal.js";
import { periodsOf } from "../../../card/notes.js";
import type { Judge } from "./judges.js";
import type { QrsBounds } from "./qrs.js";
import { argMax, type Leads, project, smoothed } from "./samples.js";
import { tEndOf } from "./t-end.js";

/** In samples of the mean beat. */
export interface TWave {
  readonly peak: number;
  readonly end: number;
  readonly isEndClear: boolean;
  /** Its bulge in each lead, in mV. */
  readonly direction: readonly number[];
}

/** QT grows no further with the cycle. */
const SLOWEST_RR_SECONDS = 1.8;
const SHORTEST_ST = periodsOf(50);
/** About half a T wave. */
const ARM = periodsOf(100);
/** Two counts. */
const LEAST_MV = 0.01;
/** The peak lies this far before the end. */
const FLANK = {
  least: periodsOf(32),
  usual: periodsOf(92),
  most: periodsOf(260),
  spread: periodsOf(80),
};
/** An end that is less sure than this, as a standard deviation, gives no QT. */
const MOST_DOUBT = periodsOf(160);

/** All in samples of `mean`: `cycle` is from this family's beats to the next, `rr` the strip's. */
export function findT(
  mean: Leads,
  qrs: QrsBounds,
  cycle: number,
  rr: number,
  judge: Judge,
): TWave | undefined {
  const root = Math.sqrt(Math.min(rr / SLOW_RATE_HZ, SLOWEST_RR_SECONDS)) * SLOW_RATE_HZ;
  const junction = Math.round(qrs.end) + periodsOf(12);
  const leads = mean.map((x) => smoothed(x.slice().fill(x[junction], 0, junction)));
  const found = tEndOf({ leads, qrs, cycle, root }, judge);
  if (!found) return undefined;

  const stop = Math.min(Math.round(found.end) + (ARM >> 1), mean[0].length - 4);
  const to = Math.round(found.end) - FLANK.least;
  const from = Math.min(
    Math.max(Math.round(qrs.end) + SHORTEST_ST, Math.round(found.end) - FLANK.most),
    to,
  );
  const bulge = (x: Float32Array, at: number): number =>
    x[at] - (x[Math.max(at - ARM, 0)] + x[Math.min(at + ARM, stop)]) / 2;
  const centre = argMax(from, to, (at) => {
    let squares = 0;
    for (const x of leads) squares += bulge(x, at) ** 2;
    return squares * Math.exp(-(((found.end - FLANK.usual - at) / FLANK.spread) ** 2));
  });
  const direction = leads.map((x) => bulge(x, centre));
  if (Math.hypot(...direction) < LEAST_MV) return undefined;
  const x = project(leads, direction);
  const near = ARM >> 1;
  const peak = argMax(Math.max(centre - near, from), Math.min(centre + near, to), (at) => x[at]);
  return { peak, direction, end: Math.min(found.end, stop), isEndClear: found.doubt <= MOST_DOUBT };
}
