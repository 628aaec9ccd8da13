// Labels again the beats whose pulses the desk has added, taken away or given another chamber.

import { indexFrom } from "../../../base/search.js";
import type { Beat, Pacing } from "../../../card/beats.js";
import type { Pulse } from "../../../card/pulses.js";
import {
  AV_SECONDS,
  CONDUCTED_SECONDS,
  EVOKED_SECONDS,
  ON_PEAK_SECONDS,
  SENSING_SECONDS,
} from "./timing.js";

/** A beat that peaks sooner than this after an atrial pulse was not conducted from it. */
const SHORTEST_CONDUCTION_SECONDS = 0.1;

function pacingOf({ seconds }: Beat, sinceSeconds: number, pulses: readonly Pulse[]): Pacing {
  const near = pulses.slice(
    indexFrom(pulses, Math.max(seconds - EVOKED_SECONDS - AV_SECONDS, sinceSeconds)),
    indexFrom(pulses, seconds + SENSING_SECONDS),
  );
  const atrial = near.findLast((pulse) => pulse.chamber === "atrial");
  const ventricular = near.find(
    (pulse) => pulse.chamber === "ventricular" && seconds - pulse.seconds <= EVOKED_SECONDS,
  );
  if (ventricular && ventricular.seconds > seconds + ON_PEAK_SECONDS) return "fusion";
  if (ventricular) return atrial ? "dual-paced" : "ventricular-paced";
  const delay = seconds - (atrial?.seconds ?? -Infinity);
  return delay >= SHORTEST_CONDUCTION_SECONDS && delay <= CONDUCTED_SECONDS
    ? "atrial-paced"
    : "intrinsic";
}

function labelled(beat: Beat, pacing: Pacing): Beat {
  if (pacing === "fusion") return { ...beat, pacing, label: "f" };
  if (pacing === "dual-paced" || pacing === "ventricular-paced")
    return { ...beat, pacing, label: "/" };
  const wasPaced = beat.label === "/" || beat.label === "f";
  // What the recorder would have called it is not on the card.
  const own = pacing === "atrial-paced" ? "N" : "Q";
  return { ...beat, pacing, label: wasPaced ? own : beat.label };
}

/** `changedSeconds` are the times of the pulses that are not as the recorder noted them. */
export function relabelBeats(
  beats: readonly Beat[],
  pulses: readonly Pulse[],
  changedSeconds: readonly number[],
): readonly Beat[] {
  if (changedSeconds.length === 0) return beats;
  const result = [...beats];
  for (const seconds of changedSeconds) {
    const at = indexFrom(beats, seconds - SENSING_SECONDS);
    const beat = beats[at];
    if (!beat || beat.seconds - seconds > CONDUCTED_SECONDS) continue;
    const pacing = pacingOf(beat, (beats[at - 1]?.seconds ?? 0) + SENSING_SECONDS, pulses);
    const staysFused =
      beat.pacing === "fusion" && pacing !== "intrinsic" && pacing !== "atrial-paced";
    if (pacing !== beat.pacing && !staysFused) result[at] = labelled(beat, pacing);
  }
  return result;
}
