// Codes the 250 Hz record and the pace channel without loss, a period at a time.

import { QUIET_ORDER, STEEP_ORDER } from "../contract/card";
import { MAX_LEADS } from "../contract/signal";
import { clear, Ints, Shorts } from "../dsp/arrays";
import { zigzag } from "../dsp/math";
import { hasFastPath, leads } from "../settings";
import { Predictor, Steps } from "./predictor";
import { BitWriter, MAX_CODE_BITS, RiceCoder } from "./rice";

export const MAX_PERIOD_BITS = (MAX_LEADS + 1) * MAX_CODE_BITS;

/** The weights, in sixteenths, that best continue a QRS band-limited to about 100 Hz. */
const FIRST_STEEP_WEIGHTS = changetype<Ints>(memory.data<i32>([25, -22, 16, -7]));
/** Every third period teaches the predictors: more would cost time and gain nothing. */
const PERIODS_PER_LESSON = 3;

/**
 *   ┌───────────┬──────┬───────┬─────────────────┬─────────────────┐
 *   │ RiceCoder │ last │ Steps │ quiet Predictor │ steep Predictor │
 *   └───────────┴──────┴───────┴─────────────────┴─────────────────┘
 */
@unmanaged
class LeadCoder extends RiceCoder {
  last: i32;

  @inline get steps(): Steps {
    return changetype<Steps>(changetype<usize>(this) + offsetof<LeadCoder>());
  }

  @inline predictor(isSteep: bool): Predictor {
    const quiet = changetype<usize>(this.steps) + offsetof<Steps>();
    return changetype<Predictor>(isSteep ? quiet + Predictor.BYTES : quiet);
  }
}

const LEAD_BYTES = <i32>(offsetof<LeadCoder>() + offsetof<Steps>()) + 2 * Predictor.BYTES;
const coders = memory.data(MAX_LEADS * LEAD_BYTES, 4);
const paceCoder = changetype<RiceCoder>(memory.data(offsetof<RiceCoder>(), 4));
/** Into the open timeline block. */
export const bits = changetype<BitWriter>(memory.data(offsetof<BitWriter>(), 4));
let periodsToLesson = 0;

function coderOf(lead: i32): LeadCoder {
  return changetype<LeadCoder>(coders + lead * LEAD_BYTES);
}

export function reset(): void {
  clear(coders, MAX_LEADS * LEAD_BYTES);
  periodsToLesson = 0;
  for (let lead = 0; lead < leads; lead++) {
    const steep = coderOf(lead).predictor(true);
    for (let index = 0; index < STEEP_ORDER; index++)
      steep.seed(index, FIRST_STEEP_WEIGHTS.get(index));
  }
}

/** Writes the head from which a block decodes without the one before it. */
export function beginBlock(): void {
  for (let lead = 0; lead < leads; lead++) {
    const coder = coderOf(lead);
    coder.reset();
    clear(changetype<usize>(coder.steps), offsetof<Steps>());
    bits.write(coder.last & 0xffff, 16);
    coder.predictor(false).beginBlock(bits, QUIET_ORDER);
    coder.predictor(true).beginBlock(bits, STEEP_ORDER);
  }
  paceCoder.reset();
}

/** The bits that `write` would take. */
export function measure(frame: Shorts, paceLevel: i32): i32 {
  let length = hasFastPath ? paceCoder.measure(paceLevel) : 0;
  for (let lead = 0; lead < leads; lead++) {
    const coder = coderOf(lead);
    const predicted = coder.predictor(coder.steps.isSteep).predict(coder.steps);
    length += coder.measure(zigzag(frame.get(lead) - coder.last - predicted));
  }
  return length;
}

/** An error is within ±2^17 for 16-bit samples. */
export function write(frame: Shorts, paceLevel: i32): void {
  const isLesson = periodsToLesson === 0;
  periodsToLesson = (isLesson ? PERIODS_PER_LESSON : periodsToLesson) - 1;
  const count = leads;
  frame.confine(MAX_LEADS);
  for (let lead = 0; lead < MAX_LEADS && lead < count; lead++) {
    const coder = inline.always(coderOf(lead));
    const steps = coder.steps;
    const predictor = coder.predictor(steps.isSteep);
    const sample = frame.get(lead);
    const step = sample - coder.last;
    const error = step - predictor.predict(steps);
    if (isLesson) predictor.learn(steps, error);
    steps.push(step);
    coder.last = sample;
    coder.write(bits, inline.always(zigzag(error)));
  }
  if (hasFastPath) paceCoder.write(bits, paceLevel);
}
