// What a comparison detector is, and the pieces that several of them share. Times are in periods.

import { SLOW_RATE_HZ } from "../../assembly/contract/signal.js";
import { History, MovingAverage } from "../base/dsp/filters.js";
import { periodsOf } from "../card/notes.js";

export interface Reading {
  readonly name: string;
  readonly value: number;
  readonly threshold?: number;
  /** How far this stage lags the input. */
  readonly delay: number;
}

/** Works on one lead at 250 Hz, in mV. */
export interface Detector {
  push(millivolts: number): void;
  /** The latest value of each stage. */
  readings(): Reading[];
}

/** Takes a QRS, by how long before the latest sample it lay. */
export type OnBeat = (age: number) => void;

export interface Method {
  readonly title: string;
  create(onBeat: OnBeat): Detector;
}

/** No QRS follows another sooner. */
export const REFRACTORY = periodsOf(200);

/** Finds the local maxima that no larger one follows within the refractory time. */
export class PeakPicker {
  private previous = 0;
  private height = 0;
  private age = 0;

  /** Returns the height of the peak that lay `REFRACTORY` ago, or 0 if none did. */
  push(value: number): number {
    const isRising = value > this.previous;
    this.previous = value;
    if (isRising && value > this.height) {
      this.height = value;
      this.age = 0;
    }
    if (this.age++ < REFRACTORY) return 0;
    const { height } = this;
    this.height = 0;
    return height;
  }
}

/**
 * The height of a typical QRS in some stage: the median of the largest values of the last five 2 s
 * windows. It stands in for the whole record's maximum, by which the early methods scale.
 */
export class TypicalPeak {
  private readonly maxima: number[] = [];
  private largest = 0;
  private count = 0;
  private median = Infinity;

  push(value: number): number {
    this.largest = Math.max(this.largest, value);
    if (++this.count % (2 * SLOW_RATE_HZ) === 0) {
      if (this.maxima.push(this.largest) > 5) this.maxima.shift();
      this.median = this.maxima.toSorted((a, b) => a - b)[this.maxima.length >> 1];
      this.largest = 0;
    }
    return this.median;
  }
}

/** Murthy and Rangaraj's operator: squared differences, the latest weighing most, then a mean. */
export class WeightedSlope {
  readonly delay: number;
  private weighted = 0;
  private smoothed = 0;
  private readonly squares: History;
  private readonly mean: MovingAverage;
  private previous = 0;

  constructor(private readonly width: number) {
    this.delay = Math.round(width / 3 + width / 2);
    this.squares = new History(width);
    this.mean = new MovingAverage(width);
  }

  push(sample: number): number {
    const { squares, width } = this;
    squares.add((sample - this.previous) ** 2);
    this.previous = sample;
    let sum = 0;
    for (let age = 0; age < width; age++) sum += squares.at(age) * (width - age);
    this.weighted = sum;
    this.smoothed = this.mean.push(sum);
    return this.smoothed;
  }

  /** `inputDelay` is that of the samples that it is given. */
  readings(inputDelay: number, threshold: number): Reading[] {
    const delay = inputDelay + Math.round(this.width / 3);
    return [
      { name: "Weighted squares", value: this.weighted, delay },
      { name: "Moving average", value: this.smoothed, threshold, delay: inputDelay + this.delay },
    ];
  }
}
