// Balda's detector: a blend of the first and second derivatives must stay over a threshold.
// Here the threshold follows the last 10 s, not the whole record's maximum.

import { SLOW_RATE_HZ } from "../../assembly/contract/signal.js";
import { Butterworth, History } from "../base/dsp/filters.js";
import {
  type Detector,
  type Method,
  type OnBeat,
  REFRACTORY,
  type Reading,
  TypicalPeak,
} from "./method.js";

/** The method names no filter, but its second derivative is lost in mains hum without one. */
const LOW_PASS_HZ = 30;
const FIRST_WEIGHT = 1.3;
const SECOND_WEIGHT = 1.1;
/** This many of the last eight samples must be over the threshold. */
const VOTES_NEEDED = 6;
const VOTERS = 8;
/** Of a typical QRS's peak: low enough for its flanks to vote too. */
const THRESHOLD_SHARE = 0.25;
const DELAY = 3;

class Balda implements Detector {
  private readonly lowPass = new Butterworth("low-pass", LOW_PASS_HZ, SLOW_RATE_HZ);
  private readonly signal = new History(4);
  private readonly ballots = new History(VOTERS);
  private readonly typical = new TypicalPeak();
  private first = 0;
  private second = 0;
  private blend = 0;
  private threshold = 0;
  private votes = 0;
  private sinceBeat = 0;

  constructor(private readonly onBeat: OnBeat) {}

  push(millivolts: number): void {
    const { signal, ballots } = this;
    signal.add(this.lowPass.push(millivolts));
    this.first = Math.abs(signal.at(0) - signal.at(2));
    this.second = Math.abs(signal.at(0) - 2 * signal.at(2) + signal.at(4));
    this.blend = FIRST_WEIGHT * this.first + SECOND_WEIGHT * this.second;
    this.threshold = THRESHOLD_SHARE * this.typical.push(this.blend);
    ballots.add(this.blend > this.threshold ? 1 : 0);
    this.votes += ballots.at(0) - ballots.at(VOTERS);
    if (++this.sinceBeat > REFRACTORY && this.votes >= VOTES_NEEDED) {
      this.sinceBeat = 0;
      this.onBeat(0);
    }
  }

  readings(): Reading[] {
    return [
      { name: "First derivative", value: this.first, delay: DELAY },
      { name: "Second derivative", value: this.second, delay: DELAY },
      { name: "Weighted sum", value: this.blend, threshold: this.threshold, delay: DELAY },
      { name: "Votes", value: this.votes, threshold: VOTES_NEEDED, delay: DELAY + VOTERS / 2 },
    ];
  }
}

export const balda: Method = { title: "Balda", create: (onBeat) => new Balda(onBeat) };
