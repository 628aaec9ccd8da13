// Notes each suspected failure of the pacemaker, and asks for a capture of it. The recorder is not
// told how the pacemaker is programmed, so it learns the intervals. The desk has the last word.

import * as noise from "../beat/noise";
import * as capture from "../capture/capture";
import { noteEvent } from "../card/events";
import { EventType } from "../contract/events";
import { PERIOD_MILLIS } from "../contract/signal";
import { Table } from "../dsp/arrays";
import { LONG_AGO } from "../dsp/math";
import * as fibrillation from "../fibrillation/fibrillation";
import { millisBetween } from "../pace/pulse";
import { CONDUCTED_MILLIS } from "./chamber";

/** A pulse this soon after an R peak finds the ventricle refractory, and cannot capture. */
const REFRACTORY_MILLIS = 300;
/** No pacemaker that saw a beat paces this soon after it. */
const TOO_SOON_MILLIS = 330;
/** A chamber's timer starts before the R peak: at the QRS's onset, or an AV delay before that. */
const VENTRICULAR_LEAD_MILLIS = 130;
const ATRIAL_LEAD_MILLIS = 400;
/** An atrial pulse this near to a conducted R peak came after its P wave. */
const MIN_PR_MILLIS = 110;
/** Two intervals that a timer made agree to within this, even as a sensor moves the rate. */
const SAME_MILLIS = 12;
const STEADY = 2;
const MAX_STEADINESS = 4;
/** A pacemaker may be asynchronous: it is doubted this often at first, and after each time it senses. */
const FIRST_DOUBTS = 4;
const MAX_DOUBTS = 32;
/** The interval to assume until a steady one is seen, and the longest that is ever programmed. */
const USUAL_ESCAPE_MILLIS = 1000;
const MAX_ESCAPE_MILLIS = 1600;
/** Waits for a pulse are measured from R peaks, which are this much less sure. */
const WAIT_SLACK_MILLIS = 60;
/** One stray pulse is no pacemaker. */
const MIN_CYCLES = 3;
/** Noise takes a while to be known as such, so it is watched for until this long after a pulse. */
const NOISE_WATCH_PERIODS = 4000 / PERIOD_MILLIS;

/** The timer that starts paced cycles in one chamber. */
@unmanaged
class Timer {
  lastMillis: i32;
  escapeMillis: i32;
  steadiness: i32;
}

/** The ventricle's, then the atrium's. */
const timers = changetype<Table<Timer>>(memory.data(2 * offsetof<Timer>(), 4));
let timer = timers.get(0);
let cycles = 0;
/** The first pulse of the last paced cycle. */
let lastCycle = LONG_AGO;
let lastBeat = LONG_AGO;
/** Whether the heart has beaten by itself since that pulse, and if it was from a ventricle. */
let hasOwnBeat = false;
let wasEctopic = false;
let hasVentricularLead = false;
let doubtsLeft = 0;
/** When the pacemaker last had reason to start its timer, and whether the wait was noted. */
let waitStart = LONG_AGO;
let isWaitNoted = false;
/** The last long wait that ended in a pulse, and the longest that has done so twice running. */
let lastLongMillis = 0;
let allowedMillis = 0;
let limitPeriods = 0;
/** Whether the last paced cycle followed another, so that the next pulse is needed too. */
let isDependent = false;

export function reset(): void {
  timers.clear(2);
  timer = timers.get(0);
  cycles = 0;
  lastCycle = LONG_AGO;
  lastBeat = LONG_AGO;
  hasOwnBeat = false;
  isDependent = false;
  hasVentricularLead = false;
  doubtsLeft = FIRST_DOUBTS;
  lastLongMillis = 0;
  allowedMillis = 0;
  restartWait(LONG_AGO);
}

function suspect(type: EventType, start: i32, end: i32): void {
  if (!fibrillation.covers(start)) noteEvent(type, 0, start, end, capture.request(start));
}

/** The pulse was due a little before the wait ran out, so the capture is asked for at both times. */
function suspectWait(): void {
  const end = waitStart + limitPeriods;
  const number = capture.request(waitStart + (dueMillis() - WAIT_SLACK_MILLIS) / PERIOD_MILLIS);
  noteEvent(EventType.FailureToPace, 0, waitStart, end, max(number, capture.request(end)));
}

function dueMillis(): i32 {
  const millis = timer.escapeMillis;
  return timer.steadiness >= STEADY ? millis : max(millis, USUAL_ESCAPE_MILLIS);
}

function restartWait(period: i32): void {
  waitStart = period;
  isWaitNoted = cycles < MIN_CYCLES;
  // A sensed P wave restarts the atrial timer unseen, a PR interval before its beat.
  const slackMillis = dueMillis() >> (timer === timers.get(0) ? 3 : 2);
  limitPeriods = max(dueMillis() + slackMillis, allowedMillis) / PERIOD_MILLIS;
}

