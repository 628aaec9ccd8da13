// The one pass over every 8 kHz sample. It gives Shchepetov's pace channel and the 1 kHz signal.
//
// Frames are summed in pairs, and the pairs are filtered with [−1 0 2 0 −1], the five-point discrete
// Hermite function of order 2. Its middle lobe suits a pulse of 0.5 ms, and it is blind to level and
// slope, so a QRS all but vanishes. With 24-bit samples a pair has 25 bits and the response 27.
//
// Shchepetov's text has 8 samples to a period, but 8000 / 250 is 32.

import {
  CAPTURE_SAMPLES_PER_PERIOD,
  FAST_COUNTS_PER_MV,
  FAST_FRAMES_PER_PERIOD,
  MAX_LEADS,
  PACE_COUNTS_PER_MV,
} from "../contract/signal";
import { Ints, Table } from "../dsp/arrays";
import { leads } from "../settings";
import { ByLead, OneLead, TwoLeads } from "./by-lead";

/** The filter's response to a pulse as wide as its middle lobe, per count of height. */
const FILTER_GAIN = 4;
const RESPONSE_PER_LEVEL = (FILTER_GAIN * FAST_COUNTS_PER_MV) / PACE_COUNTS_PER_MV;
const MAX_RESPONSE = 1 << 27;
/** The least response that is loud, 0.6 mV: under half of what 2 mV for 0.1 ms gives at worst. */
const MIN_LOUD = (FAST_COUNTS_PER_MV * 3) / 5;
/** The usual response follows the actual one over about 2^this periods. */
const NOISE_SHIFT = 4;

@unmanaged
class LeadFilter {
  /** The last four pairs, oldest first. */
  a: i32;
  b: i32;
  c: i32;
  d: i32;
  /** The usual largest response of a period. */
  noise: i32;
}

const filters = changetype<Table<LeadFilter>>(memory.data(MAX_LEADS * offsetof<LeadFilter>(), 4));
/** A bit for each lead whose filter holds the pairs just before this period. */
let primedLeads = 0;

/** The period's 1 kHz signal in slow counts (19 bits): four samples of each lead in turn. */
export const kilohertz = changetype<Ints>(
  memory.data(MAX_LEADS * CAPTURE_SAMPLES_PER_PERIOD * 4, 4),
);
/** A bit for each of the latest milliseconds in which some lead was loud; bit 0 is the last. */
export let loudMillis = 0;

export function reset(): void {
  filters.clear(MAX_LEADS);
  kilohertz.fill(0, MAX_LEADS * CAPTURE_SAMPLES_PER_PERIOD);
  interrupt();
}

export function interrupt(): void {
  primedLeads = 0;
  loudMillis = 0;
}

/** A lead's usual response: about seven times the RMS of its noise, if that is white. */
export function noise(lead: i32): i32 {
  return filters.get(lead).noise;
}

/** One less than `abs` for a negative value, and half the instructions. */
function magnitude(value: i32): i32 {
  return value ^ (value >> 31);
}

/** Returns the largest response. `Frame`'s size makes the offsets constant. */
function scanLead<Frame>(filter: LeadFilter, samples: Ints, out: Ints): i32 {
  const STRIDE = offsetof<Frame>();
  const usual = filter.noise;
  const loud = max(MIN_LOUD, (5 * usual) >> 1);
  let at = changetype<usize>(samples);
  let a = filter.a;
  let b = filter.b;
  let c = filter.c;
  let d = filter.d;
  let peak = 0;
  for (let milli = 0; milli < CAPTURE_SAMPLES_PER_PERIOD; milli++) {
    const e = load<i32>(at) + load<i32>(at, STRIDE);
    const f = load<i32>(at, 2 * STRIDE) + load<i32>(at, 3 * STRIDE);
    const g = load<i32>(at, 4 * STRIDE) + load<i32>(at, 5 * STRIDE);
    const h = load<i32>(at, 6 * STRIDE) + load<i32>(at, 7 * STRIDE);
    const response = max(
      max(magnitude(2 * c - a - e), magnitude(2 * d - b - f)),
      max(magnitude(2 * e - c - g), magnitude(2 * f - d - h)),
    );
    if (response > loud) loudMillis |= 8 >> milli;
    peak = max(peak, response);
    // The shifts round the mean of eight to slow counts, and bound it even if a sample is not.
    out.set(milli, ((e + f + g + h + 128) << 4) >> 12);
    a = e;
    b = f;
    c = g;
    d = h;
    at += 8 * STRIDE;
  }
  filter.a = a;
  filter.b = b;
  filter.c = c;
  filter.d = d;
  // A pulse must not pass for noise, so one period can only nudge the estimate upwards.
  const counted = min(min(peak, MAX_RESPONSE), 2 * usual + MIN_LOUD / 2);
  filter.noise = usual + ((counted - usual) >> NOISE_SHIFT);
  return peak;
}

function scanFrames<Frame>(frames: Ints, liveLeads: i32, millis: Ints): i32 {
  const LEADS = <i32>offsetof<Frame>() >> 2;
  let largest = 0;
  frames.confine(LEADS * FAST_FRAMES_PER_PERIOD);
  millis.confine(LEADS * CAPTURE_SAMPLES_PER_PERIOD);
  for (let lead = 0; lead < LEADS; lead++) {
    const out = millis.from(lead * CAPTURE_SAMPLES_PER_PERIOD);
    const peak = inline.always(scanLead<Frame>(filters.get(lead), frames.from(lead), out));
    if (liveLeads & (1 << lead)) largest = max(largest, peak);
  }
  return largest;
}

function prime(frames: Ints): void {
  for (let lead = 0; lead < leads; lead++)
    if (!(primedLeads & (1 << lead)))
      changetype<Ints>(filters.get(lead)).fill(2 * frames.get(lead), 4);
}

/** Fills `millis` with the 1 kHz signal. Returns the pace channel: the largest live response. */
export function scan(frames: Ints, liveLeads: i32, millis: Ints): i32 {
  if (primedLeads + 1 !== 1 << leads) prime(frames);
  primedLeads = liveLeads;
  loudMillis <<= CAPTURE_SAMPLES_PER_PERIOD;
  let largest: i32;
  if (leads === 2) largest = scanFrames<TwoLeads>(frames, liveLeads, millis);
  else if (leads === 1) largest = scanFrames<OneLead>(frames, liveLeads, millis);
  else largest = scanFrames<ByLead>(frames, liveLeads, millis);
  return <u32>min(largest, MAX_RESPONSE) / RESPONSE_PER_LEVEL;
}
