// A recharge tail, a value a period, and the fit that finds its shape.
//
// Pacemakers recharge passively (an exponential) or actively (a level or a ramp), and the evoked QRS
// rides on the result. So no one formula is solved: a few shapes are drawn through the samples, and
// the one that leaves the least movement behind wins. The QRS costs all of them about the same.

import { Ints } from "../dsp/arrays";
import { squareRoot } from "../dsp/math";
import { ByLead } from "./by-lead";
import { COUNTS_PER_MV } from "./means";

/** The fit sees this many periods, 132 ms: more than the longest active recharge. */
export const FIT_PERIODS = 33;
/** Movement is measured over at most this many periods, one cycle of 50 Hz. */
export const MAX_LAG = 5;
/** Less than this, 0.04 mV, is no tail worth fitting, and no step that looks like a QRS. */
export const FAINT = COUNTS_PER_MV / 25;
/** The ECG is calm after a pulse if it stays within 0.16 mV for this many periods. */
const CALM_PERIODS = 6;
const CALM = 4 * FAINT;
const QRS_PERIODS = 28;
const SHARE_BITS = 30;
export const WHOLE = 1 << SHARE_BITS;
/** A ramp ends within about 100 ms. A longer one could only be a slow exponential and a QRS. */
const LEAST_FALL = WHOLE / 26;
const RATIO_BITS = 15;
const LEVEL_RATIO = 1 << RATIO_BITS;
/** Whatever outlasts the fit's span decays with a time constant of 130 ms or less. */
const SLOWEST_RATIO = LEVEL_RATIO - LEVEL_RATIO / 33;

/** Its number in each lead is its first value, below 2^23. */
@unmanaged
export class Tail extends ByLead {
  /** What is left of it now, out of `WHOLE`. Each period multiplies by `ratio` and takes `fall`. */
  share: i32;
  ratio: i32;
  fall: i32;

  @inline get isExponential(): bool {
    return this.fall === 0 && this.ratio <= SLOWEST_RATIO;
  }

  /** Whether a ramp meets zero about now. */
  @inline get isAtKink(): bool {
    return this.share > 0 && this.share < this.fall + (this.fall >> 1);
  }

  @inline next(share: i32): i32 {
    return max(<i32>((<i64>share * this.ratio) >> RATIO_BITS) - this.fall, 0);
  }

  @inline at(share: i32, lead: i32): i32 {
    return <i32>((<i64>this.inLead(lead) * share) >> SHARE_BITS);
  }

  ensureDecay(): void {
    this.ratio = min(this.ratio, SLOWEST_RATIO);
  }
}

/** What `fit` fits: one lead from the tail's start on, less the ECG as it stood before the pulse. */
export const samples = Ints.at(memory.data(FIT_PERIODS * 4, 4));
/** What a shape leaves, after `MAX_LAG` zeros. */
const residuals = Ints.at(memory.data((MAX_LAG + FIT_PERIODS) * 4, 4)).from(MAX_LAG);

// The fit in progress.
let length = 0;
let lag = 0;
let leastMovement = 0;

/** Sums the movement that a shape leaves, until it is clear that the shape has lost. */
function movement(start: i32, ratio: i32, fall: i32): i32 {
  let share = WHOLE;
  let sum = 0;
  for (let at = 0; at < length && sum < leastMovement; at++) {
    const residual = samples.get(at) - <i32>((<i64>start * share) >> SHARE_BITS);
    residuals.set(at, residual);
    sum += abs(residual - residuals.get(at - lag));
    share = max(<i32>((<i64>share * ratio) >> RATIO_BITS) - fall, 0);
  }
  // What is left after a whole QRS has still to come back.
  return length < QRS_PERIODS ? sum : sum + lag * abs(residuals.get(length - 1));
}

function attempt(tail: Tail, start: i32, ratio: i32, fall: i32): void {
  let sum = movement(start, ratio, fall);
  // Passive recharge is the rule, so a ramp must win clearly.
  if (fall > 0) sum += sum >> 2;
  if (sum >= leastMovement) return;
  leastMovement = sum;
  tail.share = WHOLE;
  tail.ratio = ratio;
  tail.fall = fall;
}

/** How many samples come before the tail is cut off: a jump to nothing, with calm on each side. */
function uncutLength(start: i32, count: i32): i32 {
  let before = 0;
  for (let at = 1; at < count - 2; at++) {
    const jump = abs(samples.get(at + 1) - samples.get(at - 1));
    const after = abs(samples.get(at + 2) - samples.get(at + 1));
    const isGone = 4 * abs(samples.get(at + 1)) < abs(start);
    if (isGone && 2 * jump > abs(start) && jump > 4 * (before + after)) return at;
    before = abs(samples.get(at) - samples.get(at - 1));
  }
  return count;
}

/** Whether the ECG does little in the first periods after the pulse, if `tail` is right. */
export function leavesCalm(tail: Tail, lead: i32): bool {
  let share = tail.share;
  for (let at = 0; at < min(length, CALM_PERIODS); at++) {
    if (abs(samples.get(at) - tail.at(share, lead)) > CALM) return false;
    share = tail.next(share);
  }
  return true;
}

/** Takes `count` samples and the span over which to measure movement. Returns how many precede a cut. */
export function prepare(count: i32, lagPeriods: i32): i32 {
  length = uncutLength(samples.get(0), count);
  lag = lagPeriods;
  return length;
}

/**
 * Gives `tail`, whose first values are set, the best shape in `lead`, or none. The shape of `usual`
 * is tried first, so the others lose quickly; they must beat it by 1 / 2^`loyaltyShift`.
 */
export function fit(tail: Tail, lead: i32, usual: Tail, loyaltyShift: i32): void {
  const start = tail.inLead(lead);
  tail.share = 0;
  if (abs(start) < FAINT) return;
  leastMovement = i32.MAX_VALUE;
  if (length > 1 && usual.share > 0) {
    attempt(tail, start, usual.ratio, usual.fall);
    leastMovement -= leastMovement >> loyaltyShift;
  }
  // No tail at all has a head start too, or a piece of a QRS would often pass for one.
  const without = movement(0, 0, 0);
  if (without < leastMovement) {
    leastMovement = without - (without >> 3);
    tail.share = 0;
  }
  attempt(tail, start, LEVEL_RATIO, 0);
  for (let doublings = 0; 1 << doublings < length; doublings++) {
    const sample = start < 0 ? -samples.get(1 << doublings) : samples.get(1 << doublings);
    if (sample >= abs(start)) continue;
    const left = sample > 0 ? <i32>(((<i64>sample) << SHARE_BITS) / abs(start)) : 0;
    let root = left;
    for (let step = 0; step < doublings; step++) root = squareRoot(root) << RATIO_BITS;
    attempt(tail, start, root >> RATIO_BITS, 0);
    const fall = (WHOLE - left) >> doublings;
    if (fall >= LEAST_FALL) attempt(tail, start, LEVEL_RATIO, fall);
  }
}
