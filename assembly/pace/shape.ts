// Measures a pulse on the 8 kHz samples of one lead.
//
//             crest ┌──..__ shoulder          The samples round an edge are copied to a window, and
//                   │      │                  the level and slope before the edge are taken out.
//     ───────── foot┘      │  __..──────      What is left must rise, come back as steeply within
//                      end └─'  recharge      2.75 ms, and stand clear of its surroundings.
//
// Heights stay below 2^28 for 24-bit samples.

import { FAST_COUNTS_PER_MV, FAST_FRAME_MICROS } from "../contract/signal";
import { Ints } from "../dsp/arrays";
import { clamp, squareRoot } from "../dsp/math";
import { fastSample } from "../input";
import * as channel from "./channel";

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
const MAX_WIDTH_MICROS = 2750;
const MAX_WIDTH_FRAMES = MAX_WIDTH_MICROS / FAST_FRAME_MICROS;
/** Even ventilation pulses lower than this, 0.35 mV, are not worth following. */
const MIN_HEIGHT = (FAST_COUNTS_PER_MV * 35) / 100;
/** Muscle can make a smooth spike, but not one this tall, or this far above its own noise. */
const MIN_SMOOTH_HEIGHT = FAST_COUNTS_PER_MV;
const SMOOTH_MARGIN = 20;
/** Ringing is under a quarter of the pulse that it precedes; a recharge, up to twice its pulse. */
export const DWARFING_RATIO = 3;
/** The variance in µs² that the converter gives an impulse, at any phase. 0.1 ms adds 833 to it. */
const IMPULSE_SPREAD = (FAST_FRAME_MICROS * FAST_FRAME_MICROS) / 4;
const IMPULSE_TOLERANCE = 280;
/** Below this width the blur has cut the pulse's height, which is then taken from its area. */
const NARROW_MICROS = 320;
const MIN_WIDTH_MICROS = 100;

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
/** Pulse or not, it accounts for edges up to this size for this many frames. */
export let passedEdge = 0;
export let passedFrames = 0;

// Places in the window.
let foot = 0;
let crest = 0;
let end = 0;
let steepestRise = 0;
let spread = 0;
/** The lead's usual response. */
let noise = 0;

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

/** An edge ends where a frame moves by an eighth of its steepest, or by no more than noise does. */
function edgeFloor(steepest: i32): i32 {
  return max(steepest >> 3, min(noise >> 2, steepest >> 2));
}

