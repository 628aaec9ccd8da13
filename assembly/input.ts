// Pairs the two converters' frames into periods: one slow frame and the 32 fast frames that begin
// with it. Each converter has a ring that the board writes into directly, so nothing is copied.

import { Status } from "./contract/abi";
import { FAST_FRAMES_PER_PERIOD, MAX_LEADS, MISSING, SLOW_MAX } from "./contract/signal";
import { Ints, Shorts } from "./dsp/arrays";
import { clamp } from "./dsp/math";
import { SLOW_SOURCE, SLOW_SOURCE_BYTES } from "./dsp/shared";
import { hasFastPath, hasOneConverter, leads } from "./settings";

const SLOW_FRAMES = 64;
const FAST_FRAMES = 256;
/** The two periods before the present one stay in the ring, for measuring pulses. */
const FAST_HISTORY_FRAMES = 2 * FAST_FRAMES_PER_PERIOD;

if (SLOW_FRAMES * MAX_LEADS * 2 > SLOW_SOURCE_BYTES) ERROR("The slow ring does not fit");
const slow = changetype<Shorts>(SLOW_SOURCE);
const fast = changetype<Ints>(memory.data(FAST_FRAMES * MAX_LEADS * 4, 4));

/** What stands for a frame when there is none. */
export const NO_FRAME = changetype<Shorts>(
  memory.data<i16>([<i16>MISSING, <i16>MISSING, <i16>MISSING]),
);

// Where the present period lies in each ring, and how many frames wait from there on.
let slowStart = 0;
let slowWaiting = 0;
let fastStart = 0;
let fastWaiting = 0;

export function reset(): void {
  slowStart = 0;
  slowWaiting = 0;
  fastStart = 0;
  fastWaiting = 0;
}

function slowEnd(): i32 {
  return (slowStart + slowWaiting) & (SLOW_FRAMES - 1);
}

function fastEnd(): i32 {
  return (fastStart + fastWaiting) & (FAST_FRAMES - 1);
}

export function slowAddress(): usize {
  return changetype<usize>(slow.from(slowEnd() * leads));
}

export function fastAddress(): usize {
  return changetype<usize>(fast.from(fastEnd() * leads));
}

export function slowRoom(): i32 {
  if (hasOneConverter) return 0;
  return min(SLOW_FRAMES - slowWaiting, SLOW_FRAMES - slowEnd());
}

export function fastRoom(): i32 {
  if (!hasFastPath) return 0;
  return min(FAST_FRAMES - FAST_HISTORY_FRAMES - fastWaiting, FAST_FRAMES - fastEnd());
}

export function commitSlow(frames: i32): Status {
  if (frames < 0) return Status.OutOfRange;
  if (frames > slowRoom()) return Status.InputFull;
  slowWaiting += frames;
  return Status.Ok;
}

export function commitFast(frames: i32): Status {
  if (frames < 0) return Status.OutOfRange;
  if (frames > fastRoom()) return Status.InputFull;
  fastWaiting += frames;
  return Status.Ok;
}

function saturate(sample: i32): i32 {
  return sample === MISSING ? MISSING : clamp(sample, -SLOW_MAX, SLOW_MAX);
}

/** Writes one frame where a block would go, if there is room for it. */
export function stageSlow(first: i32, second: i32, third: i32): void {
  if (slowRoom() === 0) return;
  const frame = Shorts.at(slowAddress());
  frame.set(0, saturate(first));
  if (leads > 1) frame.set(1, saturate(second));
  if (leads > 2) frame.set(2, saturate(third));
}

export function stageFast(first: i32, second: i32, third: i32): void {
  if (fastRoom() === 0) return;
  const frame = Ints.at(fastAddress());
  frame.set(0, first);
  if (leads > 1) frame.set(1, second);
  if (leads > 2) frame.set(2, third);
}

/** Takes the whole periods out of those that wait, and returns how many. Each must be finished. */
export function takePeriods(): i32 {
  const fastPeriods = <u32>fastWaiting / FAST_FRAMES_PER_PERIOD;
  const count = hasOneConverter
    ? fastPeriods
    : hasFastPath
      ? min<i32>(slowWaiting, fastPeriods)
      : slowWaiting;
  if (!hasOneConverter) slowWaiting -= count;
  if (hasFastPath) fastWaiting -= count * FAST_FRAMES_PER_PERIOD;
  return count;
}

/** The present period's slow frame: a sample a lead. */
export function slowFrame(): Shorts {
  return slow.from(slowStart * leads);
}

/** How many slow frames lie side by side from the present one on. */
export function slowFramesInRow(): i32 {
  return SLOW_FRAMES - slowStart;
}

/** The present period's 32 fast frames, interleaved. */
export function fastFrames(): Ints {
  return fast.from(fastStart * leads);
}

/** One fast sample, counted from the present period's start: `frame` is −64 to 31. */
export function fastSample(frame: i32, lead: i32): i32 {
  return fast.get(((fastStart + frame) & (FAST_FRAMES - 1)) * leads + lead);
}

export function finishPeriods(count: i32): void {
  slowStart = (slowStart + count) & (SLOW_FRAMES - 1);
  fastStart = (fastStart + count * FAST_FRAMES_PER_PERIOD) & (FAST_FRAMES - 1);
}

/** Drops the frames that have no partner, and returns how many periods they had begun. */
export function dropUnpaired(): i32 {
  const begun = max(
    slowWaiting,
    (fastWaiting + FAST_FRAMES_PER_PERIOD - 1) / FAST_FRAMES_PER_PERIOD,
  );
  slowWaiting = 0;
  fastWaiting = 0;
  return begun;
}
