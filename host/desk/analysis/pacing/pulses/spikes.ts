// Which of the network's spikes are a pacemaker's. An electrode's pop may look just like one, but it
// evokes no paced beat and keeps no step.

import { countWithin, indexFrom, type Timed } from "../../../../base/search.js";
import type { Beat } from "../../../../card/beats.js";
import type { Peaks } from "../../network/peaks.js";
import type { SpanSet } from "../../spans.js";
import { oddsOfBeat } from "../confidence.js";
import { EVOKED_SECONDS } from "../timing.js";
import { keepsTime, leadsBeats } from "./trains.js";

/** In log odds. A faint spike needs to be in step, and a sure one needs only a pacemaker nearby. */
const ODDS = { sure: 2.5, likely: 0 };
/** A pacemaker shows by a spike that is borne out for so many of the beats within this reach. */
const NEARBY = { seconds: 300, share: 0.003 };

export function pacingSpikes(peaks: Peaks, beats: readonly Beat[], unusable: SpanSet): Timed[] {
  const all = Array.from(peaks.spikes.seconds, (seconds, at) => ({
    seconds,
    odds: peaks.spikes.odds[at],
  }));
  const likely = all.filter(({ odds }) => odds > ODDS.likely);
  const judged = all.map(({ seconds, odds }) => {
    const next = beats[indexFrom(beats, seconds)];
    const evokes =
      next?.seconds - seconds <= EVOKED_SECONDS && oddsOfBeat(peaks.beats, "paced", next) > 0;
    const isInStep = leadsBeats(seconds, likely, beats) || keepsTime(seconds, likely);
    const isSure = odds > ODDS.sure && !unusable.touches(seconds);
    const signs = Number(isSure) + Number(evokes && odds > ODDS.likely) + Number(isInStep);
    return { seconds, signs };
  });
  const borneOut = judged.filter(({ signs }) => signs >= 2);
  return judged.filter(
    ({ seconds, signs }) =>
      signs > 0 &&
      countWithin(borneOut, seconds, NEARBY.seconds) >
        NEARBY.share * countWithin(beats, seconds, NEARBY.seconds),
  );
}
