// Finds pacing pulses. The pace channel says where to look, so quiet periods cost almost nothing;
// the 8 kHz samples there have to show an edge, and `shape.ts` says whether it begins a pulse.
// Frames count from the present period's start.

import {
  FAST_COUNTS_PER_MV,
  FAST_FRAME_MICROS,
  FAST_FRAMES_PER_PERIOD,
  FAST_MAX,
} from "../contract/signal";
import { clamp, scale } from "../dsp/math";
import { fastSample } from "../input";
import { leads } from "../settings";
import * as channel from "./channel";
import * as pulses from "./pulse";
import { PERIOD_MICROS } from "./pulse";
import * as shape from "./shape";
import * as stimulator from "./stimulator";
import * as ventilation from "./ventilation";

/** The least edge, 0.35 mV: under half of what the converter leaves of 2 mV for 0.1 ms. */
const MIN_EDGE = (FAST_COUNTS_PER_MV * 35) / 100;
/** The converter leaves at least 0.77 mV of that pulse, and a recording at 4 kHz 0.6 mV. */
const MIN_HEIGHT = (FAST_COUNTS_PER_MV * 55) / 100;
/** A pulse this wide keeps its height, and the ECG's own bends can make one of half as much. */
const WIDE_MICROS = 1000;
/** A pulse this narrow may measure ventilation; so may a faint one that a slow recording widened. */
const BLIP_MICROS = 150;
const FAINT_AREA = 3 * ventilation.MIN_AREA;
/** A unipolar pulse crosses the chest to the can, and is tens of times a bipolar one at the skin. */
const UNIPOLAR_HEIGHT = 20 * FAST_COUNTS_PER_MV;
/** 3.5 ms from a leading edge belong to that pulse; the next of a pair comes 4 ms after it. */
const BLANK_FRAMES = 28;
/** A recording at 500 Hz rings for this long after a pulse. */
const RINGING_PERIODS = 7;
/** Its ringing is at least a 32nd of the pulse. */
const RINGING_SHIFT = 5;
/** The end of a recharge, or a ventilation pulse on its slope, can mimic a pulse this small. */
const MAX_WAKE_HEIGHT = (FAST_COUNTS_PER_MV * 3) / 2;
const WAKE_PERIODS = 23;
/** The frames searched end early enough for a whole pulse to be in view. */
const END_FRAME = FAST_FRAMES_PER_PERIOD - shape.FRAMES_AFTER;
const FIRST_FRAME = END_FRAME - FAST_FRAMES_PER_PERIOD;
/** The bits of `loudMillis` that those frames, or the filter's delay after them, can have set. */
const SEARCHED_MILLIS = 0b1_1111_0000;
/** Each period earns one credit. This bounds the work in any noise, yet allows a burst of eight. */
const CREDITS_PER_MEASUREMENT = 2;
const MAX_CREDITS = 8 * CREDITS_PER_MEASUREMENT;
const FULL_SWING = 2 * FAST_MAX;

/** The leads that were live one and two periods ago; a search reads all three periods. */
let liveBefore = 0;
let liveEarlier = 0;
let usableLeads = 0;
/** The first frame that the next search may take for a leading edge. */
let resumeFrame = FIRST_FRAME;
/** What was no pulse is passed over: until this frame, only a larger edge than this counts. */
let passedUntil = FIRST_FRAME;
let passedEdge = 0;
let credits = 0;
let edgeLead = 0;

export function reset(): void {
  pulses.reset();
  ventilation.reset();
  stimulator.reset();
  interrupt();
}

export function interrupt(): void {
  liveBefore = 0;
  liveEarlier = 0;
  resumeFrame = FIRST_FRAME;
  passedUntil = FIRST_FRAME;
  credits = MAX_CREDITS;
  stimulator.close();
}

function change(from: i32, to: i32, lead: i32): i32 {
  return fastSample(to, lead) - fastSample(from, lead);
}

/** The change up to `frame` beyond the slope before it, if that is an edge, or else 0. */
function edgeAt(frame: i32, lead: i32): i32 {
  const threshold = max(MIN_EDGE, (3 * channel.noise(lead)) >> 2);
  const from = frame - shape.EDGE_FRAMES;
  const step = change(from, frame, lead);
  if (abs(step) < threshold) return 0;
  // A steep recharge is no edge, but the next pulse of a pair may stand on one.
  const earlier = change(from - shape.EDGE_FRAMES, from, lead);
  const isSlowing = (step ^ earlier) >= 0 && abs(step) <= abs(earlier);
  return isSlowing ? 0 : step;
}

/** Whether the shape just measured is only the wake of the last pulse. */
function isAftermath(now: i32): bool {
  if (pulses.count === 0) return false;
  const last = pulses.get(pulses.count - 1);
  const periods = now - last.period;
  if (periods <= RINGING_PERIODS && 2 * shape.precursor() > shape.peak) return true;
  const isSlight = shape.peak < min(MAX_WAKE_HEIGHT, abs(last.inLead(last.lead)) >> 3);
  return isSlight && periods <= WAKE_PERIODS;
}

