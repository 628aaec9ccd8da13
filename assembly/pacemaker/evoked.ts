// Learns the beat that a ventricular pulse evokes, and tells it from fusion and from coincidence.

import { Beat } from "../beat/beat";
import { shapeDistance } from "../beat/shape";
import { BeatLabel, NO_SHAPE, SAME_SHAPE_DISTANCE } from "../contract/beats";
import { PERIOD_MILLIS } from "../contract/signal";

/** No conducted beat peaks this soon after an atrial pulse. */
const SURELY_EVOKED_MILLIS = 125;
/** An evoked QRS begins at once, so it peaks within its own width of the pulse, or nearly. */
const LATENCY_MILLIS = 35;
const MAX_EVOKED_MILLIS = 240;
/** An evoked R peak keeps its usual time to within this. */
const LATE_MILLIS = 50;
const EARLY_MILLIS = 20;
/** A beat that peaks this soon after the pulse, and is this narrow, was under way before it. */
const UNDER_WAY_MILLIS = 16;
const NARROW_MILLIS = 110;
/** The paced shape is trusted after this many beats like it, and outlasts `MAX_SUPPORT` others. */
const TRUSTED = 3;
const MAX_SUPPORT = 24;

let pacedShape = NO_SHAPE;
let pacedMillis = 0;
let support = 0;
let intrinsicShape = NO_SHAPE;

export function reset(): void {
  pacedShape = NO_SHAPE;
  intrinsicShape = NO_SHAPE;
  support = 0;
}

/** Whether a beat `millis` after a pulse of either chamber looks evoked rather than conducted. */
export function looksEvoked(beat: Beat, millis: i32): bool {
  const widthMillis = beat.widthPeriods * PERIOD_MILLIS;
  return millis <= min(max(SURELY_EVOKED_MILLIS, widthMillis + LATENCY_MILLIS), MAX_EVOKED_MILLIS);
}

/** Whether a beat `millis` after a ventricular pulse is that pulse's doing. */
export function isCaptured(beat: Beat, millis: i32): bool {
  if (millis > MAX_EVOKED_MILLIS) return false;
  return support < TRUSTED || millis <= pacedMillis + LATE_MILLIS || looksEvoked(beat, millis);
}

export function onIntrinsic(beat: Beat): void {
  if (beat.label === BeatLabel.Normal) intrinsicShape = beat.shape;
}

/** Learns from a beat `millis` after a ventricular pulse, and returns whether it is a fusion. */
export function isFusion(beat: Beat, millis: i32): bool {
  const fromPaced = shapeDistance(beat.shape, pacedShape);
  const fromIntrinsic = shapeDistance(beat.shape, intrinsicShape);
  const isNarrow = beat.widthPeriods * PERIOD_MILLIS < NARROW_MILLIS;
  if (millis < UNDER_WAY_MILLIS && isNarrow && fromIntrinsic <= SAME_SHAPE_DISTANCE) return true;
  if (fromPaced <= SAME_SHAPE_DISTANCE || support === 0) {
    pacedMillis = support === 0 ? millis : pacedMillis + (millis - pacedMillis) / 4;
    if (support === 0) pacedShape = beat.shape;
    support = min(support + 1, MAX_SUPPORT);
    return false;
  }
  const isFused =
    support >= TRUSTED && millis < pacedMillis - EARLY_MILLIS && fromIntrinsic < fromPaced;
  if (!isFused) support--;
  return isFused;
}
