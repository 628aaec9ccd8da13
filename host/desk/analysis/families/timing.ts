// The intervals about each beat, against the rhythm that it is in.

import { runningQuantile } from "../../../base/statistics.js";
import { secondsOf } from "../../../card/notes.js";
import { type Column, columnOf, shifted } from "./columns.js";

export interface Timing {
  readonly seconds: Float64Array;
  /** In seconds: the interval that ends at the beat, and the next. */
  readonly rr: Column;
  readonly next: Column;
  /** The usual one about it. Early beats and their pauses leave it as it is. */
  readonly usual: Column;
}

/** A longer interval is a break in the signal, or a pause whose length says no more. */
const LONGEST_SECONDS = 3;
const NEAR_BEATS = 8;

export function timingOf(places: Int32Array, seconds: Float64Array): Timing {
  const rr = columnOf(places.length, (at) =>
    at > 0
      ? Math.min(secondsOf(Math.max(places[at] - places[at - 1], 1)), LONGEST_SECONDS)
      : Number.NaN,
  );
  const next = shifted(rr, 1);
  const pairs = columnOf(rr.length, (at) => (rr[at] + next[at]) / 2);
  return { seconds, rr, next, usual: runningQuantile(pairs, NEAR_BEATS) };
}
