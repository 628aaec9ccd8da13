// Paced beats whose pulse left no spike, as a bipolar one may not in a slowly sampled recording.

import { median } from "../../../../base/statistics.js";
import type { Beat } from "../../../../card/beats.js";
import type { Pulse } from "../../../../card/pulses.js";
import type { BeatMarks } from "../../network/peaks.js";
import { oddsOfBeat } from "../confidence.js";
import { type Programming, paces } from "../programming.js";
import { firstWithin } from "../timing.js";
import { labelled } from "./paced-beats.js";

/** A paced shape will do within this reach of a pulse. With none, it takes a row of plainer ones. */
const SHAPE = { reachSeconds: 300, plainOdds: 2 };
const ROW_BEATS = 4;
/** Broad beats in a row at the given lower rate need not look paced. A tape's flutter moves the rate. */
const GIVEN = { broadMs: 120, share: 0.05 };

/**
 * A beat that is not plainly the heart's own has fused with a pulse, if it ends an interval between these
 * shares of the one that the paced beats round it keep.
 */
const FUSION = { odds: -6.5, from: 0.97, to: 1.1, beats: 150, steadyShare: 0.65 };

export function labelUnspiked(
  beats: readonly Beat[],
  pulses: readonly Pulse[],
  marks: BeatMarks,
  given?: Programming,
): readonly Beat[] {
  const odds = beats.map((beat) => oddsOfBeat(marks, "paced", beat));
  const lowerBpm = given && paces(given.mode, "ventricular") ? given.lowerRateBpm : undefined;
  const keepsRate = (at: number): boolean =>
    Math.abs(((beats[at]?.seconds - beats[at - 1]?.seconds) * Number(lowerBpm)) / 60 - 1) <=
    GIVEN.share;
  const isPlain = beats.map(
    ({ widthMs }, at) =>
      odds[at] > SHAPE.plainOdds ||
      (widthMs >= GIVEN.broadMs && (keepsRate(at) || (at === 0 && keepsRate(1)))),
  );
  const isInRow = (at: number): boolean => {
    let [first, end] = [at, at];
    while (isPlain[end] && end - first < ROW_BEATS) end++;
    while (end > at && isPlain[first - 1] && end - first < ROW_BEATS) first--;
    return end - first === ROW_BEATS;
  };
  const isDue = (at: number): boolean => {
    const near = beats.slice(Math.max(at - FUSION.beats, 0), at + FUSION.beats);
    const clock = near.flatMap(({ label, seconds }, place) =>
      label === "/" && near[place - 1]?.label === "/" ? seconds - near[place - 1].seconds : [],
    );
    const usual = median(clock);
    const kept = clock.filter((seconds) => Math.abs(seconds / usual - 1) <= GIVEN.share).length;
    const share = (beats[at].seconds - beats[at - 1]?.seconds) / usual;
    return (
      kept >= Math.max(ROW_BEATS, FUSION.steadyShare * clock.length) &&
      share >= FUSION.from &&
      share <= FUSION.to
    );
  };
  return beats.map((beat, at) => {
    if (beat.label === "/" || beat.label === "f") return beat;
    const isNearPulses = odds[at] > 0 && firstWithin(pulses, beat.seconds, SHAPE.reachSeconds);
    if (!isNearPulses && !isInRow(at))
      return odds[at] > FUSION.odds && pulses.length > 0 && isDue(at)
        ? labelled(beat, "fusion")
        : beat;
    return labelled(beat, beat.pacing === "atrial-paced" ? "dual-paced" : "ventricular-paced");
  });
}
