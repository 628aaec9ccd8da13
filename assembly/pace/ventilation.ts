// Tells pacing pulses from those with which a pacemaker measures minute ventilation.
//
// A ventilation pulse lasts tens of microseconds, and the converter keeps only its area, which can
// be that of a small pacing pulse. What gives it away is its company: a train of like *blips*,
// about 20 a second. Times are in fast frames, and only their differences matter, so they may wrap.

import {
  FAST_COUNTS_PER_MV,
  FAST_FRAME_MICROS,
  FAST_FRAMES_PER_PERIOD,
  FAST_RATE_HZ,
} from "../contract/signal";
import * as pulses from "./pulse";

/** The least area of a pacing pulse, 130 mV µs: two thirds of that of 2 mV for 0.1 ms. */
export const MIN_AREA = (FAST_COUNTS_PER_MV * 130) / FAST_FRAME_MICROS;
/** Noise hides some blips of a train that faint and swells others, so after one it takes more. */
const WARY_AREA = (MIN_AREA * 7) / 6;
const WARY_PERIODS = 500;
const FRAMES_PER_MILLI = FAST_RATE_HZ / 1000;
/** Trains run at 8 to 50 Hz. */
const MIN_INTERVAL_FRAMES = 19 * FRAMES_PER_MILLI;
const MAX_INTERVAL_FRAMES = 130 * FRAMES_PER_MILLI;
/** A train outlives the blips that pacing pulses hide. */
const MAX_SILENCE_FRAMES = 400 * FRAMES_PER_MILLI;
/** Three evenly spaced blips make a train; an atrial and two ventricular pulses are not even. */
const TRAIN_BLIPS = 3;
const ON_TIME_FRAMES = 3;
/** A blip on time adds one to the punctuality, and one out of step takes `REGULAR` from it. */
const REGULAR = 4;
const MAX_PUNCTUALITY = 4 * REGULAR;

let waryUntil = 0;
let blips = 0;
let lastFrame = 0;
let intervalFrames = 0;
let punctuality = 0;
/** The last blip's signed area, and the largest of late. */
let lastArea = 0;
let largestArea = 0;

export function reset(): void {
  blips = 0;
  lastFrame = 0;
  waryUntil = 0;
}

function keep(frame: i32, area: i32): void {
  lastFrame = frame;
  lastArea = area;
  largestArea = max(abs(area), largestArea - (largestArea >> 7));
}

/** Returns whether this blip completes a train. */
function gather(sinceFrames: i32, size: i32): bool {
  const isLike = 2 * size >= largestArea;
  if (
    blips === 0 ||
    !isLike ||
    sinceFrames < MIN_INTERVAL_FRAMES ||
    sinceFrames > MAX_INTERVAL_FRAMES
  ) {
    blips = 1;
    largestArea = 0;
  } else {
    blips = blips > 1 && 10 * abs(sinceFrames - intervalFrames) < intervalFrames ? TRAIN_BLIPS : 2;
    intervalFrames = sinceFrames;
  }
  punctuality = 0;
  return blips === TRAIN_BLIPS;
}

/** Returns whether the blip at `frame` belongs to the train. */
function join(frame: i32, area: i32): bool {
  if (3 * abs(area) > 4 * largestArea + MIN_AREA / 2) return false;
  const sinceFrames = frame - lastFrame;
  const steps = max((sinceFrames + (intervalFrames >> 1)) / intervalFrames, 1);
  const lateFrames = sinceFrames - steps * intervalFrames;
  if (abs(lateFrames) < ON_TIME_FRAMES + steps) {
    punctuality = min(punctuality + 1, MAX_PUNCTUALITY);
    if (steps === 1) intervalFrames = max(intervalFrames + lateFrames / 3, MIN_INTERVAL_FRAMES);
    // Only half way, in case this is a pacing pulse that came just beside a blip.
    keep(frame - lateFrames / 2, area);
    return true;
  }
  if (punctuality >= REGULAR) {
    // A regular train keeps its step, and only a close likeness makes this one of them.
    punctuality -= REGULAR;
    return 16 * abs(area - lastArea) <= abs(lastArea);
  }
  if (steps === 1) intervalFrames = max(sinceFrames, MIN_INTERVAL_FRAMES);
  keep(frame, area);
  return true;
}

/** Whether the blip at `frame` is no pacing pulse. A new train's first blips are withdrawn. */
export function claims(now: i32, frame: i32, area: i32): bool {
  const isFaint = abs(area) < (now < waryUntil ? WARY_AREA : MIN_AREA);
  if (abs(area) < MIN_AREA) waryUntil = now + WARY_PERIODS;
  const sinceFrames = frame - lastFrame;
  if (<u32>sinceFrames > <u32>MAX_SILENCE_FRAMES) blips = 0;
  if (blips === TRAIN_BLIPS) return join(frame, area) || isFaint;
  if (blips > 0 && sinceFrames < MAX_INTERVAL_FRAMES && abs(area) > 2 * largestArea) return isFaint;
  const isTrain = gather(sinceFrames, abs(area));
  keep(frame, area);
  for (let back = 1; isTrain && back < TRAIN_BLIPS; back++)
    pulses.withdraw(now, (back * intervalFrames) / FAST_FRAMES_PER_PERIOD, 2 * abs(area));
  return isTrain || isFaint;
}
