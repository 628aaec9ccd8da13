// Gives every comparison detector the same start, the same bridge over missing samples and the
// same search for the R peak, so that a comparison is of the methods alone.

import { History } from "../base/dsp/filters.js";
import { periodsOf } from "../card/notes.js";
import type { Detector, Method } from "./method.js";

/** The opening is played twice, once to learn from, so that the first beats are not lost. */
const OPENING = periodsOf(4000);
/** A rest between the two, for the rehearsal's last beat to pass. */
const REST = periodsOf(400);
/** No detector is later than this with a beat that it finds at first sight. */
const FLUSH = periodsOf(3000);
/** Nor than this with one that it searches back for. */
const MEMORY = periodsOf(16_000);
const PEAK_REACH = periodsOf(60);
/** Adaptive thresholds sink to the noise in asystole. No QRS is as small as this. */
const MIN_SWING_MILLIVOLTS = 0.04;

export class Runner {
  /** The R peaks so far, in periods. */
  readonly beats: number[] = [];
  private readonly detector: Detector;
  private readonly signal = new History(MEMORY);
  /** The samples that wait for the rehearsal, until it has been held. */
  private opening: number[] | undefined = [];
  /** The period of the detector's latest sample: negative in the rehearsal. */
  private now = 0;
  private length = 0;
  /** Added to the input, so that it starts from 0 and goes on without a step after a break. */
  private offset = Number.NaN;

  constructor(
    method: Method,
    private readonly onSample?: (period: number, detector: Detector) => void,
  ) {
    this.detector = method.create((age) => this.locate(age));
  }

  /** `NaN` is a missing sample. */
  push(millivolts: number): void {
    this.length++;
    if (!this.opening) this.feed(millivolts);
    else if (this.opening.push(millivolts) === OPENING) this.rehearse();
  }

  /** Lets time pass in the middle of a gap, once the detector has come to rest. */
  skip(periods: number): void {
    this.length += periods;
    this.now += periods;
  }

  finish(): void {
    this.rehearse();
    for (let count = 0; count < FLUSH; count++) this.feed(Number.NaN);
  }

  private rehearse(): void {
    const { opening } = this;
    if (!opening) return;
    this.opening = undefined;
    this.now = -OPENING - REST - 1;
    for (let at = 0; at < OPENING + REST; at++)
      this.feed(at < OPENING ? (opening[at] ?? Number.NaN) : Number.NaN);
    for (const millivolts of opening) this.feed(millivolts);
  }

  private feed(millivolts: number): void {
    const held = this.signal.at(0);
    if (Number.isNaN(this.offset) || Number.isNaN(millivolts)) this.offset = held - millivolts;
    const sample = Number.isNaN(millivolts) ? held : millivolts + this.offset;
    this.now++;
    this.signal.add(sample);
    this.detector.push(sample);
    this.onSample?.(this.now, this.detector);
  }

  /** The R peak is the largest swing from the mean of the ends of the stretch around the QRS. */
  private locate(age: number): void {
    const { signal } = this;
    const [youngest, oldest] = [Math.max(age - PEAK_REACH, 0), age + PEAK_REACH];
    const level = (signal.at(youngest) + signal.at(oldest)) / 2;
    const swing = (at: number): number => Math.abs(signal.at(at) - level);
    let peak = age;
    for (let at = youngest; at <= oldest; at++) if (swing(at) > swing(peak)) peak = at;
    const period = this.now - peak;
    const isNew = period > (this.beats.at(-1) ?? -1) && period < this.length;
    if (isNew && swing(peak) >= MIN_SWING_MILLIVOLTS) this.beats.push(period);
  }
}
