// What the 250 Hz record shows round a spike of the pace channel.

import {
  FAST_RATE_HZ,
  MISSING,
  PACE_COUNTS_PER_MV,
  SLOW_COUNTS_PER_MV,
} from "../../../../assembly/contract/signal.js";
import type { Card } from "../../../card/card.js";
import type { Pulse } from "../../../card/pulses.js";
import type { Spike } from "./pace-channel.js";

/** The record is read this much at a time. */
const STRETCH_PERIODS = 4096;
/** A spike spoils this many periods to either side; the record is compared beyond them. */
const SPOILT_PERIODS = 3;
const BEFORE_PERIODS = 14;
const AFTER_PERIODS = 40;
/** At the onset of a QRS, the record swings this many times more after than before. */
const ONSET_RATIO = 3;

function swing(samples: Int16Array): number {
  return Math.max(...samples) - Math.min(...samples);
}

/** It is quickest when asked about spikes in order. */
export class Remains {
  private first = Infinity;
  private record: Int16Array[] = [];

  constructor(private readonly card: Card) {}

  /** Whether a wave begins at the spike, rather than having its sharpest point there. */
  opensWave({ period }: Spike): boolean {
    let [before, after] = [0, 0];
    for (const [, samples] of this.leadsRound(period)) {
      before += swing(samples.subarray(0, BEFORE_PERIODS - SPOILT_PERIODS + 1));
      after += swing(samples.subarray(BEFORE_PERIODS + SPOILT_PERIODS + 1));
    }
    return after > ONSET_RATIO * before;
  }

  /** What is left of a pulse is one sample of the input wide, and as high as either channel shows. */
  pulseOf({ period, level, seconds }: Spike): Pulse {
    let [lead, height] = [0, 0];
    for (const [index, samples] of this.leadsRound(period)) {
      for (const at of [BEFORE_PERIODS, BEFORE_PERIODS + 1]) {
        const own = samples[at] - (samples[at - 2] + samples[at + 2]) / 2;
        if (Math.abs(own) > Math.abs(height)) [lead, height] = [index, own];
      }
    }
    const millivolts = Math.max(Math.abs(height) / SLOW_COUNTS_PER_MV, level / PACE_COUNTS_PER_MV);
    const widthMs = 1000 / (this.card.label.sourceRateHz ?? FAST_RATE_HZ);
    const amplitudeMv = height < 0 ? -millivolts : millivolts;
    return { seconds, amplitudeMv, widthMs, lead, chamber: "unknown" };
  }

  /** The leads that are whole there, each with its number. */
  private leadsRound(period: number): [number, Int16Array][] {
    const [from, to] = [period - BEFORE_PERIODS, period + AFTER_PERIODS];
    if (from < this.first || to > this.first + STRETCH_PERIODS) {
      this.first = from;
      this.record = this.card.readRecord(from, STRETCH_PERIODS);
    }
    const leads = this.record.map((samples) =>
      samples.subarray(from - this.first, to - this.first),
    );
    return [...leads.entries()].filter(([, samples]) => !samples.includes(MISSING));
  }
}