function findLeadingEdge(): void {
  let steepest = FRAMES_BEFORE - EDGE_FRAMES + 1;
  for (let at = steepest + 1; at <= FRAMES_BEFORE + 1; at++) {
    if (rise(at) > rise(steepest)) steepest = at;
  }
  steepestRise = rise(steepest);
  foot = follow(steepest, LEAD_IN_FRAMES, 1, edgeFloor(steepestRise));
  crest = follow(steepest, steepest + HALF_EDGE_FRAMES, 1, edgeFloor(steepestRise));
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

/** Whether something far taller follows. If so, its precursors are passed over. */
function isDwarfed(): bool {
  let tallest = DWARFING_RATIO * peak;
  for (let at = crest + 1; at < WINDOW_FRAMES; at++) {
    if (abs(heights.get(at)) <= tallest) continue;
    if (at > crest + MAX_WIDTH_FRAMES && tallest === DWARFING_RATIO * peak) break;
    tallest = abs(heights.get(at));
    passedFrames = at - FRAMES_BEFORE;
    passedEdge = tallest >> 2;
  }
  return tallest > DWARFING_RATIO * peak;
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
  const shoulder = follow(steepest, crest, -1, steepestFall / 3);
  end = follow(
    steepest,
    min(steepest + HALF_EDGE_FRAMES, WINDOW_FRAMES - 2),
    -1,
    edgeFloor(steepestFall),
  );
  const top = heights.get(shoulder);
  const after = heights.get(end);
  const drop = top - after;
  const micros = crossingMicros(shoulder, end, (top + max(after, -top >> 1)) >> 1);
  // An electrode's pop or a discharge jumps as a pulse does, but stays, or decays from its crest.
  const isBack =
    3 * after <= peak || (3 * after <= 2 * peak && 3 * (top - heights.get(end + 1)) >= peak);
  const isEdge =
    steepest > crest + EDGE_FRAMES ||
    20 * (<i64>steepestFall * peak) >= 9 * (<i64>steepestRise * drop);
  if (!isBack || !isEdge || 6 * steepestFall < steepestRise) end = 0;
  return micros;
}

/**
 * In a burst of noise, over a third of the frames round about move by a quarter of the peak. Noise
 * makes faint peaks often, so a quarter of the frames will do for one of those.
 */
function isAmidNoise(): bool {
  const weight = peak < MIN_SMOOTH_HEIGHT ? 3 : 2;
  const last = min(end + LEAD_IN_FRAMES + SPAN_FRAMES, WINDOW_FRAMES - 1);
  let excess = 0;
  for (let at = foot - LEAD_IN_FRAMES + 2; at <= last; at++) {
    if (at === foot + 1) at = min(end + 2, last);
    excess += abs(heights.get(at) - heights.get(at - 2)) > peak >> 2 ? weight : -1;
  }
  return excess > 0;
}

/** The largest height before the last pulse measured. */
export function precursor(): i32 {
  let largest = 0;
  for (let at = foot - LEAD_IN_FRAMES; at < foot; at++)
    largest = max(largest, abs(heights.get(at)));
  return largest;
}

/** Whether its leading edge took over 0.6 ms, as in a recording at 1 kHz or less. */
export function isSmooth(): bool {
  return 5 * steepestRise < peak;
}

/** Whether the last pulse measured surely has no width at all, as a spark has. */
export function isImpulse(): bool {
  const doubt = 2 * noise + 4 * abs(heights.get(end + 1));
  return abs(spread - IMPULSE_SPREAD) < IMPULSE_TOLERANCE && doubt < area / 20;
}

/** The converter's blur keeps a pulse's area and middle, and adds a constant to its variance. */
function setSize(riseMicros: i32, blurredMicros: i32): void {
  let moment: i64 = 0;
  let square: i64 = 0;
  area = 0;
  // If it does not come all the way back, the rest is the ECG's doing.
  const drift = max(min(heights.get(end), heights.get(end + 1)), 0) / (end - foot);
  for (let at = foot; at <= end; at++) {
    const height = clamp(heights.get(at) - drift * (at - foot), 0, 1 << 24);
    area += height;
    moment += <i64>height * (at - crest);
    square += <i64>height * ((at - crest) * (at - crest));
  }
  widthMicros = blurredMicros;
  amplitude = peak;
  spread = 0;
  if (blurredMicros < NARROW_MICROS && area > 0) {
    const middle = <i32>((moment * FAST_FRAME_MICROS) / area);
    spread = <i32>((square * (FAST_FRAME_MICROS * FAST_FRAME_MICROS)) / area) - middle * middle;
    const width = squareRoot(12 * (spread - IMPULSE_SPREAD));
    widthMicros = max(min(width, blurredMicros), MIN_WIDTH_MICROS);
    amplitude = max(peak, (area / widthMicros) * FAST_FRAME_MICROS);
  }
  startMicros = riseMicros + ((blurredMicros - widthMicros) >> 1);
}

/** Returns whether the edge seen at `frame`, going the way of `sign`, begins a pulse. */
export function measure(frame: i32, lead: i32, sign: i32): bool {
  for (let at = 0; at < WINDOW_FRAMES; at++) {
    heights.set(at, sign * fastSample(frame - FRAMES_BEFORE + at, lead));
  }
  noise = channel.noise(lead);
  findLeadingEdge();
  removeBaseline();
  peak = heights.get(crest);
  footFrame = foot - FRAMES_BEFORE;
  crestFrame = crest - FRAMES_BEFORE;
  passedEdge = peak + (peak >> 2);
  passedFrames = crestFrame + 2;
  if (
    peak < MIN_HEIGHT ||
    (isSmooth() && (peak < MIN_SMOOTH_HEIGHT || peak / SMOOTH_MARGIN < noise))
  )
    return false;
  if (isDwarfed()) return false;
  const riseMicros = crossingMicros(foot, crest, peak >> 1);
  const blurredMicros = findTrailingEdge() - riseMicros;
  if (end <= foot || blurredMicros > MAX_WIDTH_MICROS || isAmidNoise()) return false;
  // A recharge follows a narrow pulse gently. A full swing is another's edge, or a biphasic blip.
  if (blurredMicros < NARROW_MICROS && -3 * heights.get(end) > 2 * peak) return false;
  setSize(riseMicros, blurredMicros);
  passedFrames = end - FRAMES_BEFORE + 3;
  return true;
}
