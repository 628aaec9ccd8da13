// What the 250 Hz record shows round a spike.

import {
  FAST_RATE_HZ,
  MISSING,
  PACE_COUNTS_PER_MV,
  SLOW_COUNTS_PER_MV,
  SLOW_RATE_HZ,
} from "../../../../../assembly/contract/signal.js";
import type { Card } from "../../../../card/card.js";
import type { Pulse } from "../../../../card/pulses.js";
import type { Spike } from "./pace-channel.js";

/** The record is read this much at a time. */
const STRETCH_PERIODS = 4096;
/** A spike's top lies within this many periods of its time, and stands out from those as far away. */
const REACH_PERIODS = 2;

/** It is quickest when asked about spikes in order. */
export class Remains {
  private first = Infinity;
  private record: Int16Array[] = [];

  constructor(private readonly card: Card) {}

  /** What is left of a pulse is one sample of the input wide, and as high as either channel shows. */
  pulseOf({ level, seconds }: Pick<Spike, "level" | "seconds">): Pulse {
    const period = Math.round(seconds * SLOW_RATE_HZ);
    let [lead, height] = [0, 0];
    for (const [index, samples] of this.leadsRound(period)) {
      for (let at = REACH_PERIODS; at < samples.length - REACH_PERIODS; at++) {
        const own = samples[at] - (samples[at - REACH_PERIODS] + samples[at + REACH_PERIODS]) / 2;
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
    const [from, to] = [period - 2 * REACH_PERIODS, period + 2 * REACH_PERIODS + 1];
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
