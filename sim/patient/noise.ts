// The noise that is slow enough to be sampled: white, drift, mains, muscle and recorded noise.

import { Random } from "../../host/base/random.js";
import type { NoiseSettings } from "./scenario.js";

/** A stretch of real noise, which is played in a loop. */
export interface NoiseRecord {
  readonly rateHz: number;
  readonly channels: readonly Float32Array[];
}

const RANDOM_STREAM = 20;
/** A day needs 10⁸ normal numbers; picking each from a table is ten times quicker than making it. */
const TABLE_BITS = 12;
const DRIFT_KNOT_SECONDS = 2.5;
const MUSCLE_KNOT_SECONDS = 0.7;
/** Muscle noise is white noise less its own running mean, which leaves what is above about 20 Hz. */
const MUSCLE_CORNER_HZ = 20;

/** A uniform cubic B-spline through random knots, with about unit variance: Shchepetov's drift. */
class Wander {
  private readonly knots: number[];
  private frame = 0;

  constructor(
    private readonly random: Random,
    private readonly knotFrames: number,
  ) {
    this.knots = Array.from({ length: 4 }, () => random.normal());
  }

  add(out: Float32Array, gain: number): void {
    const { knots, knotFrames } = this;
    const scale = gain / (6 * 0.69);
    for (let at = 0; at < out.length; ) {
      const [p, q, r, s] = knots;
      const [a, b] = [scale * (s - p + 3 * (q - r)), scale * 3 * (p - 2 * q + r)];
      const [c, d] = [scale * 3 * (r - p), scale * (p + 4 * q + r)];
      const count = Math.min(out.length - at, knotFrames - this.frame);
      const step = 1 / knotFrames;
      for (let frame = this.frame, end = at + count; at < end; at++, frame++) {
        const t = frame * step;
        out[at] += ((a * t + b) * t + c) * t + d;
      }
      this.frame = (this.frame + count) % knotFrames;
      if (this.frame === 0) knots.splice(0, 4, q, r, s, this.random.normal());
    }
  }
}

class WhiteNoise {
  private readonly table: Float32Array;
  private state: number;

  constructor(random: Random) {
    // Each value stands beside its negative, so that the mean is exactly zero.
    const half = Array.from({ length: 2 ** (TABLE_BITS - 1) }, () => random.normal());
    this.table = Float32Array.from([...half, ...half.map((value) => -value)]);
    this.state = random.int32();
  }

  add(out: Float32Array, gain: number): void {
    const { table } = this;
    let { state } = this;
    for (let at = 0; at < out.length; at++) {
      state = (Math.imul(state, 1_664_525) + 1_013_904_223) | 0;
      out[at] += gain * table[state >>> (32 - TABLE_BITS)];
    }
    this.state = state;
  }
}

/** One lead's noise. It never depends on how the frames are cut into chunks. */
export class LeadNoise {
  private readonly white: WhiteNoise;
  private readonly drift: Wander;
  private readonly fibres: WhiteNoise;
  private readonly effort: Wander;
  private readonly mainsPhase: number;
  private readonly recordStart: number;
  private muscleMean = 0;

  constructor(
    seed: number,
    private readonly lead: number,
    private readonly rateHz: number,
    private readonly records: readonly NoiseRecord[],
  ) {
    const source = (index: number): Random => new Random(seed, RANDOM_STREAM + 4 * lead + index);
    const random = source(0);
    this.white = new WhiteNoise(random);
    this.fibres = new WhiteNoise(random);
    this.mainsPhase = random.uniform(0, 2 * Math.PI);
    this.drift = new Wander(source(1), Math.round(DRIFT_KNOT_SECONDS * rateHz));
    this.effort = new Wander(source(2), Math.round(MUSCLE_KNOT_SECONDS * rateHz));
    // The same for every lead, so that a record's channels stay in step.
    this.recordStart = new Random(seed, RANDOM_STREAM - 1).uniform();
  }

  add(out: Float32Array, firstFrame: number, settings: NoiseSettings): void {
    const { whiteMv, driftMv, mainsMv, mainsHz, muscleMv, recordGain } = settings;
    if (whiteMv > 0) this.white.add(out, whiteMv);
    if (driftMv > 0) this.drift.add(out, driftMv);
    if (mainsMv > 0) this.addMains(out, firstFrame, mainsMv, mainsHz);
    if (muscleMv > 0) this.addMuscle(out, muscleMv);
    for (const record of this.records) this.addRecord(out, firstFrame, record, recordGain);
  }

  private addMains(out: Float32Array, first: number, millivolts: number, hertz: number): void {
    const step = (2 * Math.PI * hertz) / this.rateHz;
    const twiceCosine = 2 * Math.cos(step);
    let before = millivolts * Math.sin(this.mainsPhase + step * (first - 1));
    let now = millivolts * Math.sin(this.mainsPhase + step * first);
    for (let at = 0; at < out.length; at++) {
      out[at] += now;
      const next = twiceCosine * now - before;
      before = now;
      now = next;
    }
  }

  /** Comes in bursts, as the effort waxes and wanes. */
  private addMuscle(out: Float32Array, millivolts: number): void {
    const fibres = new Float32Array(out.length);
    const effort = new Float32Array(out.length);
    this.fibres.add(fibres, millivolts);
    this.effort.add(effort, 1);
    const share = 1 - Math.exp((-2 * Math.PI * MUSCLE_CORNER_HZ) / this.rateHz);
    let mean = this.muscleMean;
    for (let at = 0; at < out.length; at++) {
      out[at] += (fibres[at] - mean) * effort[at];
      mean += share * (fibres[at] - mean);
    }
    this.muscleMean = mean;
  }

  /** Plays the record forwards and then backwards, so that the loop has no step in it. */
  private addRecord(out: Float32Array, first: number, record: NoiseRecord, gain: number): void {
    const samples = record.channels[this.lead % record.channels.length];
    const last = samples.length - 1;
    // A lead that must share a channel takes it from another place.
    const start = (this.recordStart + Math.floor(this.lead / record.channels.length) / 3) * last;
    const step = record.rateHz / this.rateHz;
    for (let at = 0; at < out.length; at++) {
      const place = Math.abs(((start + (first + at) * step) % (2 * last)) - last);
      const index = Math.min(Math.floor(place), last - 1);
      out[at] += gain * (samples[index] + (samples[index + 1] - samples[index]) * (place - index));
    }
  }
}
