// The patient's own rhythm, against which a beat is early or on time. Intervals are logarithms in
// fine steps: 256 is a factor of two, and 40 about a tenth.

import { BeatLabel } from "../contract/beats";
import { clamp, LONG_AGO } from "../dsp/math";
import { FINE_OCTAVE, fineOctaves } from "../dsp/octaves";
import { blindTo } from "./contact";
import * as noise from "./noise";

/** A supraventricular beat comes a sixth early, and the change from the last interval is sudden. */
const MIN_EARLINESS = 60;
const MIN_SHORTENING = 63;
/** Sinus rhythm is less irregular than this. Beyond it, a beat with no P waves to go by must be far earlier. */
const SINUS_IRREGULARITY = 13;
const FIBRILLATION_WEIGHT = 15;
/** The irregularity, with its fraction bits, at which timing says nothing at all. */
const CHAOS = 328;
/** A run goes on while it is a little early and keeps its pace, for so many beats. */
const RUN_EARLINESS = 24;
const RUN_WOBBLE = 40;
const RUN_IRREGULARITY = 18;
const MAX_RUN_BEATS = 128;
const SINUS_RUN_BEATS = 4;
/** One interval counts for no more than this, in the irregularity and in the usual interval. */
const MAX_WOBBLE = 28;
const MAX_PULL = 160;
/** The means follow about this many intervals. Ectopic beats move the usual one slowly. */
const IRREGULARITY_BEATS = 24;
const USUAL_BEATS = 8;
const ECTOPIC_BEATS = 40;
/**
 * Pauses of 2.2 intervals are more than a dropped beat. If they recur within a few beats, they are
 * the sinus node's own slow rhythm, and the beats between them are atrial runs.
 */
const LONG_PAUSE = 292;
const RECURRING_BEATS = 8;
/** Nothing is called early until this many intervals are known. */
const MIN_INTERVALS = 3;
/** The means have this many fraction bits. */
const MEAN_BITS = 4;

/** The interval that ends at the beat in hand, and how much shorter than usual it is. */
let interval = 0;
export let earliness = 0;
/** How much longer than usual the interval after it is. */
export let lateness = 0;

let lastPeriod = 0;
let lastLabel = BeatLabel.Normal;
let usual = 0;
let irregularity = 0;
let intervals = 0;
/** The last two intervals that had no ventricular beat at either end. */
let previous = 0;
let beforePrevious = 0;
/** What the interval in hand is a change from. */
let preceding = 0;
let runBeats = 0;
let beatsSincePause = 0;

export function reset(): void {
  lastPeriod = LONG_AGO;
  lastLabel = BeatLabel.Normal;
  usual = 0;
  irregularity = 0;
  intervals = 0;
  previous = 0;
  beforePrevious = 0;
  preceding = 0;
  runBeats = 0;
  beatsSincePause = RECURRING_BEATS;
}

/** Takes a beat in hand. `next` is the beat expected after it, or `LONG_AGO`. */
export function measure(period: i32, next: i32): void {
  const following = next === LONG_AGO ? 0 : fineOctaves(next - period);
  const isBroken = lastPeriod < blindTo && blindTo < period;
  interval = lastPeriod === LONG_AGO || isBroken ? 0 : fineOctaves(period - lastPeriod);
  if (usual === 0 && interval > 0)
    usual = (following > 0 ? (interval + following) >> 1 : interval) << MEAN_BITS;
  earliness = interval > 0 ? (usual >> MEAN_BITS) - interval : 0;
  lateness = interval > 0 && following > 0 ? following - (usual >> MEAN_BITS) : 0;
  lastPeriod = period;
}

/**
 * Whether a beat that is not ventricular is early enough to be ectopic. `hasPWaves` says that the
 * normal beats have one, and `hasSinusP` that this beat has it too.
 */
export function isSupraventricular(hasPWaves: bool, hasSinusP: bool): bool {
  if (intervals < MIN_INTERVALS || runBeats >= MAX_RUN_BEATS || isVentricular(lastLabel))
    return false;
  const wobble = irregularity >> MEAN_BITS;
  const excess = hasPWaves ? 0 : max(irregularity - (SINUS_IRREGULARITY << MEAN_BITS), 0);
  const isEarly =
    earliness > MIN_EARLINESS + wobble + ((excess * FIBRILLATION_WEIGHT) >> MEAN_BITS);
  // After a dropped beat, the sinus node's own interval looks early.
  if (hasSinusP && preceding - (usual >> MEAN_BITS) > MIN_EARLINESS) return false;
  if (runBeats === 0) return isEarly && preceding - interval > MIN_SHORTENING;
  // Beats that keep their P wave are the sinus node at a new rate, as when a block lifts.
  if (hasSinusP) return isEarly && runBeats < SINUS_RUN_BEATS;
  const isSteady = abs(interval - preceding) < RUN_WOBBLE && wobble < RUN_IRREGULARITY;
  return isEarly || (isSteady && earliness > RUN_EARLINESS);
}

/** From `FINE_OCTAVE` for a steady rhythm down to 0 for fibrillation. */
export function regularity(): i32 {
  return clamp(CHAOS - irregularity, 0, FINE_OCTAVE);
}

function isVentricular(label: BeatLabel): bool {
  return label === BeatLabel.Ventricular || label === BeatLabel.Fusion;
}

/** Learns from the beat in hand, now that it has its label. A tachycardia is never the usual rate. */
export function learn(label: BeatLabel, isInTachycardia: bool): void {
  const isConducted = !isVentricular(label) && !isVentricular(lastLabel);
  lastLabel = label;
  runBeats = label === BeatLabel.Supraventricular ? runBeats + 1 : 0;
  // Intervals in noise may be of missed and false beats.
  if (interval === 0 || (noise.isLoud() && intervals >= MIN_INTERVALS)) return;
  let memory = ECTOPIC_BEATS;
  if (isConducted) {
    intervals = min(intervals + 1, IRREGULARITY_BEATS);
    if (runBeats === 0) memory = min(intervals + 1, USUAL_BEATS);
    // Comparing with two intervals keeps bigeminy from passing for fibrillation.
    const wobble = min(min(abs(interval - previous), abs(interval - beforePrevious)), MAX_WOBBLE);
    if (intervals > 1) irregularity += ((wobble << MEAN_BITS) - irregularity) / intervals;
    beforePrevious = previous;
    previous = interval;
  }
  if (isConducted || !isInTachycardia)
    usual += (clamp(-earliness, -MAX_PULL, MAX_PULL) << MEAN_BITS) / memory;
  if (isConducted && earliness < -LONG_PAUSE) {
    if (beatsSincePause < RECURRING_BEATS) usual += MAX_PULL << (MEAN_BITS - 1);
    beatsSincePause = 0;
  }
  beatsSincePause = min(beatsSincePause + 1, RECURRING_BEATS);
  preceding = isConducted ? interval : usual >> MEAN_BITS;
}
