// R peaks as the China Physiological Signal Challenge of 2019 scored them.

import { indexFrom, type Timed } from "../../../../host/base/search.js";
import type { Mark } from "../../../../host/formats/labels/mark.js";
import { classOf, type Tally } from "../../ec57/beats.js";

const WINDOW_SECONDS = 0.075;
/** The labels leave out this much of each end. */
const EDGE_SECONDS = 0.5;

export function scorePeaks(
  beats: readonly Timed[],
  marks: readonly Mark[],
  durationSeconds: number,
): Tally {
  const isInside = ({ seconds }: Timed): boolean =>
    seconds >= EDGE_SECONDS && seconds <= durationSeconds - EDGE_SECONDS;
  const unmatched = new Set(beats.filter(isInside));
  let [hits, missed] = [0, 0];
  for (const mark of marks.filter(({ symbol }) => classOf(symbol))) {
    const beat = beats[indexFrom(beats, mark.seconds - WINDOW_SECONDS)];
    const isHit = beat?.seconds <= mark.seconds + WINDOW_SECONDS;
    if (isHit) unmatched.delete(beat);
    if (isInside(mark)) isHit ? hits++ : missed++;
  }
  return { hits, missed, extra: unmatched.size };
}
