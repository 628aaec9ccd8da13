// Fedotov and Akulov's detector: Murthy and Rangaraj's operator after a zero-phase band-pass, with
// a threshold from a sliding window.

import { SLOW_RATE_HZ } from "../../assembly/contract/signal.js";
import { BandPass, History, ZeroPhase } from "../base/dsp/filters.js";
import { periodsOf } from "../card/notes.js";
import {
  type Detector,
  type Method,
  type OnBeat,
  PeakPicker,
  REFRACTORY,
  type Reading,
  WeightedSlope,
} from "./method.js";

const LOW_HZ = 2;
const HIGH_HZ = 20;
/** The high-pass has rung down to a thousandth by then. */
const SETTLE = periodsOf(800);
const WIDTH = periodsOf(80);
/** A peak must pass a fifth of the largest value in the 2 s around it. */
const THRESHOLD_SHARE = 1 / 5;
const HALF_WINDOW = periodsOf(1000);

class Fedotov implements Detector {
  private readonly band = new ZeroPhase(() => new BandPass(LOW_HZ, HIGH_HZ, SLOW_RATE_HZ), SETTLE);
  private readonly slope = new WeightedSlope(WIDTH);
  private readonly window = new History(2 * HALF_WINDOW);
  private readonly peaks = new PeakPicker();
  private filtered = 0;

  constructor(private readonly onBeat: OnBeat) {}

  private threshold(): number {
    return THRESHOLD_SHARE * this.window.largest(0, 2 * HALF_WINDOW);
  }

  push(millivolts: number): void {
    this.filtered = this.band.push(millivolts);
    this.window.add(this.slope.push(this.filtered));
    const peak = this.peaks.push(this.window.at(HALF_WINDOW - REFRACTORY));
    if (peak > 0 && peak > this.threshold())
      this.onBeat(this.band.delay + this.slope.delay + HALF_WINDOW);
  }

  readings(): Reading[] {
    const { delay } = this.band;
    const [squares, mean] = this.slope.readings(delay, this.threshold());
    return [
      { name: "Band-pass", value: this.filtered, delay },
      squares,
      { ...mean, value: this.window.at(HALF_WINDOW), delay: mean.delay + HALF_WINDOW },
    ];
  }
}

export const fedotov: Method = { title: "Fedotov–Akulov", create: (onBeat) => new Fedotov(onBeat) };
