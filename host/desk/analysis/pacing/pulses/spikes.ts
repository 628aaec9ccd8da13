// Which of the network's spikes are a pacemaker's. An electrode's pop may look just like one, but it
// evokes no paced beat and keeps no step.

import { countWithin, indexFrom, type Timed } from "../../../../base/search.js";
import type { Beat } from "../../../../card/beats.js";
import type { BeatMarks, Peaks } from "../../network/peaks.js";
import type { SpanSet } from "../../spans.js";
import { oddsOfBeat } from "../confidence.js";
import { EVOKED_SECONDS, firstWithin } from "../timing.js";
import { keepsTime, leadsBeats } from "./trains.js";

/** In log odds. A faint spike needs to be in step, and a sure one needs only a pacemaker nearby. */
const ODDS = { sure: 2.5, likely: 0 };
/** A pacemaker shows by a spike that is borne out for so many of the beats within this reach. */
const NEARBY = { seconds: 300, share: 0.003 };

/** A spike that the pace channel shows as well opens a beat if the R peak lies between these times from it. */
const OPENING = { from: -0.012, to: 0.12, sameSeconds: 0.01 };
/** A paced beat is the doing of the plainest spike within this reach. */
const RIVAL_SECONDS = 0.1;

export function evokesPacedShape(
  { seconds }: Timed,
  beats: readonly Beat[],
  marks: BeatMarks,
): boolean {
  const beat = beats[indexFrom(beats, seconds + OPENING.from)];
  return beat?.seconds - seconds <= EVOKED_SECONDS && oddsOfBeat(marks, "paced", beat) > 0;
}

/** `sharp` are the spikes of the pace channel. */
export function pacingSpikes(
  peaks: Peaks,
  sharp: readonly Timed[],
  beats: readonly Beat[],
  unusable: SpanSet,
): Timed[] {
  const all = Array.from(peaks.spikes.seconds, (seconds, at) => ({
    seconds,
    odds: peaks.spikes.odds[at],
  }));
  const likely = all.filter(({ odds }) => odds > ODDS.likely);
  const judged = all.map(({ seconds, odds }, at) => {
    const beat = beats[indexFrom(beats, seconds + OPENING.from)];
    const latency = beat?.seconds - seconds;
    const hasRival = [all[at - 1], all[at + 1]].some(
      (it) => it?.odds > odds && Math.abs(it.seconds - seconds) < RIVAL_SECONDS,
    );
    const evokes = evokesPacedShape({ seconds }, beats, peaks.beats);
    const opens =
      latency <= OPENING.to && firstWithin(sharp, seconds, OPENING.sameSeconds) !== undefined;
    const signs = [
      odds > ODDS.sure && !unusable.touches(seconds),
      odds > ODDS.likely && !hasRival && (evokes || opens),
      leadsBeats(seconds, likely, beats) || keepsTime(seconds, likely),
    ];
    return { seconds, signs: signs.filter(Boolean).length };
  });
  const borneOut = judged.filter(({ signs }) => signs >= 2);
  const [shown, beaten] = [borneOut, beats].map(
    (items) => (seconds: number) => countWithin(items, seconds, NEARBY.seconds),
  );
  return judged.filter(
    ({ seconds, signs }) => signs > 0 && shown(seconds) > NEARBY.share * beaten(seconds),
  );
}
