// Measures a pulse on the 8 kHz samples of one lead.
//
//             crest ┌──..__ shoulder          The samples round an edge are copied to a window, and
//                   │      │                  the level and slope before the edge are taken out.
//     ───────── foot┘      │  __..──────      What is left must rise, come back as steeply within
//                      end └─'  recharge      about 3 ms, and stand clear of its surroundings.
//
// Heights stay below 2^28 for 24-bit samples.

import { FAST_COUNTS_PER_MV, FAST_FRAME_MICROS } from "../contract/signal";
import { Ints } from "../dsp/arrays";
import { clamp, squareRoot } from "../dsp/math";
import { fastSample } from "../input";

/** The window holds this many frames before the one at which the edge was seen, and from it on. */
const FRAMES_BEFORE = 24;
export const FRAMES_AFTER = 40;
const WINDOW_FRAMES = FRAMES_BEFORE + FRAMES_AFTER;
/** The converter's sinc³ response spreads an edge over three frames. */
export const EDGE_FRAMES = 3;
/** The level and slope before an edge come from three spans this long. */
const SPAN_FRAMES = 4;
const LEAD_IN_FRAMES = 3 * SPAN_FRAMES;
/** The slowest edge, that of a pulse recorded at 500 Hz, takes this long from its middle. */
const HALF_EDGE_FRAMES = 12;
/** Pulses last 2 ms at most, but a slow recording smears them. */
const MAX_WIDTH_MICROS = 3250;
const MAX_WIDTH_FRAMES = MAX_WIDTH_MICROS / FAST_FRAME_MICROS;
/** The converter leaves at least 0.77 mV of 2 mV for 0.1 ms. */
const MIN_HEIGHT = FAST_COUNTS_PER_MV / 2;
/** Muscle can make a smooth spike, but not one this tall. */
const MIN_SMOOTH_HEIGHT = (FAST_COUNTS_PER_MV * 3) / 2;
/** Ringing is under a quarter of the pulse that it precedes; a recharge, up to twice its pulse. */
const DWARFING_RATIO = 3;
/** The width at half height that the converter gives to a pulse of no width at all. */
const BLUR_MICROS = 165;
/** Below this width the blur has cut the pulse's height, which is then taken from its area. */
const NARROW_MICROS = 320;
const MIN_WIDTH_MICROS = 90;

const heights = Ints.at(memory.data(WINDOW_FRAMES * 4, 4));

// The last pulse measured. Its frames and times count from the frame at which the edge was seen.
export let startMicros = 0;
export let widthMicros = 0;
/** Its height in the samples, and the height that it had before the converter, in fast counts. */
export let peak = 0;
export let amplitude = 0;
/** In fast counts times frames. */
export let area = 0;
export let footFrame = 0;
export let crestFrame = 0;
/** Where to look for the next edge, whether or not this one began a pulse. */
export let nextFrame = 0;

// Places in the window.
let foot = 0;
let crest = 0;
let end = 0;
let steepestRise = 0;

function rise(at: i32): i32 {
  return heights.get(at) - heights.get(at - 1);
}

/** Follows an edge from `from` towards `limit`, while each frame moves by more than `least`. */
function follow(from: i32, limit: i32, sign: i32, least: i32): i32 {
  let at = from;
  while (at < limit && sign * rise(at + 1) > least) at++;
  while (at > limit && sign * rise(at) > least) at--;
  return at;
}

function findLeadingEdge(): void {
  let steepest = FRAMES_BEFORE - EDGE_FRAMES + 1;
  for (let at = steepest + 1; at <= FRAMES_BEFORE + 1; at++) {
    if (rise(at) > rise(steepest)) steepest = at;
  }
  steepestRise = rise(steepest);
  foot = follow(steepest, LEAD_IN_FRAMES, 1, steepestRise >> 3);
  crest = follow(steepest, steepest + HALF_EDGE_FRAMES, 1, steepestRise >> 3);
}

function median(a: i32, b: i32, c: i32): i32 {
  return clamp(a, min(b, c), max(b, c));
}

/** Both estimates ignore one odd span, which may hold a ventilation pulse or ringing. */
function removeBaseline(): void {
  const near = heights.get(foot);
  const middle = heights.get(foot - SPAN_FRAMES);
  const far = heights.get(foot - 2 * SPAN_FRAMES);
  const farthest = heights.get(foot - LEAD_IN_FRAMES);
  // The least of the three slopes if they agree in sign, and otherwise none.
  const change = median(0, near - middle, median(0, middle - far, far - farthest));
  const slope = change / SPAN_FRAMES;
  let baseline = median(near, middle + change, far + 2 * change) - foot * slope;
  for (let at = 0; at < WINDOW_FRAMES; at++) {
    heights.set(at, heights.get(at) - baseline);
    baseline += slope;
  }
}

/** When the height first passes `level` after `from`, on its way to `to`. */
function crossingMicros(from: i32, to: i32, level: i32): i32 {
  const isBelow = heights.get(from) < level;
  let at = from + 1;
  while (at < to && heights.get(at) < level === isBelow) at++;
  const perMicro = max(abs(rise(at)) / FAST_FRAME_MICROS, 1);
  const late = min(abs(heights.get(at) - level) / perMicro, FAST_FRAME_MICROS);
  return (at - FRAMES_BEFORE) * FAST_FRAME_MICROS - late;
}

