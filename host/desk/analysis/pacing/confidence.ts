// What the network made of a listed beat.

import type { Timed } from "../../../base/search.js";
import { nearestMark } from "../network/marks.js";
import { type BeatMarks, SAME_BEAT_SECONDS } from "../network/peaks.js";

/** Above these log odds a beat may be ectopic, whatever its label. */
export const ECTOPIC_ODDS = -2;

/** `NaN` for a beat that the network has not marked, such as a reviewer's. */
export function oddsOfBeat(marks: BeatMarks, column: keyof BeatMarks, { seconds }: Timed): number {
  return marks[column][nearestMark(marks, seconds, SAME_BEAT_SECONDS)] ?? Number.NaN;
}
