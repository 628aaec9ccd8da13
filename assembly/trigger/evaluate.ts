// Runs a rule's code on the remembered beats, all ages at once.

import { MAX_STACK, Measure, Op, Relation } from "../contract/program";
import { PERIOD_MILLIS, SLOW_RATE_HZ } from "../contract/signal";
import { Ints } from "../dsp/arrays";
import { SCRATCH, SCRATCH_BYTES } from "../dsp/shared";
import * as rhythm from "./rhythm";
import { Cursor } from "./table";

// A condition's two highest bits stand for no beat.
/** The silence since the last beat shows it. */
export const SHOWN_BY_SILENCE = 1 << 30;
/** It is true for want of something, which no beat shows. */
const SHOWN_BY_NOTHING = 1 << 31;
export const BEAT_BITS = SHOWN_BY_SILENCE - 1;

const MINUTE_PERIODS = 60 * SLOW_RATE_HZ;
/** No heart is faster, and this times 29 minutes of periods fits in 31 bits. */
const MAX_BPM = 1000;
if ((MAX_STACK + 1) * 4 > SCRATCH_BYTES) ERROR("The scratch memory is too small");
const stack = changetype<Ints>(SCRATCH);

/** Whether the code that ran last asked about intervals alone, and not about the beats themselves. */
export let isAboutIntervals = false;
/** The least limit that a silence has not passed yet, of those met since `beginSilence`. */
export let nextPausePeriods = 0;
let silencePeriods = 0;
/** The operation that asks about this silence. */
let silenceKind = Op.Pause;

/** Sets the time since the last beat, or in fibrillation, for the code that runs next. */
export function beginSilence(periods: i32, kind: Op): void {
  silencePeriods = periods;
  silenceKind = kind;
  nextPausePeriods = i32.MAX_VALUE;
}

function newest(beats: i32): i32 {
  return (1 << beats) - 1;
}

function holds(value: i32, relation: i32, limit: i32): bool {
  if (value === limit) return (relation & Relation.Equal) !== 0;
  return (relation & (value < limit ? Relation.Less : Relation.Greater)) !== 0;
}

/** Both sides are multiplied out, so that nothing is divided or rounded. */
function passes(age: i32, measure: Measure, relation: i32, limit: i32): bool {
  const beat = rhythm.beatAt(age);
  const interval = <i32>beat.interval;
  let value = <i32>beat.pulses;
  let unit = 1;
  if (measure === Measure.ChangePercent) {
    value = 100 * abs(interval - <i32>rhythm.beatAt(age + 1).interval);
    unit = rhythm.meanInterval;
  } else if (measure === Measure.RateBpm) {
    value = MINUTE_PERIODS;
    unit = interval;
  } else if (measure === Measure.IntervalPercent) {
    value = 100 * interval;
    unit = rhythm.meanInterval;
  } else if (measure === Measure.IntervalMillis) value = interval * PERIOD_MILLIS;
  else if (measure === Measure.WidthMillis) value = <i32>beat.widthPeriods * PERIOD_MILLIS;
  return holds(value, relation, limit * unit);
}

function compare(measure: Measure, relation: i32, limit: i32, beats: i32): i32 {
  // An interval needs the beat before, and a change the two before.
  let earlierBeats = measure === Measure.ChangePercent ? 2 : 1;
  if (measure >= Measure.WidthMillis) {
    earlierBeats = 0;
    isAboutIntervals = false;
  }
  let mask = 0;
  for (let age = min(beats, popcnt(rhythm.known) - earlierBeats) - 1; age >= 0; age--)
    mask = (mask << 1) | i32(passes(age, measure, relation, limit));
  return mask;
}

/** The intervals that are themselves past the limit show the mean rate. */
function meanRate(beats: i32, relation: i32, bpm: i32): i32 {
  if (rhythm.known >> beats === 0) return 0;
  const periods = min(
    rhythm.beatAt(0).period - rhythm.beatAt(beats).period,
    beats * MINUTE_PERIODS,
  );
  if (!holds(beats * MINUTE_PERIODS, relation, min(bpm, MAX_BPM) * periods)) return 0;
  return compare(Measure.RateBpm, relation, bpm, beats) | SHOWN_BY_NOTHING;
}

/** `tests` are in time order. */
function pattern(tests: Ints, length: i32, before: i32, after: i32): i32 {
  for (let at = 0; at < length; at++)
    if (((tests.get(at) >> (length - 1 - at)) & 1) === 0) return 0;
  return newest(length - before) & ~newest(after);
}

function silence(kind: Op, millis: i32): i32 {
  if (kind !== silenceKind) return 0;
  const periods = millis / PERIOD_MILLIS;
  if (silencePeriods > periods) return SHOWN_BY_SILENCE;
  nextPausePeriods = min(nextPausePeriods, periods);
  return 0;
}

/** The condition that a validated `code` gives, or 0 if it is empty. */
export function evaluate(code: Cursor, reach: i32): i32 {
  const end = code.pastField;
  const known = rhythm.known;
  // The top of the stack is kept out of memory.
  let top = 0;
  let depth = 0;
  isAboutIntervals = true;
  for (let op = code.plus(1); op.isBefore(end); op = op.nextOp) {
    const kind = op.byte(0);
    switch (kind) {
      case Op.Not:
        top = ~top & known;
        break;
      case Op.And:
        top &= stack.get(--depth);
        break;
      case Op.Or:
        top |= stack.get(--depth);
        break;
      case Op.After:
        top = (top & BEAT_BITS) >> 1;
        break;
      case Op.Compare:
        stack.set(depth++, top);
        top = compare(op.byte(1), op.byte(2), op.pair(3), reach);
        break;
      case Op.Count:
        top &= newest(op.byte(2));
        if (popcnt(top) < op.byte(1)) top = 0;
        break;
      case Op.Pattern:
        stack.set(depth, top);
        depth -= op.byte(1) - 1;
        top = pattern(stack.from(depth), op.byte(1), op.byte(2), op.byte(3));
        break;
      case Op.MeanRate:
        stack.set(depth++, top);
        top = meanRate(op.byte(1), op.byte(2), op.pair(3));
        break;
      case Op.Pause:
      case Op.Fibrillation:
        stack.set(depth++, top);
        top = silence(kind, op.pair(1));
        break;
      case Op.Unless:
        top = top === 0 ? SHOWN_BY_NOTHING : 0;
        break;
      case Op.Both:
        depth--;
        top = top === 0 || stack.get(depth) === 0 ? 0 : top | stack.get(depth);
        break;
      default:
        stack.set(depth++, top);
        top = rhythm.beatsWith(kind - Op.FirstTrait);
        isAboutIntervals = false;
    }
  }
  return top;
}
