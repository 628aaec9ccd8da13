// Decides which stretches of the 1 kHz history go to the card, and moves them there.

import * as outbox from "../card/outbox";
import * as pool from "../card/pool";
import { fields, note } from "../card/timeline";
import { Setting } from "../contract/abi";
import { CaptureField, NoteKind } from "../contract/card";
import { SLOW_RATE_HZ } from "../contract/signal";
import { LONG_AGO, scale } from "../dsp/math";
import * as settings from "../settings";
import * as history from "./history";

/** A capture keeps this much on either side of its trigger. */
const MARGIN_PERIODS = 8 * SLOW_RATE_HZ;
const HOUR_SECONDS = 3600;
const NO_LIMIT = i32.MIN_VALUE;
/** One block each 64 ms is faster than any signal fills them, and spreads the checksums' work. */
const PERIODS_BETWEEN_BLOCKS = 16;

let isEnabled = false;
/** The latest capture, and the span that it wants. */
let number = 0;
let start = 0;
let end = 0;
let isEndNoted = true;
/** Where the blocks to post begin: at `start`, or at an earlier capture's that is still leaving. */
let postFrom = 0;

// The quota is a bucket of periods. It holds one hour's allowance and refills in an hour.
let allowance = 0;
let credit = 0;
let creditedAt = 0;

export function reset(now: i32): void {
  allowance = settings.get(Setting.CaptureSecondsPerHour) * SLOW_RATE_HZ;
  isEnabled = settings.hasFastPath && settings.get(Setting.StoreSamples) !== 0;
  number = settings.get(Setting.FirstCapture) - 1;
  end = LONG_AGO;
  isEndNoted = true;
  credit = allowance;
  creditedAt = now;
}

function refill(now: i32): void {
  const seconds = (now - creditedAt) / SLOW_RATE_HZ;
  if (seconds <= 0) return;
  creditedAt += seconds * SLOW_RATE_HZ;
  credit = min(credit + scale(allowance, min(seconds, 2 * HOUR_SECONDS), HOUR_SECONDS), allowance);
}

function noteCapture(): void {
  fields.set(CaptureField.Number, number);
  fields.set(CaptureField.Periods, end - start);
  note(NoteKind.Capture, start, CaptureField.Periods + 1);
}

function grant(trigger: i32, leastCredit: i32): i32 {
  const isDemand = leastCredit === NO_LIMIT;
  if (!isEnabled || !outbox.hasRoomForCaptures()) return 0;
  const from = max(trigger - MARGIN_PERIODS, 0);
  const to = trigger + MARGIN_PERIODS;
  const overlaps = from <= end;
  if (overlaps && to <= end) return trigger >= start ? number : 0;

  refill(trigger);
  const cost = to - (overlaps ? end : from);
  if (credit - cost < leastCredit) return trigger < end ? number : 0;
  // A demand runs up no debt, or a long one would starve all that came after it.
  credit = isDemand ? max(credit - cost, min(credit, 0)) : credit - cost;
  if (!overlaps) {
    if (!history.beginsBefore(end)) postFrom = from;
    number++;
    start = from;
  }
  end = to;
  isEndNoted = false;
  noteCapture();
  return number;
}

/** Asks for a capture around `trigger`. Returns its number, or 0 if none will show that moment. */
export function request(trigger: i32): i32 {
  return grant(trigger, 0);
}

/** A symptom matters most, so the patient's button may overdraw the quota by as much again. */
export function requestForPatient(trigger: i32): i32 {
  return grant(trigger, -allowance);
}

/** Ventricular fibrillation is captured whatever is left of the quota. */
export function demand(trigger: i32): i32 {
  return grant(trigger, NO_LIMIT);
}

/** Posts the next block that a capture wants, if it is closed. Returns whether there was one. */
export function writeBlock(): bool {
  if (!outbox.hasRoomForCaptures()) return false;
  while (pool.kept.count > 0 && history.beginsBefore(end)) {
    const block = pool.kept.shift();
    if (block.endPeriod > postFrom) {
      outbox.post(block);
      return true;
    }
    pool.giveBack(block);
  }
  return false;
}

export function advance(now: i32): void {
  if (now & (PERIODS_BETWEEN_BLOCKS - 1)) return;
  if (!outbox.isBacklogged()) writeBlock();
  if (!isEndNoted && now >= end) {
    // A second note, blocks away from the first: damage to either one does not orphan the capture.
    isEndNoted = true;
    noteCapture();
  }
}
