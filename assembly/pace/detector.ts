// Finds pacing pulses. The pace channel says where to look, so quiet periods cost almost nothing;
// the 8 kHz samples then have to show a steep edge and, within 2 ms, a steep edge back.

import { Chamber } from "../contract/pulses";
import {
  FAST_COUNTS_PER_MV,
  FAST_FRAME_MICROS,
  FAST_FRAMES_PER_PERIOD,
  MAX_LEADS,
} from "../contract/signal";
import { Table } from "../dsp/arrays";
import { scale } from "../dsp/math";
import { leads } from "../settings";
import * as channel from "./channel";
import * as pulses from "./pulse";
import * as shape from "./shape";

/** The least edge, 0.45 mV: about half of what the converter leaves of 2 mV for 0.1 ms. */
const MIN_EDGE = (FAST_COUNTS_PER_MV * 45) / 100;
/** A pulse must stand this many times above the lead's usual response. */
const NOISE_MARGIN = 3;
/** The usual response follows the actual one over about 2^this periods. */
const NOISE_SHIFT = 4;
/** After a leading edge, 3 ms belong to the same pulse and the start of its recharge. */
const BLANK_FRAMES = 24;
/** The period searched is the one before the present, so that a whole pulse is in view. */
const FIRST_FRAME = -FAST_FRAMES_PER_PERIOD;

@unmanaged
class LeadWatch {
  lastResponse: i32;
  noise: i32;
  /** The edge that a pulse needs in this search, or 0 if the lead is not worth searching. */
  threshold: i32;
}

const watches = changetype<Table<LeadWatch>>(memory.data(MAX_LEADS * offsetof<LeadWatch>(), 4));
/** The leads that were live one and two periods ago; a search reads all three periods. */
let liveBefore = 0;
let liveEarlier = 0;
/** The first frame that the next search may take for a leading edge. */
let resumeFrame = FIRST_FRAME;

export function reset(): void {
  watches.clear(MAX_LEADS);
  pulses.reset();
  interrupt();
}

export function interrupt(): void {
  liveBefore = 0;
  liveEarlier = 0;
  resumeFrame = FIRST_FRAME;
}

/** Sets each lead's threshold, and returns whether any lead is worth searching. */
function arm(usableLeads: i32): bool {
  let isArmed = false;
  for (let lead = 0; lead < leads; lead++) {
    const watch = watches.get(lead);
    const response = min(channel.response(lead), 1 << 27);
    const threshold = max(MIN_EDGE, watch.noise);
    const isLoud =
      max(response, watch.lastResponse) > max(2 * MIN_EDGE, NOISE_MARGIN * watch.noise);
    watch.threshold = isLoud && usableLeads & (1 << lead) ? threshold : 0;
    if (watch.threshold) isArmed = true;
    // A pulse must not pass for noise, so one period can only nudge the estimate upwards.
    watch.noise +=
      (min(watch.lastResponse, 2 * watch.noise + MIN_EDGE) - watch.noise) >> NOISE_SHIFT;
    watch.lastResponse = response;
  }
  return isArmed;
}

function hasEdge(frame: i32): bool {
  for (let lead = 0; lead < leads; lead++) {
    const threshold = watches.get(lead).threshold;
    if (threshold && abs(shape.step(frame, lead)) >= threshold) return true;
  }
  return false;
}

/** Measures the pulse whose edge begins near `frame`, in its strongest lead, and lists it. */
function takePulse(now: i32, frame: i32): bool {
  let strongest = 0;
  let largest = -1;
  for (let lead = 0; lead < leads; lead++) {
    if (!watches.get(lead).threshold) continue;
    const edge = abs(shape.step(shape.steepestFrame(frame, lead), lead));
    if (edge > largest) {
      largest = edge;
      strongest = lead;
    }
  }
  if (!shape.measure(frame, strongest)) return false;

  const periodMicros = FAST_FRAMES_PER_PERIOD * FAST_FRAME_MICROS;
  const micros = shape.startMicros + 2 * periodMicros;
  const pulse = pulses.add();
  pulse.period = now - 2 + micros / periodMicros;
  pulse.offsetMicros = micros % periodMicros;
  pulse.amplitudeMicrovolts = scale(shape.amplitude, 1000, FAST_COUNTS_PER_MV);
  pulse.widthMicros = shape.widthMicros;
  pulse.lead = strongest;
  pulse.chamber = Chamber.Unknown;
  return true;
}

export function search(now: i32, liveLeads: i32): void {
  let frame = resumeFrame;
  if (arm(liveLeads & liveBefore & liveEarlier)) {
    while (frame < 0) frame += hasEdge(frame) && takePulse(now, frame) ? BLANK_FRAMES : 1;
  }
  resumeFrame = max(frame, 0) + FIRST_FRAME;
  liveEarlier = liveBefore;
  liveBefore = liveLeads;
}
