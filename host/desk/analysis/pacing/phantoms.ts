// Where large pulses blunt the paced beats, the recorder may count their T waves as beats. A QRS
// is far sharper than a T wave, so each beat on one is compared with the T wave of another cycle.

import { indexFrom } from "../../../base/search.js";
import type { Beat } from "../../../card/beats.js";
import type { Card } from "../../../card/card.js";
import type { Pulse } from "../../../card/pulses.js";
import { periodsOf, RINGING_SECONDS, readStretch } from "./stretches.js";
import { EVOKED_SECONDS, isClear, opensVentricle } from "./timing.js";

/** The T wave that follows a ventricular pulse lies between these times. */
const T_WAVE_SECONDS = { from: 0.2, to: 0.5 };
/** A QRS turns within this time of its peak, and the recorder's mark is as near to it. */
const TURN_SECONDS = 0.04;
/** T waves differ by up to this factor from cycle to cycle. Even a broad QRS passes 3. */
const T_WAVE_SPREAD = 1.6;
/** The cycle to compare with is sought among this many pulses before. */
const MODEL_PULSES = 40;

/** How far the record stands out from its level `TURN_SECONDS` to either side, at most. */
function sharpness(card: Card, from: number, to: number): number {
  const turn = periodsOf(TURN_SECONDS);
  let most = 0;
  for (const lead of readStretch(card, periodsOf(from), periodsOf(to - from)))
    for (let at = turn; at < lead.length - turn; at++)
      most = Math.max(most, Math.abs(lead[at] - (lead[at - turn] + lead[at + turn]) / 2));
  return most;
}

/** The beats, but for those that are only the T wave after a ventricular pulse. */
export function withoutPhantoms(
  card: Card,
  beats: readonly Beat[],
  pulses: readonly Pulse[],
  isSettled: (beat: Beat) => boolean,
): readonly Beat[] {
  const { from, to } = T_WAVE_SECONDS;
  const showsTWave = ({ seconds, chamber }: Pulse): boolean =>
    chamber === "ventricular" &&
    !isClear(beats, seconds, seconds + from - 2 * TURN_SECONDS) &&
    isClear(beats, seconds + from, seconds + to + 2 * TURN_SECONDS) &&
    isClear(pulses, seconds + from - RINGING_SECONDS, seconds + to + RINGING_SECONDS);

  return beats.filter((beat) => {
    const { seconds, pacing } = beat;
    if (pacing !== "intrinsic" || isSettled(beat)) return true;
    const next = indexFrom(pulses, seconds);
    const last = pulses[next - (pulses[next - 1]?.isSecondOfPair ? 2 : 1)];
    const delay = seconds - last?.seconds;
    if (last?.chamber !== "ventricular" || delay < EVOKED_SECONDS || delay > to) return true;
    // A T wave does not restart the pacemaker's clock.
    const before = pulses.slice(Math.max(next - MODEL_PULSES, 0), next).filter(opensVentricle);
    const following = pulses.slice(next, next + 2).find(opensVentricle);
    const cycle = last.seconds - before[before.length - 2]?.seconds;
    if (Number(following?.seconds) - last.seconds > cycle + delay - 2 * TURN_SECONDS) return true;
    const model = pulses.slice(Math.max(next - MODEL_PULSES, 0), next).findLast(showsTWave);
    if (!model) return true;
    const own = sharpness(card, seconds - 2.5 * TURN_SECONDS, seconds + 2.5 * TURN_SECONDS);
    return own >= T_WAVE_SPREAD * sharpness(card, model.seconds + from, model.seconds + to);
  });
}
