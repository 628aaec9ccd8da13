// The latest output of both converters: what the firmware was given, kept for display.

import {
  FAST_COUNTS_PER_MV,
  FAST_FRAMES_PER_PERIOD,
  FAST_RATE_HZ,
  SLOW_RATE_HZ,
} from "../../assembly/contract/signal.js";
import { toMillivolts } from "../../host/card/as-recording.js";
import { secondsOf } from "../../host/card/notes.js";
import type { Pulse } from "../../host/card/pulses.js";
import type { Piece } from "../../host/desk/drawing/trace.js";
import type { FrontendBlock } from "../frontend/frontend.js";

/** A sweep of the widest screen. */
const SLOW_PERIODS = 60 * SLOW_RATE_HZ;
/** A pulse's note reaches the card within 9 s: the firmware's delay, and a block's longest time. */
const FAST_FRAMES = 12 * FAST_RATE_HZ;

export const SCOPE_MS = { from: -0.5, to: 3 };

/** A pulse as the fast converter saw it, in its strongest lead. */
export interface PulseShot {
  readonly pulse: Pulse;
  /** From the leading edge that the firmware found. */
  readonly millis: number[];
  /** From the level before it. */
  readonly millivolts: number[];
}

export class ConverterTap {
  /** Twice what is kept, so that it is seldom shifted and a trace is one piece. */
  private readonly slow: Float32Array[];
  private firstPeriod = 0;
  private endPeriod = 0;
  /** A ring of interleaved frames. */
  private readonly fast: Int32Array;

  constructor(private readonly leads: number) {
    this.slow = Array.from({ length: leads }, () => new Float32Array(2 * SLOW_PERIODS));
    this.fast = new Int32Array(FAST_FRAMES * leads);
  }

  get seconds(): number {
    return secondsOf(this.endPeriod);
  }

  add({ firstPeriod, periods, slow, fast }: FrontendBlock): void {
    this.endPeriod = firstPeriod + periods;
    if (this.endPeriod - this.firstPeriod > 2 * SLOW_PERIODS) {
      for (const samples of this.slow) samples.copyWithin(0, SLOW_PERIODS);
      this.firstPeriod += SLOW_PERIODS;
    }
    const first = firstPeriod - this.firstPeriod;
    for (const [at, value] of toMillivolts(slow).entries())
      this.slow[at % this.leads][first + Math.floor(at / this.leads)] = value;
    const start = firstPeriod * FAST_FRAMES_PER_PERIOD * this.leads;
    for (let at = 0; at < fast.length; at++) this.fast[(start + at) % this.fast.length] = fast[at];
  }

  /** A lead's 250 Hz signal up to a time. */
  pieceUntil(lead: number, seconds: number): Piece {
    const end = Math.min(Math.floor(seconds * SLOW_RATE_HZ), this.endPeriod);
    const millivolts = this.slow[lead].subarray(0, Math.max(end - this.firstPeriod, 0));
    return { startSeconds: secondsOf(this.firstPeriod), rateHz: SLOW_RATE_HZ, millivolts };
  }

  shotOf(pulse: Pulse): PulseShot {
    const frameAt = (millis: number): number =>
      Math.max(Math.round((pulse.seconds + millis / 1000) * FAST_RATE_HZ), 0);
    const first = frameAt(SCOPE_MS.from);
    const frames = Array.from({ length: frameAt(SCOPE_MS.to) - first + 1 }, (_, at) => first + at);
    const countsAt = (frame: number): number =>
      this.fast[(frame * this.leads + pulse.lead) % this.fast.length];
    return {
      pulse,
      millis: frames.map((frame) => (frame / FAST_RATE_HZ - pulse.seconds) * 1000),
      millivolts: frames.map((frame) => (countsAt(frame) - countsAt(first)) / FAST_COUNTS_PER_MV),
    };
  }
}
