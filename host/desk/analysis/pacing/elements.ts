// The record as the rules see it: one stream of P waves, beats, T waves and pulses.

import type { Beat } from "../../../card/beats.js";
import type { Pulse } from "../../../card/pulses.js";
import type { Elements } from "./rules/conditions.js";
import { Kind } from "./rules/language.js";

/** The times of the peaks, in order. */
export type WaveTimes = Readonly<Record<"P" | "T", Float64Array>>;

export type BeatElement = Pick<Beat, "seconds" | "label" | "pacing"> &
  Partial<Pick<Beat, "template">>;

function kindOfBeat(beats: readonly BeatElement[], at: number): number {
  const { pacing, label, template } = beats[at];
  if (pacing === "fusion") return Kind.fusionQrs;
  if (pacing === "dual-paced" || pacing === "ventricular-paced") return Kind.pacedQrs;
  if (pacing === "atrial-paced") return Kind.atrialPacedQrs;
  // Amid beats conducted from atrial pulses, one of another shape is ectopic, however narrow.
  const isUnlike = (other?: BeatElement): boolean =>
    other?.pacing === "atrial-paced" && other.template !== template;
  const isOdd = isUnlike(beats[at - 1]) && (label === "S" || isUnlike(beats[at - 2]));
  const isConducted = (label === "N" || label === "S") && !isOdd;
  return isConducted ? Kind.conductedQrs : Kind.ectopicQrs;
}

function kindOfPulse({ chamber, isSecondOfPair }: Pulse): number {
  if (chamber === "unknown") return Kind.strayPulse;
  if (chamber === "atrial") return Kind.atrialPulse;
  return isSecondOfPair ? Kind.secondPulse : Kind.ventricularPulse;
}

export function elementsOf(
  beats: readonly BeatElement[],
  pulses: readonly Pulse[],
  { P, T }: WaveTimes,
): Elements {
  const length = beats.length + pulses.length + P.length + T.length;
  const seconds = new Float64Array(length);
  const kinds = new Uint16Array(length);
  let [beat, pulse, p, t] = [0, 0, 0, 0];
  for (let at = 0; at < length; at++) {
    const beatSeconds = beat < beats.length ? beats[beat].seconds : Infinity;
    const pulseSeconds = pulse < pulses.length ? pulses[pulse].seconds : Infinity;
    const pSeconds = p < P.length ? P[p] : Infinity;
    seconds[at] = Math.min(beatSeconds, pulseSeconds, pSeconds, t < T.length ? T[t] : Infinity);
    if (seconds[at] === pulseSeconds) kinds[at] = kindOfPulse(pulses[pulse++]);
    else if (seconds[at] === beatSeconds) kinds[at] = kindOfBeat(beats, beat++);
    else if (seconds[at] === pSeconds) [kinds[at], p] = [Kind.p, p + 1];
    else [kinds[at], t] = [Kind.t, t + 1];
  }
  return { seconds, kinds };
}
