// Waves like the patient's tracked P wave, where atrial pacing breaks into a faster sinus rhythm. The
// network expects a rhythm to go on, and so may mark a P wave in a sinus pause that has none.

import { median } from "../../../../base/statistics.js";
import type { Card } from "../../../../card/card.js";
import { type Marks, marksOf, nearestMark } from "../../network/marks.js";
import type { Peaks } from "../../network/peaks.js";
import { hasAtrial, type PacedCycle } from "../paced-cycles.js";
import { outrunningSinus } from "../sinus.js";
import { FINE, Trace } from "./trace.js";
import { Background, medianWindow, offsetsOf, unlikeness } from "./windows.js";

const STEP_SECONDS = 0.008;
/** A P wave is compared over this long to either side of its peak. */
const HALF_SECONDS = 0.056;
const OFFSETS = offsetsOf(-HALF_SECONDS, HALF_SECONDS, STEP_SECONDS);
const BASELINE = new Background(OFFSETS);
/** A tracked P wave peaks about this long before its ventricular pulse or its R peak. */
const AHEAD = { usual: 0.15, reach: 0.12 };
/** The search begins this long after the last R peak, and keeps the waves that are this like. */
const SEARCH = { afterBeat: 0.25, longest: 1.5, likeness: 0.3 };

/** `likeness` is 1 for the tracked wave itself, and 0 for an unrelated one. */
export type SinusWaves = Marks<"likeness">;

export function sinusWaves(
  card: Card,
  cycles: readonly PacedCycle[],
  beats: Card["beats"],
  marked: Peaks["pWaves"],
): SinusWaves {
  const trace = new Trace(card);
  const cut = (seconds: number): Float64Array =>
    BASELINE.removeFrom(trace.window(seconds, OFFSETS));
  const rows = cycles.flatMap((cycle, at) => {
    const sinus = hasAtrial(cycle) ? outrunningSinus(cycles, beats, at) : undefined;
    if (!sinus || !(cycle.atrial - cycle.lastBeat < SEARCH.longest)) return [];
    const { times } = sinus;
    trace.load(
      Math.min(times[0], cycle.atrial) - 2,
      Math.max(times[times.length - 1], cycle.atrial) + 5,
    );
    const ahead = median(
      times.map((it) => it - marked.seconds[nearestMark(marked, it - AHEAD.usual, AHEAD.reach)]),
    );
    const clear = Math.max(ahead || AHEAD.usual, HALF_SECONDS + FINE.clearSeconds);
    const wave = medianWindow(times.map((seconds) => cut(seconds - clear)));
    const places = offsetsOf(
      cycle.lastBeat + SEARCH.afterBeat,
      cycle.atrial - HALF_SECONDS - FINE.clearSeconds,
      STEP_SECONDS,
    );
    const likeness = places.map((seconds) => 1 - unlikeness(cut(seconds), wave));
    return places.flatMap((seconds, step) => {
      const own = likeness[step];
      const isPeak =
        own > SEARCH.likeness && !(likeness[step - 1] >= own || likeness[step + 1] > own);
      return isPeak ? { seconds, likeness: own } : [];
    });
  });
  return marksOf(["likeness"], rows);
}
