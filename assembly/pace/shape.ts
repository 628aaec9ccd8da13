// Measures a pulse on the 8 kHz samples. Frames count from the present period's start; a search
// starts at frames −32 to −1 and reads from 10 before that to 31 after.

import { FAST_FRAME_MICROS } from "../contract/signal";
import { clamp, scale, squareRoot } from "../dsp/math";
import { fastSample } from "../input";

/** The converter's sinc³ response spreads an edge over three frames. */
const EDGE_FRAMES = 3;
/** A leading edge reaches its steepest within this many frames of crossing the threshold. */
const RISE_FRAMES = 4;
/** 2.6 ms: the widest pulse, with room for its edges. */
const MAX_WIDTH_FRAMES = 21;
/** The width at half height that the converter gives to a pulse of no width at all. */
const BLUR_MICROS = 165;
/** Below this width the blur has cut the pulse's height, which is then taken from its area. */
const NARROW_MICROS = 320;
const MIN_WIDTH_MICROS = 80;

// The last pulse measured.
export let startMicros = 0;
export let widthMicros = 0;
/** In fast counts, signed. */
export let amplitude = 0;

// The pulse being measured.
let lead = 0;
let polarity = 0;
let baseline = 0;

/** The change across one edge's length, up to `frame`. */
export function step(frame: i32, inLead: i32): i32 {
  return fastSample(frame, inLead) - fastSample(frame - EDGE_FRAMES, inLead);
}

/** Where the edge that crossed the threshold at `frame` is steepest. */
export function steepestFrame(frame: i32, inLead: i32): i32 {
  const sign = step(frame, inLead) < 0 ? -1 : 1;
  let steepest = frame;
  for (let at = frame + 1; at <= frame + RISE_FRAMES; at++) {
    if (sign * step(at, inLead) > sign * step(steepest, inLead)) steepest = at;
  }
  return steepest;
}

function height(frame: i32): i32 {
  return polarity * (fastSample(frame, lead) - baseline);
}

/** When the height passes `level` between the frame before `frame` and `frame`. */
function crossingMicros(frame: i32, level: i32): i32 {
  const before = height(frame - 1);
  const part = scale(FAST_FRAME_MICROS, level - before, height(frame) - before);
  return (frame - 1) * FAST_FRAME_MICROS + clamp(part, 0, FAST_FRAME_MICROS);
}

/** Returns whether the edge that crossed the threshold at `frame` begins a pulse. */
export function measure(frame: i32, inLead: i32): bool {
  lead = inLead;
  const top = steepestFrame(frame, lead);
  polarity = step(top, lead) < 0 ? -1 : 1;
  baseline = fastSample(top - EDGE_FRAMES - 2, lead);
  const peak = max(height(top), height(top + 1));
  // A wave that was already on its way is no pulse: the edge must make most of the height.
  if (peak <= 0 || 4 * abs(step(top, lead)) < 3 * peak) return false;
  // Nor is the ringing that a band-limited recording puts before the real edge.
  for (let at = top + 2; at <= top + 12; at++) if (abs(height(at)) > 2 * peak) return false;

  let rise = top - EDGE_FRAMES - 1;
  while (rise <= top && height(rise) < peak >> 1) rise++;
  let fall = top + 1;
  while (fall < rise + MAX_WIDTH_FRAMES && height(fall) >= peak >> 2) fall++;
  // A step that stays, or only sags, is an electrode's pop.
  const plateau = height(max(fall - EDGE_FRAMES, top));
  if (height(fall) >= peak >> 2 || plateau - height(fall + 1) < (peak * 2) / 5) return false;

  const halfway = (plateau + height(fall + 1)) >> 1;
  let cross = fall;
  while (cross > top + 1 && height(cross - 1) < halfway) cross--;
  const riseMicros = crossingMicros(rise, peak >> 1);
  const blurred = crossingMicros(cross, halfway) - riseMicros;
  widthMicros = blurred;
  amplitude = polarity * peak;
  if (blurred < NARROW_MICROS) {
    widthMicros = max(squareRoot(blurred * blurred - BLUR_MICROS * BLUR_MICROS), MIN_WIDTH_MICROS);
    let area = 0;
    for (let at = rise - 1; at <= fall; at++) area += max(height(at), 0);
    amplitude = polarity * max(peak, scale(area, FAST_FRAME_MICROS, widthMicros));
  }
  startMicros = riseMicros + (blurred - widthMicros) / 2;
  return true;
}
