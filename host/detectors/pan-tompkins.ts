// Pan and Tompkins's detector (1985), with its filters' lengths scaled from 200 to 250 Hz.

import { History, MovingAverage } from "../base/dsp/filters.js";
import { periodsOf } from "../card/notes.js";
import {
  type Detector,
  type Method,
  type OnBeat,
  PeakPicker,
  REFRACTORY,
  type Reading,
} from "./method.js";

/** The low-pass is two moving averages, and the high-pass a delay less a third. */
const LOW_PASS_LENGTHS = [7, 8];
const HIGH_PASS_DELAY = 20;
const BAND_DELAY = 6 + HIGH_PASS_DELAY;
const SLOPE_DELAY = BAND_DELAY + 2;
const WINDOW = periodsOf(150);
const INTEGRAL_DELAY = SLOPE_DELAY + (WINDOW >> 1);
const LEARNING = periodsOf(2000);
/** A peak this soon after a QRS, with under half of its slope, is a T wave. */
const T_WAVE = periodsOf(360);
/** Shares of the mean interval: the range of a regular one, and when a beat counts as missed. */
const REGULAR_LOW = 0.92;
const REGULAR_HIGH = 1.16;
const MISSED = 1.66;
const INTERVALS = 8;
/** The paper has no way back from an artefact that lifts the thresholds over every QRS. */
const RELEARN = periodsOf(4000);

/** The running heights of the QRS peaks and of the other peaks in one stage. */
class Levels {
  signal = Infinity;
  noise = 0;

  get threshold(): number {
    return this.noise + (this.signal - this.noise) / 4;
  }
}

interface Peak {
  readonly period: number;
  /** In the integral and in the band-passed signal. */
  readonly heights: readonly number[];
  readonly slope: number;
}

function meanOf(values: readonly number[]): number {
  return values.reduce((a, b) => a + b) / values.length;
}

class PanTompkins implements Detector {
  private readonly lowPass = LOW_PASS_LENGTHS.map((length) => new MovingAverage(length));
  private readonly smooth = new History(HIGH_PASS_DELAY);
  private readonly baseline = new MovingAverage(2 * HIGH_PASS_DELAY + 1);
  private readonly band = new History(LEARNING);
  private readonly slope = new History(REFRACTORY + WINDOW);
  private readonly window = new MovingAverage(WINDOW);
  private readonly integral = new History(LEARNING);
  private readonly peaks = new PeakPicker();
  private readonly levels = [new Levels(), new Levels()];
  private recent = [periodsOf(1000)];
  private regular = this.recent;
  private irregularCount = 0;
  private missedAfter = Infinity;
  private last: Peak | undefined;
  /** The best peak since `last` that passed the lower thresholds. */
  private reserve: Peak | undefined;
  private now = 0;
  private learnAt = LEARNING;

  constructor(private readonly onBeat: OnBeat) {}

  push(millivolts: number): void {
    const { smooth, band, slope } = this;
    smooth.add(this.lowPass[1].push(this.lowPass[0].push(millivolts)));
    band.add(smooth.at(HIGH_PASS_DELAY) - this.baseline.push(smooth.at(0)));
    slope.add((2 * band.at(0) + band.at(1) - band.at(3) - 2 * band.at(4)) / 8);
    this.integral.add(this.window.push(slope.at(0) ** 2));
    if (++this.now >= this.learnAt) this.learn();
    const height = this.peaks.push(this.integral.at(0));
    if (height > 0) {
      this.judge({
        period: this.now - REFRACTORY - INTEGRAL_DELAY,
        heights: [height, band.largest(REFRACTORY, REFRACTORY + WINDOW)],
        slope: slope.largest(REFRACTORY, REFRACTORY + WINDOW),
      });
    }
    if (this.reserve && this.now > this.missedAfter) this.accept(this.reserve, 1 / 4);
  }

  private learn(): void {
    for (const [at, stage] of [this.integral, this.band].entries())
      Object.assign(this.levels[at], { signal: stage.largest(0, LEARNING), noise: 0 });
    this.learnAt = this.now + RELEARN;
  }

  private judge(peak: Peak): void {
    const { last, levels } = this;
    if (this.now < LEARNING) return;
    const passes = (share: number): boolean =>
      levels.every((level, at) => peak.heights[at] > share * level.threshold);
    const isTWave = last && peak.period - last.period < T_WAVE && peak.slope < last.slope / 2;
    // In an irregular rhythm a missed beat cannot be told by its interval, so the thresholds halve.
    const share = this.irregularCount > 0 ? 1 / 2 : 1;
    if (!isTWave && passes(share)) {
      this.accept(peak, 1 / 8);
      return;
    }
    if (!isTWave && passes(share / 2) && peak.heights[0] > (this.reserve?.heights[0] ?? 0))
      this.reserve = peak;
    for (const [at, level] of levels.entries()) level.noise += (peak.heights[at] - level.noise) / 8;
  }

  private accept(peak: Peak, weight: number): void {
    for (const [at, level] of this.levels.entries())
      level.signal += weight * (peak.heights[at] - level.signal);
    if (this.last) this.noteInterval(Math.min(peak.period - this.last.period, RELEARN));
    this.missedAfter = peak.period + MISSED * meanOf(this.regular) + REFRACTORY + INTEGRAL_DELAY;
    this.learnAt = peak.period + RELEARN;
    this.last = peak;
    this.reserve = undefined;
    this.onBeat(this.now - peak.period);
  }

  private noteInterval(interval: number): void {
    const share = interval / meanOf(this.regular);
    const isRegular = share > REGULAR_LOW && share < REGULAR_HIGH;
    this.recent = [...this.recent, interval].slice(-INTERVALS);
    this.irregularCount = isRegular ? 0 : this.irregularCount + 1;
    if (isRegular) this.regular = [...this.regular, interval].slice(-INTERVALS);
    else if (this.irregularCount >= INTERVALS) this.regular = this.recent;
  }

  readings(): Reading[] {
    const [integral, band] = this.levels.map((level) => level.threshold);
    return [
      { name: "Band-pass", value: this.band.at(0), threshold: band, delay: BAND_DELAY },
      { name: "Derivative", value: this.slope.at(0), delay: SLOPE_DELAY },
      { name: "Square", value: this.slope.at(0) ** 2, delay: SLOPE_DELAY },
      { name: "Integral", value: this.integral.at(0), threshold: integral, delay: INTEGRAL_DELAY },
    ];
  }
}

export const panTompkins: Method = {
  title: "Pan–Tompkins",
  create: (onBeat) => new PanTompkins(onBeat),
};
