// Köhler's detector: with a small alternating sequence added, the signal crosses zero at every
// sample, except in a QRS.
//
// A zero-phase Butterworth band-pass stands in for his FIR one.

import { SLOW_RATE_HZ } from "../../assembly/contract/signal.js";
import { BandPass, MovingAverage, ZeroPhase } from "../base/dsp/filters.js";
import { periodsOf } from "../card/notes.js";
import {
  type Detector,
  type Method,
  type OnBeat,
  PeakPicker,
  REFRACTORY,
  type Reading,
} from "./method.js";

const LOW_HZ = 18;
const HIGH_HZ = 35;
const SETTLE = periodsOf(200);
/** The sequence is this many times the signal's mean size. */
const GAIN = 4;
/** Forgetting factors: the sequence's size follows some beats, and the threshold about one. */
const SIZE_MEMORY = 0.997;
const THRESHOLD_MEMORY = 0.99;
const SEGMENT = periodsOf(100);
/** The count must fall this far below its mean: a lone missed crossing is no event. */
const MARGIN = 1;

class ZeroCrossing implements Detector {
  private readonly band = new ZeroPhase(() => new BandPass(LOW_HZ, HIGH_HZ, SLOW_RATE_HZ), SETTLE);
  private readonly crossings = new MovingAverage(SEGMENT);
  private readonly events = new PeakPicker();
  private squared = 0;
  private size = 0;
  private sign = 1;
  private sum = 0;
  private count = 0;
  private meanCount = 0;

  constructor(private readonly onBeat: OnBeat) {}

  push(millivolts: number): void {
    const filtered = this.band.push(millivolts);
    this.squared = filtered * Math.abs(filtered);
    this.size += (1 - SIZE_MEMORY) * (GAIN * Math.abs(this.squared) - this.size);
    this.sign = -this.sign;
    const sum = this.squared + this.sign * this.size;
    this.count = SEGMENT * this.crossings.push(sum > 0 === this.sum > 0 ? 0 : 1);
    this.sum = sum;
    this.meanCount += (1 - THRESHOLD_MEMORY) * (this.count - this.meanCount);
    if (this.events.push(this.meanCount - this.count) > MARGIN)
      this.onBeat(this.band.delay + REFRACTORY + (SEGMENT >> 2));
  }

  readings(): Reading[] {
    const { delay } = this.band;
    return [
      { name: "Signed square", value: this.squared, threshold: this.size, delay },
      { name: "With the sequence", value: this.sum, delay },
      {
        name: "Zero crossings",
        value: this.count,
        threshold: this.meanCount - MARGIN,
        delay: delay + (SEGMENT >> 1),
      },
    ];
  }
}

export const zeroCrossing: Method = {
  title: "Köhler's zero crossings",
  create: (onBeat) => new ZeroCrossing(onBeat),
};