/** Hysteresis and the lower rate under a faster rhythm show as one long wait, again and again. */
function learnWait(period: i32): void {
  const millis = millisBetween(waitStart, period);
  const isDroppedPulse = abs(millis - 2 * timer.escapeMillis) <= WAIT_SLACK_MILLIS;
  if (period - waitStart <= limitPeriods || millis > MAX_ESCAPE_MILLIS || isDroppedPulse) return;
  if (abs(millis - lastLongMillis) <= WAIT_SLACK_MILLIS) allowedMillis = millis + WAIT_SLACK_MILLIS;
  lastLongMillis = millis;
}

function learnInterval(millis: i32): void {
  if (millis > MAX_ESCAPE_MILLIS) return;
  const isSame = abs(millis - timer.lastMillis) <= SAME_MILLIS;
  timer.steadiness = isSame
    ? min(timer.steadiness + 1, MAX_STEADINESS)
    : max(timer.steadiness - 1, 0);
  if (isSame) timer.escapeMillis = millis;
  timer.lastMillis = millis;
}

function suspectSensing(period: i32): void {
  if (doubtsLeft === 0) return;
  doubtsLeft--;
  suspect(EventType.FailureToSense, period, period);
}

/** The first pulse of a paced cycle. */
export function onCycle(period: i32, isAtrial: bool): void {
  if (!isAtrial) hasVentricularLead = true;
  learnWait(period);
  const lastTimer = timer;
  timer = timers.get(<i32>isAtrial);
  const intervalMillis = millisBetween(lastCycle, period);
  if (!hasOwnBeat) {
    if (timer === lastTimer) learnInterval(intervalMillis);
  } else {
    const leadMillis = isAtrial ? ATRIAL_LEAD_MILLIS : VENTRICULAR_LEAD_MILLIS;
    const soonestMillis = timer.steadiness >= STEADY ? timer.escapeMillis - leadMillis : 0;
    const isEarly = millisBetween(lastBeat, period) < max(soonestMillis, TOO_SOON_MILLIS);
    // An atrial lead alone does not see a ventricular ectopic beat.
    if (isEarly && (hasVentricularLead || !wasEctopic)) suspectSensing(period);
    // A pacemaker that senses nothing keeps its step, even across the pulses that it drops.
    const offStepMillis = (intervalMillis + SAME_MILLIS) % max(timer.escapeMillis, 1);
    const isShifted = timer.escapeMillis === 0 || offStepMillis > 2 * SAME_MILLIS;
    if (
      !isEarly &&
      isShifted &&
      intervalMillis > max(timer.escapeMillis, USUAL_ESCAPE_MILLIS) &&
      cycles > 0
    )
      doubtsLeft = MAX_DOUBTS;
  }
  cycles = min(cycles + 1, MIN_CYCLES);
  lastCycle = period;
  isDependent = cycles === MIN_CYCLES && !hasOwnBeat;
  hasOwnBeat = false;
  restartWait(period);
}

/** A ventricular pulse after an atrial one. */
export function onPartner(period: i32): void {
  hasVentricularLead = true;
  if (lastBeat > lastCycle) suspectSensing(period);
  restartWait(period);
}

/** A pulse that should have been followed by a beat was not. */
export function onNoBeat(period: i32, type: EventType): void {
  if (millisBetween(lastBeat, period) > REFRACTORY_MILLIS)
    suspect(type, period, period + CONDUCTED_MILLIS / PERIOD_MILLIS);
}

export function onBeat(period: i32, isIntrinsic: bool, isEctopic: bool): void {
  lastBeat = period;
  if (!isIntrinsic) return;
  const isAfterAtrial = timer !== timers.get(0) && millisBetween(lastCycle, period) < MIN_PR_MILLIS;
  if (isAfterAtrial && !isEctopic) suspectSensing(lastCycle);
  hasOwnBeat = true;
  wasEctopic = isEctopic;
  restartWait(period);
}

/** Every pulse and beat before `settled` has been told. */
export function advance(settled: i32, lastBlind: i32): void {
  // Muscle noise hides beats or passes for them, but pulses show through it, and these have stopped.
  if (isDependent && noise.isLoud() && settled - lastCycle > limitPeriods + (limitPeriods >> 2)) {
    isDependent = false;
    if (settled - lastCycle < NOISE_WATCH_PERIODS)
      suspect(EventType.FailureToPace, lastCycle + limitPeriods, settled);
  }
  if (isWaitNoted || settled - waitStart <= limitPeriods) return;
  isWaitNoted = true;
  if (lastBlind < waitStart) suspectWait();
}
