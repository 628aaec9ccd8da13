// The other readings of the beats that the network's doubts allow. A failure counts only if the one that
// is kindest to the pacemaker shows it too.

import { countEach } from "../../../base/lists.js";
import type { Beat } from "../../../card/beats.js";
import type { CardEvent, Span } from "../../../card/events.js";
import { SpanSet, widened } from "../spans.js";
import { ECTOPIC_ODDS, oddsOfBeat } from "./confidence.js";
import type { BeatElement } from "./elements.js";
import type { PulseReading } from "./pulses/reading.js";
import { EVOKED_SECONDS, firstWithin, inOrder, isClear } from "./timing.js";

/** In log odds: a listed beat under the first may be noise, and a peak over the second may be a beat. */
const ODDS = { sure: 3.5, possible: -3, inTheOpen: -0.5 };
/** A T wave may hide a beat for this long after the R peak. Later, a peak needs higher odds. */
const T_WAVE_SECONDS = 0.6;
/** Noise does not repeat itself, so a beat this like so many others of its family needs lower odds. */
const KIN = { distance: 0.025, beats: 3, odds: 1 };
/** The ventricles cannot beat again sooner. */
const REFRACTORY_SECONDS = 0.2;
/** From this long before a pulse until its evoked beat is due, a peak may be what is left of the pulse. */
const REMAINS_SECONDS = 0.1;

/** So many peaks between these log odds, within this reach, show that noise passes for beats there. */
const UNREST = { peaks: 5, seconds: 30, least: -2, most: 2.5, ownSeconds: 1.5 };

export interface Doubts {
  readonly beats: readonly Beat[];
  readonly waves: { readonly family: Uint8Array; readonly familyDistance: Float32Array };
  readonly pacemaker: Pick<PulseReading, "peaks" | "pulses" | "hiddenBeats">;
  readonly settled?: SpanSet;
}

const isPaced = ({ label }: Beat): boolean => label === "/" || label === "f";

/** Without the heart's own beats that may be noise. One that may be ectopic is not taken for conducted. */
export function sureBeats(
  { beats, waves, pacemaker, settled }: Doubts,
  noise: SpanSet,
): BeatElement[] {
  const marks = pacemaker.peaks.beats;
  const isTypical = (at: number): boolean =>
    waves.familyDistance[at] < KIN.distance && !isPaced(beats[at]) && beats[at].label !== "Q";
  const kin = countEach(waves.family.filter((family, at) => family > 0 && isTypical(at)));
  return beats.flatMap((beat, at): BeatElement | [] => {
    if (isPaced(beat) || settled?.touches(beat.seconds)) return beat;
    const hasKin = isTypical(at) && Number(kin.get(waves.family[at])) >= KIN.beats;
    if (
      noise.touches(beat.seconds) ||
      oddsOfBeat(marks, "odds", beat) < (hasKin ? KIN.odds : ODDS.sure)
    )
      return [];
    return oddsOfBeat(marks, "ventricular", beat) > ECTOPIC_ODDS ? { ...beat, label: "Q" } : beat;
  });
}

/** The network's peaks that are not what is left of a pulse, if `isWanted` by their odds and time. */
function peaksOf(
  { peaks, pulses }: Doubts["pacemaker"],
  isWanted: (odds: number, seconds: number) => boolean,
): number[] {
  const { seconds, odds } = peaks.beats;
  return [
    ...seconds.filter(
      (it, at) =>
        isWanted(odds[at], it) && isClear(pulses, it - EVOKED_SECONDS, it + REMAINS_SECONDS),
    ),
  ];
}

/** With the beats that may have been missed. Noise may hide one at any moment. */
export function possibleBeats(
  { beats, pacemaker, settled }: Doubts,
  noise: SpanSet,
): readonly BeatElement[] {
  const peaks = peaksOf(
    pacemaker,
    (odds, seconds) =>
      odds > ODDS[isClear(beats, seconds - T_WAVE_SECONDS, seconds) ? "inTheOpen" : "possible"],
  );
  const missed = [...peaks, ...pacemaker.hiddenBeats].filter(
    (seconds) => !firstWithin(beats, seconds, REFRACTORY_SECONDS) && !settled?.touches(seconds),
  );
  for (const { startSeconds, endSeconds } of noise.spans)
    for (let at = endSeconds; at >= startSeconds; at -= REFRACTORY_SECONDS) missed.push(at);
  return inOrder<BeatElement>(
    beats,
    missed.map((seconds) => ({ seconds, label: "Q", pacing: "intrinsic" })),
  );
}

/**
 * Where the network often cannot say whether a wave is a beat. It hesitates in the cycles of `suspects`
 * for other reasons, so those do not count; nor do the beats that a reviewer has decided on.
 */
export function unrestOf({ pacemaker, settled }: Doubts, suspects: readonly CardEvent[]): SpanSet {
  const own = widened(suspects, UNREST.ownSeconds);
  const times = peaksOf(
    pacemaker,
    (odds, seconds) =>
      odds > UNREST.least &&
      odds < UNREST.most &&
      !own.touches(seconds) &&
      !settled?.touches(seconds),
  );
  const spans = times.slice(UNREST.peaks - 1).map(
    (last, at): Span => ({
      startSeconds: last - UNREST.seconds,
      endSeconds: times[at] + UNREST.seconds,
    }),
  );
  return new SpanSet(spans);
}