/** Returns when the trailing edge is halfway down, or sets `end` to 0 if there is none. */
function findTrailingEdge(): i32 {
  const last = min(crest + MAX_WIDTH_FRAMES, WINDOW_FRAMES - 2);
  let steepest = crest + 1;
  for (let at = crest + 2; at <= last && heights.get(at - 2) > peak >> 4; at++) {
    if (rise(at) < rise(steepest)) steepest = at;
  }
  const steepestFall = -rise(steepest);
  const shoulder = follow(steepest, crest, -1, steepestFall >> 2);
  end = follow(
    steepest,
    min(steepest + HALF_EDGE_FRAMES, WINDOW_FRAMES - 1),
    -1,
    steepestFall >> 3,
  );
  const after = heights.get(end);
  const drop = heights.get(shoulder) - after;
  const micros = crossingMicros(shoulder, end, after + (drop >> 1));
  // An electrode's pop or a discharge jumps as a pulse does, but stays, or only decays.
  const isAsSteep = 20 * (<i64>steepestFall * peak) >= 9 * (<i64>steepestRise * drop);
  if (3 * after > peak || 6 * drop < peak || !isAsSteep) end = 0;
  return micros;
}

/** In a burst of noise, many frames on either side move by a fair share of the peak. */
function isAmidNoise(): bool {
  const last = min(end + LEAD_IN_FRAMES + SPAN_FRAMES, WINDOW_FRAMES - 1);
  let excess = 0;
  for (let at = foot - LEAD_IN_FRAMES + 2; at <= last; at++) {
    if (at === foot + 1) at = min(end + 2, last);
    excess += abs(heights.get(at) - heights.get(at - 2)) > peak >> 2 ? 3 : -2;
  }
  return excess > 0;
}

/** Whether the last pulse measured rose out of something about as tall as itself. */
export function followsRinging(): bool {
  for (let at = foot - LEAD_IN_FRAMES; at <= foot; at++) {
    if (abs(heights.get(at)) > peak >> 1) return true;
  }
  return false;
}

/**
 * Whether the last pulse measured has no width at all, as a spark has. At any phase the converter
 * spreads an impulse with a variance of a quarter of a frame squared, and 0.1 ms adds 0.053 to that.
 * `noise` is the lead's usual response; the answer is no if that or a recharge could hide so much.
 */
export function isImpulse(noise: i32): bool {
  const first = heights.get(crest + 1) > heights.get(crest - 1) ? crest - 1 : crest - 2;
  const doubt = 2 * noise + 4 * abs(heights.get(first + 4));
  if (widthMicros > 2 * MIN_WIDTH_MICROS || doubt > area / 20) return false;
  let sum: i64 = 0;
  let moment: i64 = 0;
  let square: i64 = 0;
  for (let at = 0; at < 4; at++) {
    const height = heights.get(first + at) >> 2;
    sum += height;
    moment += height * at;
    square += height * at * at;
  }
  const thousandths = 1000 * (square * sum - moment * moment);
  return thousandths > 235 * sum * sum && thousandths < 268 * sum * sum;
}

/** Undoes the converter's blur, which adds to the width as squares do and keeps the area. */
function setSize(riseMicros: i32, blurredMicros: i32): void {
  area = 0;
  for (let at = foot; at <= end; at++) area += clamp(heights.get(at), 0, 1 << 24);
  widthMicros = blurredMicros;
  amplitude = peak;
  if (blurredMicros < NARROW_MICROS) {
    const squared = blurredMicros * blurredMicros - BLUR_MICROS * BLUR_MICROS;
    widthMicros = max(squareRoot(squared), MIN_WIDTH_MICROS);
    amplitude = max(peak, (area / widthMicros) * FAST_FRAME_MICROS);
  }
  startMicros = riseMicros + ((blurredMicros - widthMicros) >> 1);
}

/** Returns whether the edge seen at `frame`, going the way of `sign`, begins a pulse. */
export function measure(frame: i32, lead: i32, sign: i32): bool {
  for (let at = 0; at < WINDOW_FRAMES; at++) {
    heights.set(at, sign * fastSample(frame - FRAMES_BEFORE + at, lead));
  }
  findLeadingEdge();
  removeBaseline();
  peak = heights.get(crest);
  footFrame = foot - FRAMES_BEFORE;
  crestFrame = crest - FRAMES_BEFORE;
  nextFrame = max(crestFrame + 2, 1);
  if (peak < (5 * steepestRise < peak ? MIN_SMOOTH_HEIGHT : MIN_HEIGHT)) return false;
  for (let at = crest + 1; at < crest + MAX_WIDTH_FRAMES; at++) {
    if (abs(heights.get(at)) <= DWARFING_RATIO * peak) continue;
    nextFrame = max(at - FRAMES_BEFORE, 1);
    return false;
  }
  const riseMicros = crossingMicros(foot, crest, peak >> 1);
  const blurredMicros = findTrailingEdge() - riseMicros;
  if (end === 0 || blurredMicros > MAX_WIDTH_MICROS || isAmidNoise()) return false;
  // A recharge follows a narrow pulse gently. A full swing is another's edge, or a biphasic blip.
  if (blurredMicros < NARROW_MICROS && -3 * heights.get(end) > 2 * peak) return false;
  setSize(riseMicros, blurredMicros);
  nextFrame = max(end - FRAMES_BEFORE + 2, 1);
  return true;
}
