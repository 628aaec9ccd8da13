// Opens and closes the `ventricular-fibrillation` event. Each second's evidence goes into a running
// sum (Page's test), so that no one window decides, and a doubtful rhythm only takes longer.
//
// The event begins where the beats that were given out end, which is a few seconds after the true
// onset. The detector goes on behind it, and so knows the patient's own beats when they return.

import { Beat } from "../beat/beat";
import { shapeDistance } from "../beat/shape";
import * as capture from "../capture/capture";
import { Episode } from "../card/events";
import { BeatLabel, MAX_DECISION_PERIODS, SAME_SHAPE_DISTANCE } from "../contract/beats";
import { EventType } from "../contract/events";
import { MODEL_UNIT } from "../contract/models";
import { LONG_AGO } from "../dsp/math";
import { fibrillationEvidence } from "./evidence";

/** A window is weighed every 1.024 s. */
export const HOP_PERIODS = 256;
/** It opens on three windows at the soonest. Missing it is worse than a false alarm, by a nat. */
const OPEN_BIAS = MODEL_UNIT;
const MAX_GAIN = 3 * MODEL_UNIT;
const OPENING_SUM = 8 * MODEL_UNIT;
/** Fibrillation seldom stops by itself: it takes two plain windows to close it, or many doubtful ones. */
const STAY_BIAS = 2 * MODEL_UNIT;
const MAX_SUM = 8 * MODEL_UNIT;
/** Beats of one shape count as a rhythm up to 215 a minute, and three say as much as more. */
const MIN_STEADY_PERIODS = 70;
const MAX_STEADY_BEATS = 3;
/** So many of any label in a window, with hardly another, are a tachycardia however like a sine. */
const TACHYCARDIA_BEATS = 4;
const MAX_STRAY_BEATS = 1;

/** Its `lastSeen` is the end of the last one. */
const episode = changetype<Episode>(memory.data(offsetof<Episode>(), 4));
let sum = 0;
let lastBeat = 0;
let lastTemplate = 0;
let lastShape = 0;
/** Beats like the one before, the conducted of those, and the rest: a byte for each hop's count. */
let alikeBeats = 0;
let steadyBeats = 0;
let strayBeats = 0;

export function reset(): void {
  episode.reset(EventType.VentricularFibrillation, 0);
  episode.start = LONG_AGO;
  episode.lastSeen = LONG_AGO;
  sum = 0;
  lastBeat = LONG_AGO;
  lastTemplate = -1;
  steadyBeats = 0;
  alikeBeats = 0;
  strayBeats = 0;
}

export function isOpen(): bool {
  return episode.isOpen;
}

/** Where the latest event opened, or closed if it has. */
export function edge(): i32 {
  return episode.isOpen ? episode.start : episode.lastSeen;
}

/** Whether `period` lies in the latest event. */
export function covers(period: i32): bool {
  return period >= episode.start && (episode.isOpen || period < episode.lastSeen);
}

/** Takes every beat of the detector, during an event too. */
export function onBeat(beat: Beat): void {
  const template = beat.template;
  // A detector that keeps no templates still gives shapes.
  const isAlike =
    template === lastTemplate &&
    (template > 0 || shapeDistance(beat.shape, lastShape) <= SAME_SHAPE_DISTANCE);
  if (isAlike && beat.period - lastBeat >= MIN_STEADY_PERIODS) {
    alikeBeats++;
    if (beat.label <= BeatLabel.Supraventricular) steadyBeats++;
  } else strayBeats++;
  lastBeat = beat.period;
  lastTemplate = template;
  lastShape = beat.shape;
}

function inWindow(counts: i32): i32 {
  return (counts & 255) + ((counts >> 8) & 255);
}

function close(end: i32): void {
  episode.lastSeen = max(end, episode.start);
  episode.close(episode.lastSeen);
  sum = 0;
}

/**
 * Weighs the window that ends at `now`. Every beat before `settled` has been given out. Returns
 * whether the event has opened or closed.
 */
export function weighWindow(now: i32, settled: i32): bool {
  const evidence = fibrillationEvidence(now, min(inWindow(steadyBeats), MAX_STEADY_BEATS));
  const isTachycardia =
    inWindow(alikeBeats) >= TACHYCARDIA_BEATS && inWindow(strayBeats) <= MAX_STRAY_BEATS;
  const maxGain = isTachycardia ? -MAX_GAIN : MAX_GAIN;
  steadyBeats <<= 8;
  alikeBeats <<= 8;
  strayBeats <<= 8;
  const wasOpen = episode.isOpen;
  const gain = wasOpen ? evidence + STAY_BIAS : min(evidence + OPEN_BIAS, maxGain);
  sum = min(max(sum + gain, 0), MAX_SUM);
  if (wasOpen ? sum > 0 : sum < OPENING_SUM) return false;
  const period = max(max(settled, lastBeat + 1), edge());
  if (wasOpen) close(period);
  else episode.open(period, capture.demand(min(period, now - MAX_DECISION_PERIODS)));
  return true;
}

/** The input has stopped at `end`. Returns whether that closed the event. */
export function interrupt(end: i32): bool {
  sum = 0;
  if (!episode.isOpen) return false;
  close(end);
  return true;
}
