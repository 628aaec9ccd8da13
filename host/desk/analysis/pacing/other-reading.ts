// The other reading of the beats that the network's doubts allow. A failure counts only if both
// readings show it.

import { countEach } from "../../../base/lists.js";
import type { Beat } from "../../../card/beats.js";
import type { SpanSet } from "../spans.js";
import { oddsOfBeat } from "./confidence.js";
import type { BeatElement } from "./elements.js";
import type { PulseReading } from "./pulses/reading.js";
import { EVOKED_SECONDS, firstWithin, inOrder, isClear } from "./timing.js";

/** In log odds: a listed beat under the first may be noise, and a peak over the second may be a beat. */
const ODDS = { sure: Number(process.env.OS ?? 3.5), possible: Number(process.env.OP ?? -2), inTheOpen: Number(process.env.OO ?? -0.5) };
/** A T wave may hide a beat for this long after the R peak. Later, a peak needs higher odds. */
const T_WAVE_SECONDS = 0.6;
/** Noise does not repeat itself, so a beat this like so many others of its family is sure too. */
const KIN = { distance: 0.025, beats: 3 };
/** The ventricles cannot beat again sooner. */
const REFRACTORY_SECONDS = 0.2;
/** From this long before a pulse until its evoked beat is due, a peak may be what is left of the pulse. */
const REMAINS_SECONDS = 0.1;

export interface Doubts {
  readonly beats: readonly Beat[];
  readonly waves: { readonly family: Uint8Array; readonly familyDistance: Float32Array };
  readonly pacemaker: Pick<PulseReading, "peaks" | "pulses" | "hiddenBeats">;
  readonly settled?: SpanSet;
}

/** Without the heart's own beats that may be noise, and with those that may have been missed. */
export function otherReading({ beats, waves, pacemaker, settled }: Doubts, noise: SpanSet): readonly BeatElement[] {
  const marks = pacemaker.peaks.beats;
  const isTypical = (at: number): boolean => waves.familyDistance[at] < KIN.distance;
  const kin = countEach(waves.family.filter((family, at) => family > 0 && isTypical(at)));
  const kept = beats.flatMap((beat, at): BeatElement | [] => {
    if (beat.pacing !== "intrinsic" || settled?.touches(beat.seconds)) return beat;
    if (noise.touches(beat.seconds)) return [];
    const hasKin = isTypical(at) && Number(kin.get(waves.family[at])) >= KIN.beats;
    if (oddsOfBeat(marks, "odds", beat) < ODDS.sure && !hasKin) return [];
    const mayBeEctopic = oddsOfBeat(marks, "ventricular", beat) > ODDS.possible;
    return mayBeEctopic ? { ...beat, label: "Q" } : beat;
  });
  const peaks = marks.seconds.filter((seconds, at) => {
    if (!isClear(pacemaker.pulses, seconds - EVOKED_SECONDS, seconds + REMAINS_SECONDS)) return false;
    const isInTWave = !isClear(beats, seconds - T_WAVE_SECONDS, seconds);
    return marks.odds[at] > ODDS[isInTWave ? "possible" : "inTheOpen"];
  });
  const missed = [...peaks, ...pacemaker.hiddenBeats].filter(
    (seconds) => !firstWithin(beats, seconds, REFRACTORY_SECONDS) && !settled?.touches(seconds),
  );
  for (const { startSeconds, endSeconds } of noise.spans)
    for (let seconds = endSeconds; seconds >= startSeconds; seconds -= REFRACTORY_SECONDS) missed.push(seconds);
  return inOrder<BeatElement>(
    kept,
    missed.map((seconds) => ({ seconds, label: "Q", pacing: noise.touches(seconds) ? "fusion" : "intrinsic" })),
  );
}
