// Codes the 250 Hz record and the pace channel without loss, a period at a time.

import { MAX_LEADS } from "../contract/signal";
import { Shorts, Table } from "../dsp/arrays";
import { zigzag } from "../dsp/math";
import { hasFastPath, leads } from "../settings";
import { BitWriter, MAX_CODE_BITS, RiceCoder } from "./rice";

export const MAX_PERIOD_BITS = (MAX_LEADS + 1) * MAX_CODE_BITS;

@unmanaged
class LeadCoder extends RiceCoder {
  last: i32;

  /** Below 2^17 for 16-bit samples. */
  @inline residual(sample: i32): i32 {
    return zigzag(sample - this.last);
  }
}

const coders = changetype<Table<LeadCoder>>(memory.data(MAX_LEADS * offsetof<LeadCoder>(), 4));
const paceCoder = changetype<RiceCoder>(memory.data(offsetof<RiceCoder>(), 4));

/** Forgets the past, so that a block decodes without the one before it. */
export function beginBlock(): void {
  coders.clear(MAX_LEADS);
  for (let lead = 0; lead < leads; lead++) coders.get(lead).reset();
  paceCoder.reset();
}

export function measure(frame: Shorts, paceLevel: i32): i32 {
  let bits = hasFastPath ? paceCoder.measure(paceLevel) : 0;
  for (let lead = 0; lead < leads; lead++) {
    const coder = coders.get(lead);
    bits += coder.measure(coder.residual(frame.get(lead)));
  }
  return bits;
}

export function write(out: BitWriter, frame: Shorts, paceLevel: i32): void {
  for (let lead = 0; lead < leads; lead++) {
    const coder = coders.get(lead);
    coder.write(out, coder.residual(frame.get(lead)));
    coder.last = frame.get(lead);
  }
  if (hasFastPath) paceCoder.write(out, paceLevel);
}
