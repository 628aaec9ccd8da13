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

/** A value for each of the last six steps, the latest first. Fields are cheaper than an array. */
@unmanaged
class Six {
  a: i32;
  b: i32;
  c: i32;
  d: i32;
  e: i32;
  f: i32;

  @inline get all(): Ints {
    return changetype<Ints>(this);
  }

  /** The `index`th of several that lie side by side. */
  @inline neighbour(index: i32): Six {
    return changetype<Six>(this.all.from(index * QUIET_ORDER));
  }
}

@unmanaged
export class Steps extends Six {
  @inline get isSteep(): bool {
    return abs(this.a) + abs(this.b) >= STEEP_COUNTS;
  }

  @inline push(step: i32): void {
    this.f = this.e;
    this.e = this.d;
    this.d = this.c;
    this.c = this.b;
    this.b = this.a;
    this.a = step;
    if (<u32>(step + MAX_REMEMBERED_STEP) > <u32>(2 * MAX_REMEMBERED_STEP))
      this.a = clamp(step, -MAX_REMEMBERED_STEP, MAX_REMEMBERED_STEP);
  }
}

@unmanaged
class Gradients extends Six {
  /** The summed sizes of a near and a far step, by which the gradients are scaled. */
  magnitude: i32;
}

/**
 *   ┌────────────────┬─────────────────────┬──────────────────┬───────────┐
 *   │ 6 weights      │ 6 weights, finer    │ 6 gradients      │ magnitude │
 *   └────────────────┴─────────────────────┴──────────────────┴───────────┘
 *
 * Over a block of 1500 periods, a gradient stays within 2^20 and the magnitude within 2^23.
 */
@unmanaged
export class Predictor extends Six {
  static readonly BYTES: i32 = (3 * QUIET_ORDER + 1) * 4;

  @inline private get fineWeights(): Ints {
    return this.neighbour(1).all;
  }

  @inline private get gradients(): Gradients {
    return changetype<Gradients>(this.neighbour(2));
  }

  /** Sets a weight of a predictor whose memory is zero, before it has learned anything. */
  seed(index: i32, sixteenths: i32): void {
    this.fineWeights.set(index, sixteenths << FINE_BITS);
  }

  /** Within ±2^13. */
  @inline predict(steps: Steps): i32 {
    const near = this.a * steps.a + this.b * steps.b + this.c * steps.c;
    const far = this.d * steps.d + this.e * steps.e + this.f * steps.f;
    return (near + far + (1 << (WEIGHT_FRACTION_BITS - 1))) >> WEIGHT_FRACTION_BITS;
  }

  /** Only the error's sign counts, so that an artefact teaches no more than any other sample. */
  @inline learn(steps: Steps, error: i32): void {
    if (error === 0) return;
    const gradients = this.gradients;
    const sign = error < 0 ? -1 : 1;
    gradients.magnitude += abs(steps.a) + abs(steps.d);
    gradients.a += sign * steps.a;
    gradients.b += sign * steps.b;
    gradients.c += sign * steps.c;
    gradients.d += sign * steps.d;
    gradients.e += sign * steps.e;
    gradients.f += sign * steps.f;
  }

  /** Takes in what the last block taught, and writes the first `order` weights for the next. */
  beginBlock(out: BitWriter, order: i32): void {
    const magnitude = (this.gradients.magnitude >> 1) + PRIOR_COUNTS;
    for (let index = 0; index < order; index++) {
      const change =
        (this.gradients.all.get(index) << (WEIGHT_FRACTION_BITS + FINE_BITS - LEARNING_SHIFT)) /
        magnitude;
      const limit = MAX_WEIGHT << FINE_BITS;
      const fine = clamp(this.fineWeights.get(index) + change, -limit, limit);
      const weight = (fine + (1 << (FINE_BITS - 1))) >> FINE_BITS;
      this.fineWeights.set(index, fine);
      this.all.set(index, weight);
      out.write(weight & ((1 << WEIGHT_BITS) - 1), WEIGHT_BITS);
    }
    this.gradients.all.fill(0, QUIET_ORDER + 1);
  }
}
