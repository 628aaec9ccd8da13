// The correlation detector: a QRS is where the signal resembles one of the patient's own.

import { SLOW_RATE_HZ } from "../../assembly/contract/signal.js";
import { BandPass, History } from "../base/dsp/filters.js";
import { periodsOf } from "../card/notes.js";
import {
  type Detector,
  type Method,
  type OnBeat,
  PeakPicker,
  REFRACTORY,
  type Reading,
} from "./method.js";

const LOW_HZ = 8;
const HIGH_HZ = 25;
const FILTER_DELAY = 5;
const HALF_LENGTH = periodsOf(80);
const LENGTH = 2 * HALF_LENGTH + 1;
/** Of either sign, so that an ectopic beat of the other polarity counts. */
const MIN_CORRELATION = 0.5;
/** Correlation is blind to size, and would take P waves and noise: a match needs this much of it. */
const MIN_SIZE_SHARE = 0.3;
/** The size follows the matches by this share of the difference. */
const SIZE_RATE = 1 / 8;
/** An operator picks the template in the original. Here it is the largest swing of this time. */
const LEARNING = periodsOf(3000);
/** It is taken anew after a longer time without a match than most pauses, unless it is noise. */
const RELEARN = periodsOf(6000);
const MIN_TEMPLATE_MILLIVOLTS = 0.03;

class Correlation implements Detector {
  private readonly band = new BandPass(LOW_HZ, HIGH_HZ, SLOW_RATE_HZ);
  private readonly signal = new History(LEARNING + LENGTH);
  /** By age, and of length 1 as a vector. */
  private readonly template = new Float64Array(LENGTH);
  private readonly peaks = new PeakPicker();
  private energy = 0;
  private correlation = 0;
  private size = 0;
  private typicalSize = Infinity;
  private sinceMatch = RELEARN - LEARNING;

  constructor(private readonly onBeat: OnBeat) {}

  private learn(): void {
    const { signal, template } = this;
    const largest = signal.largest(HALF_LENGTH, LEARNING);
    this.sinceMatch = RELEARN - LEARNING;
    if (largest < MIN_TEMPLATE_MILLIVOLTS) return;
    let centre = HALF_LENGTH;
    while (Math.abs(signal.at(centre)) < largest) centre++;
    const stretch = template.map((_, age) => signal.at(centre - HALF_LENGTH + age));
    this.typicalSize = Math.hypot(...stretch);
    template.set(stretch.map((sample) => sample / this.typicalSize));
  }

  push(millivolts: number): void {
    const { signal, template } = this;
    signal.add(this.band.push(millivolts));
    this.energy += signal.at(0) ** 2 - signal.at(LENGTH) ** 2;
    let product = 0;
    for (let age = 0; age < LENGTH; age++) product += template[age] * signal.at(age);
    this.size = Math.abs(product);
    this.correlation = this.energy > 0 ? Math.min(this.size / Math.sqrt(this.energy), 1) : 0;
    const peak = this.peaks.push(this.correlation > MIN_CORRELATION ? this.size : 0);
    if (peak > MIN_SIZE_SHARE * this.typicalSize) {
      this.typicalSize += SIZE_RATE * (peak - this.typicalSize);
      this.sinceMatch = 0;
      this.onBeat(REFRACTORY + HALF_LENGTH + FILTER_DELAY);
    } else if (++this.sinceMatch >= RELEARN) this.learn();
  }

  readings(): Reading[] {
    const delay = FILTER_DELAY + HALF_LENGTH;
    return [
      { name: "Band-pass", value: this.signal.at(0), delay: FILTER_DELAY },
      { name: "Correlation", value: this.correlation, threshold: MIN_CORRELATION, delay },
      { name: "Size", value: this.size, threshold: MIN_SIZE_SHARE * this.typicalSize, delay },
    ];
  }
}

export const correlation: Method = {
  title: "Template correlation",
  create: (onBeat) => new Correlation(onBeat),
};
