// The sinus rhythm round an atrial pulse, where it is faster than the pacemaker. Only then can a P wave
// that the pacemaker ignores show.

import { indexFrom } from "../../../base/search.js";
import { median } from "../../../base/statistics.js";
import type { Beat } from "../../../card/beats.js";
import { hasAtrial, type PacedCycle } from "./paced-cycles.js";

/** So many sinus cycles within this reach must be shorter than this share of the paced one. */
const SINUS = { seconds: 12, cycles: 5, share: 0.9 };

/** In a faster rhythm, such as an endless loop, a T wave lies where the P wave would. */
const SHORTEST_SECONDS = 0.56;

export interface Sinus {
  readonly cycleSeconds: number;
  /** The tracking pulses and conducted R peaks that show it, in order. */
  readonly times: readonly number[];
}

export function outrunningSinus(
  cycles: readonly PacedCycle[],
  beats: readonly Beat[],
  at: number,
): Sinus | undefined {
  const { seconds, ventricular, beat, lastBeat } = cycles[at];
  const near = beats.slice(
    indexFrom(beats, seconds - SINUS.seconds),
    indexFrom(beats, seconds + SINUS.seconds),
  );
  const isSinus = (one?: Beat): boolean =>
    one?.pacing === "ventricular-paced" || (one?.pacing === "intrinsic" && one.label === "N");
  const places = [...near.keys()].filter(
    (place) => isSinus(near[place]) && isSinus(near[place - 1]),
  );
  if (places.length < SINUS.cycles) return undefined;
  const cycleSeconds = median(places.map((place) => near[place].seconds - near[place - 1].seconds));
  const pacedSeconds = (beat?.seconds ?? ventricular) - lastBeat;
  if (!(cycleSeconds >= SHORTEST_SECONDS && cycleSeconds < SINUS.share * pacedSeconds))
    return undefined;
  const times = places.map((place) => {
    const cycle = cycles[indexFrom(cycles, near[place].seconds + 0.05) - 1];
    return cycle?.beat === near[place] && !hasAtrial(cycle)
      ? cycle.ventricular
      : near[place].seconds;
  });
  return { cycleSeconds, times };
}
