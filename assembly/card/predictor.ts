// Predicts a lead's next step from its last ones, and learns to do it better.
//
// The weights are frozen for a block and written at its head, so a reader needs neither the blocks
// before it nor the learning rule. Learning is one step of gradient descent a block.

import {
  MAX_REMEMBERED_STEP,
  QUIET_ORDER,
  STEEP_COUNTS,
  WEIGHT_BITS,
  WEIGHT_FRACTION_BITS,
} from "../contract/card";
import { Ints } from "../dsp/arrays";
import { clamp } from "../dsp/math";
import { BitWriter } from "./rice";

/** Weights are learned with this many more fraction bits than the card keeps. */
const FINE_BITS = 6;
const MAX_WEIGHT = (1 << (WEIGHT_BITS - 1)) - 1;
/** A block in which every error agrees with a step moves that step's weight by 1 / 2^this. */
const LEARNING_SHIFT = 4;
/** Stands for the evidence of earlier blocks, so that a few samples cannot move a weight far. */
const PRIOR_COUNTS = 200;

/** A lead's last steps, the latest first. */
@unmanaged
export class Steps {
  a: i32;
  b: i32;
  c: i32;
  d: i32;
  e: i32;
  f: i32;

  @inline get isSteep(): bool {
    return abs(this.a) + abs(this.b) >= STEEP_COUNTS;
  }

  @inline push(step: i32): void {
    this.f = this.e;
    this.e = this.d;
    this.d = this.c;
    this.c = this.b;
    this.b = this.a;
    this.a = clamp(step, -MAX_REMEMBERED_STEP, MAX_REMEMBERED_STEP);
  }
}

/**
 *   ┌────────────────┬─────────────────────┬──────────────────┬───────────┐
 *   │ 6 weights      │ 6 weights, finer    │ 6 gradients      │ magnitude │
 *   └────────────────┴─────────────────────┴──────────────────┴───────────┘
 *
 * Over a block of 1500 periods, a gradient stays within 2^20 and the magnitude within 2^23.
 */
@unmanaged
export class Predictor {
  static readonly BYTES: i32 = (3 * QUIET_ORDER + 1) * 4;

  @inline private get weights(): Ints {
    return Ints.at(changetype<usize>(this));
  }

  @inline private get fineWeights(): Ints {
    return this.weights.from(QUIET_ORDER);
  }

  /** The last entry is the magnitude: the sum of the sizes of the steps that were learned from. */
  @inline private get gradients(): Ints {
    return this.weights.from(2 * QUIET_ORDER);
  }

  /** Sets a weight of a predictor whose memory is zero, before it has learned anything. */
  seed(index: i32, sixteenths: i32): void {
    this.fineWeights.set(index, sixteenths << FINE_BITS);
  }

  /** Within ±2^13. */
  @inline predict(steps: Steps): i32 {
    const weights = this.weights;
    const near = weights.get(0) * steps.a + weights.get(1) * steps.b + weights.get(2) * steps.c;
    const far = weights.get(3) * steps.d + weights.get(4) * steps.e + weights.get(5) * steps.f;
    return (near + far + (1 << (WEIGHT_FRACTION_BITS - 1))) >> WEIGHT_FRACTION_BITS;
  }

  /** Only the error's sign counts, so that an artefact teaches no more than any other sample. */
  learn(steps: Steps, error: i32): void {
    const gradients = this.gradients;
    let magnitude = 0;
    for (let index = 0; index < QUIET_ORDER; index++) {
      const step = changetype<Ints>(steps).get(index);
      gradients.set(index, gradients.get(index) + (error < 0 ? -step : step));
      magnitude += abs(step);
    }
    gradients.set(QUIET_ORDER, gradients.get(QUIET_ORDER) + magnitude);
  }

  /** Takes in what the last block taught, and writes the first `order` weights for the next. */
  beginBlock(out: BitWriter, order: i32): void {
    const magnitude = this.gradients.get(QUIET_ORDER) / QUIET_ORDER + PRIOR_COUNTS;
    for (let index = 0; index < order; index++) {
      const change =
        (this.gradients.get(index) << (WEIGHT_FRACTION_BITS + FINE_BITS - LEARNING_SHIFT)) /
        magnitude;
      const limit = MAX_WEIGHT << FINE_BITS;
      const fine = clamp(this.fineWeights.get(index) + change, -limit, limit);
      const weight = (fine + (1 << (FINE_BITS - 1))) >> FINE_BITS;
      this.fineWeights.set(index, fine);
      this.weights.set(index, weight);
      out.write(weight & ((1 << WEIGHT_BITS) - 1), WEIGHT_BITS);
    }
    this.gradients.fill(0, QUIET_ORDER + 1);
  }
}
