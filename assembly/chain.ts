// The signal chain: what happens to one period's samples, in order.
//
//   slow frame ──┬──────────────────────────────────────────────────► timeline ─┐
//                └─────────────► eraser ─► beats ─► pacemaker ─► triggers       ├─► outbox
//   fast frames ─► pace channel ─► pulses ─┘ └─► fibrillation ─►    ▼           │
//                       └─► 1 kHz ─► Haar ─► history ───────────► capture ──────┘
//
// With one converter the slow frame is derived from the fast ones, and all but the pace channel and
// the pulses run that much later.

import { noteBeat } from "./beat/beat";
import * as beats from "./beat/detector";
import * as noise from "./beat/noise";
import * as capture from "./capture/capture";
import * as timeline from "./card/timeline";
import { Status } from "./contract/abi";
import { MAX_DECISION_PERIODS } from "./contract/beats";
import { Ints, Shorts } from "./dsp/arrays";
import { LONG_AGO } from "./dsp/math";
import * as fibrillation from "./fibrillation/fibrillation";
import * as input from "./input";
import * as leadOff from "./lead-off";
import * as derived from "./one-converter/derived";
import * as paceChannel from "./pace/channel";
import * as pulses from "./pace/detector";
import * as eraser from "./pace/eraser";
import * as pacemaker from "./pacemaker/pacemaker";
import { hasFastPath, hasOneConverter } from "./settings";
import * as storage from "./storage";
import * as triggers from "./trigger/triggers";

/** After this many periods without input, every stage has said all that it will. */
export const DEPTH_PERIODS = MAX_DECISION_PERIODS + 250;
/** Between beats, only time passes for the stages after the detector: 16 ms at a time is enough. */
const REVIEW_PERIODS = 4;
/** With no pulses to time and nothing to capture, so is 64 ms. */
const SLOW_REVIEW_PERIODS = 16;

/** The latest stretch of periods without input. */
let absentFrom = 0;
let absentTo = 0;
let firstPeriod = 0;
/** How far the beat detector runs behind. */
let beatDelay = 0;
let reviewMask = 0;

export function reset(now: i32): Status {
  firstPeriod = now;
  beatDelay = hasFastPath ? eraser.DELAY_PERIODS : 0;
  reviewMask = (hasFastPath ? REVIEW_PERIODS : SLOW_REVIEW_PERIODS) - 1;
  if (hasOneConverter) derived.reset();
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
  if (hasOneConverter) {
    const liveLeads = derived.push(input.fastFrames());
    inline.always(derived.keep(findPulses(now, liveLeads, derived.newest.kilohertz)));
    runDerived(now - derived.DELAY_PERIODS);
  } else {
    const frame = input.slowFrame();
    const liveLeads = inline.always(leadOff.watch(now, frame));
    const paceLevel = hasFastPath ? findPulses(now, liveLeads, paceChannel.kilohertz) : 0;
    runFrame(now, frame, paceLevel, paceChannel.kilohertz);
  }
}

/**
 * A recorder that keeps only its beats has nothing to do in most periods but pass the frame on.
 * Takes up to `count` such periods at once, and returns how many.
 */
export function runPlainPeriods(now: i32, count: i32): i32 {
  const most = min(min(count, input.slowFramesInRow()), timeline.plainPeriods(now));
  if (most === 0 || leadOff.isAnyOff()) return 0;
  const taken = beats.pushPlain(now, input.slowFrame(), most);
  timeline.appendPlain(taken);
  return taken;
}

/** A period of a gap, or one after the end: nothing is stored, but pending decisions ripen. */
export function runAbsentPeriod(now: i32): void {
  paceChannel.interrupt();
  pulses.interrupt();
  if (hasOneConverter) {
    derived.pushNothing();
    runDerived(now - derived.DELAY_PERIODS);
  } else {
    runWithoutFrame(now);
  }
}

/** Returns the pace channel's level. */
function findPulses(now: i32, liveLeads: i32, kilohertz: Ints): i32 {
  const paceLevel = paceChannel.scan(input.fastFrames(), liveLeads, kilohertz);
  pulses.search(now, liveLeads);
  return paceLevel;
}

function runDerived(period: i32): void {
  const due = derived.due;
  if (due.isPresent) {
    inline.always(leadOff.watch(period, derived.frame));
    runFrame(period, derived.frame, due.paceLevel, due.kilohertz);
  } else if (period >= firstPeriod) {
    runWithoutFrame(period);
  }
}

function runFrame(now: i32, frame: Shorts, paceLevel: i32, kilohertz: Ints): void {
  inline.always(storage.keep(now, frame, paceLevel, kilohertz));
  inline.always(interpret(now, frame, kilohertz));
  const seen = now - beatDelay;
  const isDue = (seen & (fibrillation.HOP_PERIODS - 1)) === 0;
  if (isDue && fibrillation.weighWindow(seen, beats.settledPeriod())) tellOfFibrillation();
}

function runWithoutFrame(now: i32): void {
  leadOff.closeAll();
  storage.keepNothing(now);
  interpret(now, input.NO_FRAME, hasOneConverter ? derived.due.kilohertz : paceChannel.kilohertz);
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

function interpret(now: i32, frame: Shorts, kilohertz: Ints): void {
  const clean = hasFastPath ? eraser.erase(now, frame, kilohertz) : frame;
  inline.always(beats.push(now - beatDelay, clean));
  if (inline.always(beats.hasBeat()) || !(now & reviewMask)) review(now);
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
