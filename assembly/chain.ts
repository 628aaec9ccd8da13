// The signal chain: what happens to one period's samples, in order.
//
//   slow frame ──┬──────────────────────────────────────────────────► timeline ─┐
//                └─────────────► eraser ─► beats ─► pacemaker ─► triggers       ├─► outbox
//   fast frames ─► pace channel ─► pulses ─┘ └─► fibrillation ─►    ▼           │
//                       └─► 1 kHz ─► Haar ─► history ───────────► capture ──────┘

import { noteBeat } from "./beat/beat";
import * as beats from "./beat/detector";
import * as noise from "./beat/noise";
import * as capture from "./capture/capture";
import { Status } from "./contract/abi";
import { MAX_DECISION_PERIODS } from "./contract/beats";
import { Shorts } from "./dsp/arrays";
import { LONG_AGO } from "./dsp/math";
import * as fibrillation from "./fibrillation/fibrillation";
import * as input from "./input";
import * as leadOff from "./lead-off";
import * as paceChannel from "./pace/channel";
import * as pulses from "./pace/detector";
import * as eraser from "./pace/eraser";
import * as pacemaker from "./pacemaker/pacemaker";
import { hasFastPath } from "./settings";
import * as storage from "./storage";
import * as triggers from "./trigger/triggers";

/** After this many periods without input, every stage has said all that it will. */
export const DEPTH_PERIODS = MAX_DECISION_PERIODS + 250;
/** Between beats, only time passes for the stages after the detector: 16 ms at a time is enough. */
const REVIEW_PERIODS = 4;

/** The latest stretch of periods without input. */
let absentFrom = 0;
let absentTo = 0;

export function reset(now: i32): Status {
  storage.reset(now);
  leadOff.reset();
  paceChannel.reset();
  pulses.reset();
  eraser.reset();
  beats.reset(now);
  fibrillation.reset();
  absentTo = LONG_AGO;
  pacemaker.reset();
  capture.reset(now);
  return triggers.reset(now);
}

export function runPeriod(now: i32): void {
  const frame = input.slowFrame();
  const liveLeads = inline.always(leadOff.watch(now, frame));
  let paceLevel = 0;
  if (hasFastPath) {
    paceLevel = paceChannel.scan(input.fastFrames(), liveLeads);
    pulses.search(now, liveLeads);
  }
  inline.always(storage.keep(now, frame, paceLevel, paceChannel.kilohertz));
  inline.always(interpret(now, frame));
  const seen = hasFastPath ? now - eraser.DELAY_PERIODS : now;
  const isDue = (seen & (fibrillation.HOP_PERIODS - 1)) === 0;
  if (isDue && fibrillation.weighWindow(seen, beats.settledPeriod())) tellOfFibrillation();
}

/** A period of a gap, or one after the end: nothing is stored, but pending decisions ripen. */
export function runAbsentPeriod(now: i32): void {
  leadOff.closeAll();
  paceChannel.interrupt();
  pulses.interrupt();
  storage.keepNothing(now);
  interpret(now, input.NO_FRAME);
  if (absentTo !== now - 1) absentFrom = now;
  absentTo = now;
  // Fibrillation outlasts a short gap, such as a shock makes.
  if (now - absentFrom === MAX_DECISION_PERIODS && fibrillation.interrupt(absentFrom))
    tellOfFibrillation();
}

function tellOfFibrillation(): void {
  noise.mute(fibrillation.isOpen(), fibrillation.edge());
  triggers.setFibrillating(fibrillation.isOpen(), fibrillation.edge());
}

function interpret(now: i32, frame: Shorts): void {
  const clean = hasFastPath ? eraser.erase(now, frame, paceChannel.kilohertz) : frame;
  inline.always(beats.push(hasFastPath ? now - eraser.DELAY_PERIODS : now, clean));
  if (inline.always(beats.hasBeat()) || !(now & (REVIEW_PERIODS - 1))) review(now);
}

/** Hands on the beats that have come out, and tells the later stages how far they can be sure. */
function review(now: i32): void {
  while (beats.hasBeat()) {
    const beat = beats.takeBeat();
    fibrillation.onBeat(beat);
    if (fibrillation.covers(beat.period)) continue;
    pacemaker.onBeat(beat);
    noteBeat(beat);
    triggers.onBeat(beat);
  }
  const settled = beats.settledPeriod();
  const blind = beats.lastBlindPeriod();
  triggers.advance(settled, blind, beats.blindStartPeriod());
  if (hasFastPath) {
    pacemaker.advance(settled, fibrillation.isOpen() ? now : blind);
    capture.advance(now);
  }
}

/** Closes whatever is still open when the recording ends. */
export function finish(end: i32): void {
  beats.finish(end);
  triggers.finish(end);
}
