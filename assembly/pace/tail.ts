// A recharge tail, a value a period, and the fit that finds its shape.
//
// Pacemakers recharge passively (an exponential) or actively (a level or a ramp), and the evoked QRS
// rides on the result. So no one formula is solved: a few shapes are drawn through the samples, and
// the one that leaves the least movement behind wins. The QRS costs all of them about the same.

import { Ints } from "../dsp/arrays";
import { squareRoot } from "../dsp/math";
import { ByLead } from "./by-lead";

/** The fit sees this many periods, 132 ms: more than the longest active recharge. */
export const FIT_PERIODS = 33;
/** Movement is measured over at most this many periods, one cycle of 50 Hz. */
export const MAX_LAG = 5;
const SHARE_BITS = 30;
const WHOLE = 1 << SHARE_BITS;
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
  return sum;
}

function attempt(tail: Tail, start: i32, ratio: i32, fall: i32): void {
  const sum = movement(start, ratio, fall);
  if (sum >= leastMovement) return;
  leastMovement = sum;
  tail.share = WHOLE;
  tail.ratio = ratio;
  tail.fall = fall;
}

/** Gives `tail`, whose starts are set, the best shape for `count` samples of `lead`, or none. */
export function fit(tail: Tail, lead: i32, count: i32, lagPeriods: i32): void {
  const start = tail.inLead(lead);
  length = count;
  lag = lagPeriods;
  leastMovement = i32.MAX_VALUE;
  // A tail has to explain a fair part of the movement, or it may be a piece of a QRS.
  leastMovement = movement(0, 0, 0);
  leastMovement -= leastMovement >> 3;
  tail.share = 0;
  // The last tail's shape comes first: it is usually right, and then the others lose quickly.
  attempt(tail, start, tail.ratio, tail.fall);
  attempt(tail, start, LEVEL_RATIO, 0);
  for (let doublings = 0; 1 << doublings < count; doublings++) {
    const sample = start < 0 ? -samples.get(1 << doublings) : samples.get(1 << doublings);
    if (sample >= abs(start)) continue;
    const left = sample > 0 ? <i32>(((<i64>sample) << SHARE_BITS) / abs(start)) : 0;
    let root = left;
    for (let step = 0; step < doublings; step++) root = squareRoot(root) << RATIO_BITS;
    attempt(tail, start, root >> RATIO_BITS, 0);
    attempt(tail, start, LEVEL_RATIO, (WHOLE - left) >> doublings);
  }
}
