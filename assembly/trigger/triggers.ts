// Runs the trigger program: every rule at each beat, and again when a silence passes a limit.

import { Beat } from "../beat/beat";
import { Status } from "../contract/abi";
import { MAX_RULES, MIN_PAUSE_MILLIS, Op } from "../contract/program";
import { PERIOD_MILLIS } from "../contract/signal";
import { Table } from "../dsp/arrays";
import { beginSilence, nextPausePeriods } from "./evaluate";
import { attachFallback } from "./fallback";
import * as rhythm from "./rhythm";
import * as table from "./table";
import { Watch } from "./watch";

const NEVER = i32.MAX_VALUE;

const watches = changetype<Table<Watch>>(memory.data(MAX_RULES * offsetof<Watch>(), 4));
/** The last beat, or where the detector began to see. */
let silenceStart = 0;
/** The rules are asked again when the silence is longer than this. */
let silenceLimit = 0;
// The detector tells of a blind span before it has given out the beats that lead up to it.
let blindFrom = NEVER;
let blindTo = 0;
/** Ventricular fibrillation is a silence too, though no pause. */
let silenceKind = Op.Pause;
/** Until a heart has beaten, a silence is no pause: the electrodes may not be on. */
let hasHeart = false;

function beginSeeing(period: i32): void {
  silenceStart = period;
  silenceLimit = MIN_PAUSE_MILLIS / PERIOD_MILLIS;
  blindFrom = NEVER;
}

export function reset(now: i32): Status {
  attachFallback();
  if (!table.open()) return Status.BadProgram;
  for (let rule = 0; rule < table.ruleCount; rule++) watches.get(rule).begin(rule);
  rhythm.reset();
  blindTo = now - 1;
  silenceKind = Op.Pause;
  hasHeart = false;
  beginSeeing(now);
  return Status.Ok;
}

/** No beat came before `period`. */
function passTime(period: i32): void {
  const seenUntil = min(period, blindFrom);
  const counts = hasHeart || silenceKind === Op.Fibrillation;
  if (counts && seenUntil - silenceStart > silenceLimit) {
    beginSilence(seenUntil - silenceStart, silenceKind);
    for (let rule = 0; rule < table.ruleCount; rule++)
      watches.get(rule).judgeSilence(table.rule(rule), silenceStart, seenUntil);
    silenceLimit = nextPausePeriods;
  }
  if (period < blindFrom) return;
  if (rhythm.known !== 0 || seenUntil > silenceStart) finish(seenUntil);
  rhythm.forget();
  beginSeeing(blindTo + 1);
}

export function onBeat(beat: Beat): void {
  // The beat that confirms a heart confirms the one before it too.
  if (!beat.isDoubtful && rhythm.known !== 0) hasHeart = true;
  passTime(beat.period);
  if (!beat.isDoubtful) hasHeart = true;
  if (beat.period < silenceStart) return;
  rhythm.remember(beat);
  beginSilence(0, Op.Pause);
  for (let rule = 0; rule < table.ruleCount; rule++) watches.get(rule).judgeBeat(table.rule(rule));
  silenceStart = beat.period;
  silenceLimit = nextPausePeriods;
}

/** Lets time pass. The arguments are the beat detector's. */
export function advance(settled: i32, lastBlind: i32, blindStart: i32): void {
  if (lastBlind > blindTo) {
    if (silenceKind === Op.Pause) blindFrom = min(blindFrom, max(blindStart, blindTo + 1));
    blindTo = lastBlind;
  }
  if (settled >= blindFrom || settled - silenceStart > silenceLimit) passTime(settled);
}

/** Fibrillation begins or ends at `period`, and every open event ends with what went before. */
export function setFibrillating(isFibrillating: bool, period: i32): void {
  passTime(period);
  finish(period);
  beginSeeing(period);
  silenceKind = isFibrillating ? Op.Fibrillation : Op.Pause;
  // A rule may ask which beats led into it.
  if (isFibrillating) silenceLimit = 0;
  else rhythm.forget();
}

export function finish(end: i32): void {
  for (let rule = 0; rule < table.ruleCount; rule++) watches.get(rule).end(end);
}
