// Labels again the beats whose pulses the desk has added, taken away or given another chamber.

import { commonest } from "../../../../base/lists.js";
import { indexFrom } from "../../../../base/search.js";
import { median, quantileOf } from "../../../../base/statistics.js";
import type { Beat, Pacing } from "../../../../card/beats.js";
import type { Pulse } from "../../../../card/pulses.js";
import type { BeatMarks } from "../../network/peaks.js";
import { oddsOfBeat } from "../confidence.js";
import { hasAtrial, latencyOf, type PacedCycle } from "../paced-cycles.js";
import {
  AV_SECONDS,
  CONDUCTED_SECONDS,
  EVOKED_SECONDS,
  ON_PEAK_SECONDS,
  SENSING_SECONDS,
} from "../timing.js";

/** A beat that peaks sooner than this after an atrial pulse was not conducted from it. */
const SHORTEST_CONDUCTION_SECONDS = 0.1;
/**
 * No evoked QRS peaks within the first of these; nor within the second, if the patient's others take
 * the third longer; nor the fourth sooner than those, where the pulse broke the rhythm as well.
 */
const UNDER_WAY_SECONDS = { never: 0.04, seldom: 0.07, muchSooner: 0.05, sooner: 0.03 };
/** At these log odds of being paced, a beat has kept its own shape in spite of a pulse. */
const OWN_SHAPE_ODDS = -2.5;
const BROKEN_SHARE = 0.12;
/** Evoked beats keep their latency to two periods, in this share of the cycles. */
const STEADY = { seconds: 0.008, share: 0.7 };

function pacingOf(
  { seconds }: Beat,
  sinceSeconds: number,
  pulses: readonly Pulse[],
  odds: number,
): Pacing {
  const near = pulses.slice(
    indexFrom(pulses, Math.max(seconds - EVOKED_SECONDS - AV_SECONDS, sinceSeconds)),
    indexFrom(pulses, seconds + SENSING_SECONDS),
  );
  const atrial = near.findLast((pulse) => pulse.chamber === "atrial");
  const ventricular = near.find(
    (pulse) => pulse.chamber === "ventricular" && seconds - pulse.seconds <= EVOKED_SECONDS,
  );
  if (ventricular && ventricular.seconds > seconds + ON_PEAK_SECONDS) return "fusion";
  if (ventricular && odds < OWN_SHAPE_ODDS) return "fusion";
  if (ventricular) return atrial ? "dual-paced" : "ventricular-paced";
  const delay = seconds - (atrial?.seconds ?? -Infinity);
  return delay >= SHORTEST_CONDUCTION_SECONDS && delay <= CONDUCTED_SECONDS
    ? "atrial-paced"
    : "intrinsic";
}

export function labelled(beat: Beat, pacing: Pacing): Beat {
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
  marks: BeatMarks,
): readonly Beat[] {
  if (changedSeconds.length === 0) return beats;
  const result = [...beats];
  for (const seconds of changedSeconds) {
    const at = indexFrom(beats, seconds - SENSING_SECONDS);
    const beat = beats[at];
    if (!beat || beat.seconds - seconds > CONDUCTED_SECONDS) continue;
    const since = (beats[at - 1]?.seconds ?? 0) + SENSING_SECONDS;
    const pacing = pacingOf(beat, since, pulses, oddsOfBeat(marks, "paced", beat));
    const staysFused =
      beat.pacing === "fusion" && pacing !== "intrinsic" && pacing !== "atrial-paced";
    if (pacing !== beat.pacing && !staysFused) result[at] = labelled(beat, pacing);
  }
  return result;
}

function breaksRhythm(cycle: PacedCycle, before: PacedCycle | undefined): boolean {
  return (
    !hasAtrial(cycle) && Math.abs(cycle.interval / Number(before?.interval) - 1) > BROKEN_SHARE
  );
}

/**
 * How long biventricular pulses take to evoke an R peak. Amid triggered ones, the longest latencies
 * show it. But where most keep both their rhythm and their latency, the longest are of beats that
 * one ventricle began alone.
 */
function fullLatency(cycles: readonly PacedCycle[]): number {
  const paired = cycles.filter(({ second, beat }) => second && beat);
  const steady = paired.filter(
    (cycle, at) =>
      at > 0 &&
      !breaksRhythm(cycle, paired[at - 1]) &&
      latencyOf(cycle) >= UNDER_WAY_SECONDS.never &&
      Math.abs(latencyOf(cycle) - latencyOf(paired[at - 1])) <= STEADY.seconds,
  );
  return steady.length >= STEADY.share * paired.length
    ? median(steady.map(latencyOf))
    : quantileOf(paired.map(latencyOf), 0.85);
}

/** Whether biventricular pulses fell in a beat already under way. `late` is a full latency. */
function wasUnderWay(cycle: PacedCycle, before: PacedCycle | undefined, late: number): boolean {
  const { never, seldom, muchSooner, sooner } = UNDER_WAY_SECONDS;
  const latency = latencyOf(cycle);
  const isBroken = breaksRhythm(cycle, before);
  return (
    latency < Math.max(never, Math.min(seldom, late - muchSooner), isBroken ? late - sooner : 0)
  );
}

/**
 * What a beat's shape cannot tell the recorder: biventricular pulses that come too late only fuse
 * with the beat, while in time, or in the `narrow` cycles, pulses may evoke the heart's own shape.
 */
export function relabelByLatency(
  beats: readonly Beat[],
  cycles: readonly PacedCycle[],
  narrow: readonly PacedCycle[],
): readonly Beat[] {
  const late = fullLatency(cycles);
  const changes = new Map<Beat | undefined, Pacing>();
  const paired = cycles.filter(({ second, beat }) => second && beat?.label === "/");
  const template = commonest(paired.map(({ beat }) => beat?.template));
  const evoked = [...narrow];
  for (const [at, cycle] of cycles.entries()) {
    const { second, beat } = cycle;
    if (!second || !beat) continue;
    const isLate = wasUnderWay(cycle, cycles[at - 1], late);
    if (isLate && beat.label === "/") changes.set(beat, "fusion");
    else if (!isLate && beat.label === "f" && beat.template === template) evoked.push(cycle);
  }
  for (const cycle of evoked)
    if (cycle.beat?.label !== "/")
      changes.set(cycle.beat, hasAtrial(cycle) ? "dual-paced" : "ventricular-paced");
  if (changes.size === 0) return beats;
  return beats.map((beat) => {
    const pacing = changes.get(beat);
    return pacing ? labelled(beat, pacing) : beat;
  });
}
