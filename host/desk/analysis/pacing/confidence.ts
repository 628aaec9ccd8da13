// How sure the network is of the beats, and the other reading that its doubts allow. A failure counts
// only if both readings show it.

import type { Timed } from "../../../base/search.js";
import type { Beat } from "../../../card/beats.js";
import { nearestMark } from "../network/marks.js";
import { type BeatMarks, SAME_BEAT_SECONDS } from "../network/peaks.js";
import type { SpanSet } from "../spans.js";
import type { BeatElement } from "./elements.js";
import { firstWithin, inOrder } from "./timing.js";

/** In log odds: a listed beat under the first may be noise, and a peak over the second may be a beat. */
const ODDS = { sure: 2, possible: -2 };
/** The ventricles cannot beat again sooner. */
const REFRACTORY_SECONDS = 0.2;

/** `NaN` for a beat that the network has not marked, such as a reviewer's. */
export function oddsOfBeat(marks: BeatMarks, column: keyof BeatMarks, { seconds }: Timed): number {
  return marks[column][nearestMark(marks, seconds, SAME_BEAT_SECONDS)] ?? Number.NaN;
}

/** Without the heart's own beats that may be noise, and with those that may have been missed. */
export function otherReading(
  beats: readonly Beat[],
  marks: BeatMarks,
  hidden: readonly number[],
  settled: SpanSet,
): readonly BeatElement[] {
  const mayBeEctopic = (beat: Beat): boolean =>
    beat.label === "N" &&
    oddsOfBeat(marks, "ventricular", beat) > ODDS.possible &&
    !settled.touches(beat.seconds);
  const kept = beats.filter(
    (beat) =>
      beat.pacing !== "intrinsic" ||
      !(oddsOfBeat(marks, "odds", beat) < ODDS.sure) ||
      settled.touches(beat.seconds),
  );
  const missed = [
    ...marks.seconds.filter((_, at) => marks.odds[at] > ODDS.possible),
    ...hidden,
  ].filter(
    (seconds) => !firstWithin(beats, seconds, REFRACTORY_SECONDS) && !settled.touches(seconds),
  );
  return inOrder<BeatElement>(
    kept.map((beat) => (mayBeEctopic(beat) ? { ...beat, label: "Q" } : beat)),
    missed.map((seconds) => ({ seconds, label: "Q", pacing: "intrinsic" })),
  );
}
