// What the network's marks say of a mean beat's waves. It sees single beats, and has learnt from
// thousands of patients; the mean shows what noise hides in any one beat. Each corrects the other.

import { SLOW_RATE_HZ } from "../../../../assembly/contract/signal.js";
import { clamp } from "../../../base/numbers.js";
import { median } from "../../../base/statistics.js";
import { secondsOf } from "../../../card/notes.js";
import { nearestMark } from "../network/marks.js";
import { type Peaks, SAME_BEAT_SECONDS } from "../network/peaks.js";
import type { Judges } from "./judges.js";
import type { MeanP } from "./mean-p.js";

export type WaveMarks = Pick<Peaks, "beats" | "pWaves">;

/** A mark this near is of the same P wave. Where there is none, the odds are at most `absent`. */
const P_WAVE = { seconds: 0.05, absent: -3, most: 3, weight: 0.6 };
/** The network's end of a T wave is about this far from the true one. */
const T_END_SECONDS = 0.03;
/** Of the edges of a P wave, the network's count for this share. */
const EDGE_SHARE = 0.6;
/** More than half of the beats must have a mark for the marks to count. */
const isEnough = (found: readonly unknown[], all: readonly unknown[]): boolean =>
  2 * found.length > all.length;

export function withNetwork(judges: Judges, { beats, pWaves }: WaveMarks): Judges {
  return {
    ...judges,
    tEnd(anchors) {
      const own = judges.tEnd(anchors);
      const ends = anchors
        .map(secondsOf)
        .map((seconds) => {
          const at = nearestMark(beats, seconds, SAME_BEAT_SECONDS);
          return beats.seconds[at] + beats.tEnd[at] - seconds;
        })
        .filter(Number.isFinite);
      if (!isEnough(ends, anchors)) return own;
      const end = median(ends);
      return (features, offset) =>
        own(features, offset) -
        2 * Math.log(1 + ((secondsOf(offset) - end) / T_END_SECONDS) ** 2 / 3);
    },
    pWave(anchors) {
      const own = judges.pWave(anchors);
      return (features, offset) => {
        let sum = 0;
        for (const anchor of anchors) {
          const at = nearestMark(pWaves, secondsOf(anchor + offset), P_WAVE.seconds);
          sum += clamp(pWaves.odds[at] ?? P_WAVE.absent, P_WAVE.absent, P_WAVE.most);
        }
        return own(features, offset) + (P_WAVE.weight * sum) / anchors.length;
      };
    },
  };
}

/** `centres` are those of the waves that `mean` is of, as periods of the card. */
export function withMarkedEdges(
  mean: MeanP,
  centres: readonly number[],
  { pWaves }: WaveMarks,
): MeanP {
  const edgeOf = (name: "onset" | "end"): number => {
    const edges = centres
      .map((centre) => {
        const at = nearestMark(pWaves, secondsOf(centre), P_WAVE.seconds);
        return (pWaves.seconds[at] + pWaves[name][at]) * SLOW_RATE_HZ - centre;
      })
      .filter(Number.isFinite);
    return isEnough(edges, centres)
      ? mean[name] + EDGE_SHARE * (median(edges) - mean[name])
      : mean[name];
  };
  return {
    ...mean,
    onset: Math.min(edgeOf("onset"), mean.peak - 1),
    end: Math.max(edgeOf("end"), mean.peak + 1),
  };
}
