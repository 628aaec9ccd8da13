// Murthy and Rangaraj's detector: peaks of the weighted, squared first difference.
// Here the threshold follows the last 10 s, not the whole record's maximum.

import { SLOW_RATE_HZ } from "../../assembly/contract/signal.js";
import { Butterworth } from "../base/dsp/filters.js";
import { periodsOf } from "../card/notes.js";
import {
  type Detector,
  type Method,
  type OnBeat,
  PeakPicker,
  REFRACTORY,
  type Reading,
  TypicalPeak,
  WeightedSlope,
} from "./method.js";

/** The method was made for a signal cut off here and sampled at 100 Hz, with windows of eight. */
const LOW_PASS_HZ = 40;
const WIDTH = periodsOf(80);
const FILTER_DELAY = 1;
/** Of a typical QRS's peak. The stage is a square, so this is 40% of its slope. */
const THRESHOLD_SHARE = 0.16;

class MurthyRangaraj implements Detector {
  private readonly lowPass = new Butterworth("low-pass", LOW_PASS_HZ, SLOW_RATE_HZ);
  private readonly slope = new WeightedSlope(WIDTH);
  private readonly typical = new TypicalPeak();
  private readonly peaks = new PeakPicker();
  private filtered = 0;
  private threshold = 0;

  constructor(private readonly onBeat: OnBeat) {}

  push(millivolts: number): void {
    this.filtered = this.lowPass.push(millivolts);
    const smoothed = this.slope.push(this.filtered);
    this.threshold = THRESHOLD_SHARE * this.typical.push(smoothed);
    if (this.peaks.push(smoothed) > this.threshold)
      this.onBeat(REFRACTORY + this.slope.delay + FILTER_DELAY);
  }

  readings(): Reading[] {
    return [
      { name: "Low-pass", value: this.filtered, delay: FILTER_DELAY },
      ...this.slope.readings(FILTER_DELAY, this.threshold),
    ];
  }
}

export const murthyRangaraj: Method = {
  title: "Murthy–Rangaraj",
  create: (onBeat) => new MurthyRangaraj(onBeat),
};
