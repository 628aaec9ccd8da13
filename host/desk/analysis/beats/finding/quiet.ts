// The recorder calls it noise when it loses the beats after a large swing. Often they were only small.

import { indexFrom } from "../../../../base/search.js";
import type { Beat } from "../../../../card/beats.js";
import type { CardEvent } from "../../../../card/events.js";
import type { Column, Columns } from "../columns.js";

/** Each beat is this sure, this like the normal one and this far above the noise, and none is missing. */
const CLEAN = { odds: 1, distance: 0.25, noise: 0.2, longestSeconds: 2 };

/** The `noise` events in which the recorder had few beats, and the desk has a clean row of them. */
export function quietNoise(
  events: readonly CardEvent[],
  recorded: readonly Beat[],
  beats: readonly Beat[],
  { realness, distance, noise }: Columns<"realness" | "distance" | "noise">,
  rr: Column,
): CardEvent[] {
  return events.filter(({ type, startSeconds, endSeconds }) => {
    if (type !== "noise") return false;
    const [from, to] = [indexFrom(beats, startSeconds), indexFrom(beats, endSeconds)];
    const known = indexFrom(recorded, endSeconds) - indexFrom(recorded, startSeconds);
    if (from === 0 || to === beats.length || to - from <= 2 * known) return false;
    for (let at = from; at < to; at++) {
      const isClean =
        realness[at] > CLEAN.odds && distance[at] < CLEAN.distance && noise[at] < CLEAN.noise;
      if (!isClean || Math.max(rr[at], rr[at + 1]) > CLEAN.longestSeconds) return false;
    }
    return true;
  });
}
