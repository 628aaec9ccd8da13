// Which of the network's peaks are beats. That the recorder found one too counts in its favour.

import { NO_SHAPE } from "../../../../assembly/contract/beats.js";
import { SLOW_RATE_HZ } from "../../../../assembly/contract/signal.js";
import { indexFrom } from "../../../base/search.js";
import type { Beat } from "../../../card/beats.js";
import type { Card } from "../../../card/card.js";
import type { Pulse } from "../../../card/pulses.js";
import { type BeatMarks, SAME_BEAT_SECONDS } from "../network/peaks.js";
import { hidesQrs } from "../pulse-bridge.js";
import type { SpanSet } from "../spans.js";

/**
 * In log odds: what a peak needs by itself; with a beat of the recorder's on it; and by itself just
 * after a pulse or at an end of the record, where a pulse's tail or the edge may look like a QRS. A small
 * ventricular pulse leaves next to no tail.
 */
const LEAST_ODDS = { alone: 0.5, recorded: 0, evoked: 1.5, atStep: 3.5 };
const STEP_SECONDS = 0.1;
/** A tachycardia's waves have no one moment that is plainly the peak, so each gets lower odds. */
const RACING_ODDS = 2.3;
/** The recorder's stamp is finer than the network's, and stands if it is on the same wave. */
const SAME_WAVE_SECONDS = 0.05;
/** The ventricles cannot beat again sooner. */
const REFRACTORY_SECONDS = 0.19;
/** Where the network gives no edges. */
const USUAL_QRS_SECONDS = { onset: -0.05, end: 0.05 };

function beatOf(marks: BeatMarks, at: number, recorded?: Beat): Beat {
  const seconds = Math.round(marks.seconds[at] * SLOW_RATE_HZ) / SLOW_RATE_HZ;
  if (recorded) {
    const isNear = Math.abs(recorded.seconds - seconds) <= SAME_WAVE_SECONDS;
    return isNear || recorded.pacing !== "intrinsic" ? recorded : { ...recorded, seconds };
  }
  const onset = marks.qrsOnset[at] || USUAL_QRS_SECONDS.onset;
  return {
    seconds,
    label: "N",
    pacing: "intrinsic",
    template: 0,
    onsetMs: Math.max(Math.round(-1000 * onset), 0),
    widthMs: Math.round(1000 * ((marks.qrsEnd[at] || USUAL_QRS_SECONDS.end) - onset)),
    shape: NO_SHAPE,
  };
}

export type Stepped = Pick<Card, "pulses" | "durationSeconds">;

function pulsesBefore({ pulses }: Stepped, seconds: number): readonly Pulse[] {
  return pulses.slice(indexFrom(pulses, seconds - STEP_SECONDS), indexFrom(pulses, seconds));
}

const isAtEnd = ({ durationSeconds }: Stepped, seconds: number): boolean =>
  Math.min(seconds, durationSeconds - seconds) < STEP_SECONDS;

export function isAtStep(card: Stepped, seconds: number): boolean {
  return isAtEnd(card, seconds) || pulsesBefore(card, seconds).length > 0;
}

function leastOdds(card: Stepped, seconds: number): number {
  if (!isAtStep(card, seconds)) return LEAST_ODDS.alone;
  const mayEvoke = (pulse: Pulse): boolean => pulse.chamber === "ventricular" && !hidesQrs(pulse);
  const isPlain = !isAtEnd(card, seconds) && pulsesBefore(card, seconds).every(mayEvoke);
  return LEAST_ODDS[isPlain ? "evoked" : "atStep"];
}

/** In order. Their labels are the recorder's, and are yet to be judged. */
export function beatsOf(
  marks: BeatMarks,
  card: Stepped & Pick<Card, "beats">,
  tachycardia: SpanSet,
): Beat[] {
  const recorded = card.beats;
  const beats: Beat[] = [];
  let lastMargin = 0;
  for (let at = 0, next = 0; at < marks.seconds.length; at++) {
    const seconds = marks.seconds[at];
    while (recorded[next]?.seconds < seconds - SAME_BEAT_SECONDS) next++;
    const match =
      recorded[next]?.seconds <= seconds + SAME_BEAT_SECONDS ? recorded[next] : undefined;
    const margin =
      marks.odds[at] +
      (tachycardia.touches(seconds) ? RACING_ODDS : 0) -
      (match ? LEAST_ODDS.recorded : leastOdds(card, seconds));
    if (margin <= 0) continue;
    const beat = beatOf(marks, at, match);
    if (beat.seconds - (beats.at(-1)?.seconds ?? -Infinity) < REFRACTORY_SECONDS) {
      if (margin <= lastMargin) continue;
      beats.pop();
    }
    beats.push(beat);
    lastMargin = margin;
  }
  return beats;
}
