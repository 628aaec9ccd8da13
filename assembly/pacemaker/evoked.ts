// Learns the beat that a ventricular pulse evokes, and tells it from fusion and from coincidence.

import { Beat } from "../beat/beat";
import { shapeDistance } from "../beat/shape";
import { BeatLabel, NO_SHAPE, SAME_SHAPE_DISTANCE } from "../contract/beats";
import { PERIOD_MILLIS } from "../contract/signal";

/** No conducted beat peaks this soon after an atrial pulse. */
const SURELY_EVOKED_MILLIS = 130;
/** An evoked QRS begins at once, so it peaks within its own width of the pulse, or nearly. */
const LATENCY_MILLIS = 55;
/** Later than this, a wide beat may be conducted with a bundle branch blocked. */
const MAX_LOOKS_MILLIS = 200;
/** Even the slowest beat that a known ventricular pulse evokes has peaked by now. */
const MAX_EVOKED_MILLIS = 240;
/** An evoked R peak comes by this time, or not much later than it usually does. */
const USUALLY_EVOKED_MILLIS = 180;
const LATE_MILLIS = 50;
/** A beat that peaks this soon after the pulse may have been under way before it. */
const UNDER_WAY_MILLIS = 30;
/** The heart's own beats are no wider than this, and fused ones no wider than the second. */
const NARROW_MILLIS = 120;
const MAX_FUSED_MILLIS = 150;
/** Beats this near in shape are one kind; a fused beat is within the usual tolerance. */
const TWIN_DISTANCE = SAME_SHAPE_DISTANCE / 2;
/** The paced shape is trusted after this many beats like it, and outlasts `MAX_SUPPORT` others. */
const TRUSTED = 3;
const MAX_SUPPORT = 24;

let pacedShape = NO_SHAPE;
let pacedMillis = 0;
let support = 0;
let conductedShape = NO_SHAPE;
let lastOwnShape = NO_SHAPE;

export function reset(): void {
  pacedShape = NO_SHAPE;
  conductedShape = NO_SHAPE;
  lastOwnShape = NO_SHAPE;
  support = 0;
}

function widthMillis(beat: Beat): i32 {
  return beat.widthPeriods * PERIOD_MILLIS;
}

/** Whether a beat `millis` after a pulse of either chamber looks evoked rather than conducted. */
export function looksEvoked(beat: Beat, millis: i32): bool {
  if (millis <= (beat.isBroad ? USUALLY_EVOKED_MILLIS : SURELY_EVOKED_MILLIS)) return true;
  if (millis > min(widthMillis(beat) + LATENCY_MILLIS, MAX_LOOKS_MILLIS)) return false;
  return (
    widthMillis(beat) > NARROW_MILLIS || shapeDistance(beat.shape, conductedShape) > TWIN_DISTANCE
  );
}

/** Whether a beat `millis` after a ventricular pulse is that pulse's doing. */
export function isCaptured(beat: Beat, millis: i32): bool {
  if (millis > MAX_EVOKED_MILLIS) return false;
  const latestMillis = max(pacedMillis + LATE_MILLIS, USUALLY_EVOKED_MILLIS);
  return support < TRUSTED || millis <= latestMillis || looksEvoked(beat, millis);
}

/** Whether a beat was all but over when a ventricular pulse came, `millis` before its R peak. */
export function isUntouched(beat: Beat, millis: i32): bool {
  return millis < -UNDER_WAY_MILLIS && shapeDistance(beat.shape, pacedShape) > SAME_SHAPE_DISTANCE;
}

/** The conducted shape is one that two of the heart's own narrow beats in a row have had. */
export function onIntrinsic(beat: Beat): void {
  const isConducted = beat.label === BeatLabel.Normal && widthMillis(beat) <= NARROW_MILLIS;
  if (isConducted && shapeDistance(beat.shape, lastOwnShape) <= TWIN_DISTANCE)
    conductedShape = beat.shape;
  lastOwnShape = beat.shape;
}

/** Learns from a beat `millis` after a ventricular pulse, and returns whether it is a fusion. */
export function isFusion(beat: Beat, millis: i32): bool {
  lastOwnShape = NO_SHAPE;
  const fromPaced = shapeDistance(beat.shape, pacedShape);
  const fromConducted = shapeDistance(beat.shape, conductedShape);
  if (fromPaced > TWIN_DISTANCE && fromConducted < fromPaced) {
    const isOwn = millis < UNDER_WAY_MILLIS && fromConducted <= TWIN_DISTANCE;
    const isBetween = support >= TRUSTED && fromConducted <= SAME_SHAPE_DISTANCE;
    if (isOwn && widthMillis(beat) <= NARROW_MILLIS) return true;
    if (isBetween && widthMillis(beat) <= MAX_FUSED_MILLIS) return true;
  }
  // The paced shape is the one that most paced beats have, by Boyer and Moore's vote.
  if (support === 0) {
    pacedShape = beat.shape;
    pacedMillis = millis;
  } else if (fromPaced > SAME_SHAPE_DISTANCE) {
    support--;
    return false;
  }
  pacedMillis += (millis - pacedMillis) >> 2;
  support = min(support + 1, MAX_SUPPORT);
  return false;
}