function list(now: i32, frame: i32, strongest: i32): void {
  const micros = frame * FAST_FRAME_MICROS + shape.startMicros + 2 * PERIOD_MICROS;
  const pulse = pulses.add();
  pulse.period = now - 2 + micros / PERIOD_MICROS;
  pulse.offsetMicros = <i16>(micros % PERIOD_MICROS);
  pulse.widthMicros = shape.widthMicros;
  pulse.lead = <u8>strongest;
  const rings = shape.precursor() > max(shape.peak >> RINGING_SHIFT, MIN_EDGE);
  pulse.ringingPeriods = <u8>(rings ? (shape.isSmooth() ? 2 : 1) : 0);
  pulse.isUnipolar = shape.amplitude >= UNIPOLAR_HEIGHT;
  const foot = frame + shape.footFrame;
  const crest = frame + shape.crestFrame;
  const full = abs(change(foot, crest, strongest));
  for (let lead = 0; lead < leads; lead++) {
    const height = usableLeads & (1 << lead) ? change(foot, crest, lead) : 0;
    pulse.setLead(lead, clamp(scale(shape.amplitude, height, full), -FULL_SWING, FULL_SWING));
  }
}

/** The largest edge at `frame` in any usable lead, or 0. Sets `edgeLead`. */
function largestEdge(frame: i32): i32 {
  let edge = 0;
  for (let lead = 0; lead < leads; lead++) {
    const step = usableLeads & (1 << lead) ? edgeAt(frame, lead) : 0;
    if (abs(step) <= abs(edge)) continue;
    edge = step;
    edgeLead = lead;
  }
  return edge;
}

/** Whether a far taller edge follows in another lead, which blanking for this pulse would hide. */
function isDwarfed(frame: i32, lead: i32): bool {
  for (let at = frame + 2; at < frame + BLANK_FRAMES; at += 2) {
    const isTaller = abs(largestEdge(at)) > shape.DWARFING_RATIO * shape.peak;
    if (isTaller && edgeLead !== lead) return true;
  }
  return false;
}

/** Measures what begins with `edge` at `frame`, and returns whether it is a pulse, listed or not. */
function examine(now: i32, frame: i32, edge: i32): bool {
  const lead = edgeLead;
  const sign = edge < 0 ? -1 : 1;
  if (!shape.measure(frame, lead, sign)) return false;
  if (shape.area >= FAINT_AREA && stimulator.claims(now, shape.peak)) return true;
  const isBlip = shape.widthMicros < BLIP_MICROS || shape.area < FAINT_AREA;
  const middle = frame + (shape.startMicros + (shape.widthMicros >> 1)) / FAST_FRAME_MICROS;
  const time = now * FAST_FRAMES_PER_PERIOD + middle;
  if (isBlip && ventilation.claims(now, time, sign * shape.area)) return false;
  const leastHeight = shape.widthMicros > WIDE_MICROS ? 2 * MIN_HEIGHT : MIN_HEIGHT;
  if (shape.peak < leastHeight || shape.isImpulse()) return false;
  if (isAftermath(now) || isDwarfed(frame, lead)) return false;
  list(now, frame, lead);
  return true;
}

/** Deals with `frame`, and returns the next one to look at. */
function searchFrom(now: i32, frame: i32): i32 {
  // This frame's millisecond and the next.
  const isNearLoud = (channel.loudMillis >> (2 - (frame >> 3))) & 0b11;
  if (!isNearLoud) return (frame | 7) + 1;
  const edge = largestEdge(frame);
  if (abs(edge) <= (frame < passedUntil ? passedEdge : 0)) return frame + 1;
  credits -= CREDITS_PER_MEASUREMENT;
  if (examine(now, frame, edge)) return frame + BLANK_FRAMES;
  passedUntil = frame + shape.passedFrames;
  passedEdge = max(abs(edge), shape.passedEdge);
  return frame + 1;
}

export function search(now: i32, liveLeads: i32): void {
  let frame = resumeFrame;
  if (credits < MAX_CREDITS) credits++;
  if (!(now & 63)) stimulator.advance(now);
  if (channel.loudMillis & SEARCHED_MILLIS) {
    usableLeads = liveLeads & liveBefore & liveEarlier;
    while (frame < END_FRAME && credits > 0) frame = searchFrom(now, frame);
  }
  resumeFrame = max(frame, END_FRAME) - FAST_FRAMES_PER_PERIOD;
  passedUntil = max(passedUntil, END_FRAME) - FAST_FRAMES_PER_PERIOD;
  liveEarlier = liveBefore;
  liveBefore = liveLeads;
}
