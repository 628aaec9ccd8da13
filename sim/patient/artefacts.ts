// The sharp things that are not pacing pulses: electrode pops, static discharges, and the
// pulses with which a pacemaker measures minute ventilation.

import { Random } from "../../host/base/random.js";
import { decayingJump } from "./pulse.js";
import { DEFAULT_NOISE, type NoiseSettings } from "./scenario.js";
import type { Transient } from "./stimulus.js";
import { type Timer, Timers, waitSeconds } from "./timers.js";

const RANDOM_STREAM = 12;
/** An electrode's half-cell potential jumps, in its own lead, and settles slowly. */
const POP = { millivolts: [0.5, 6], decaysSeconds: [0.02, 0.06, 0.2] } as const;
/** A spark reaches every lead and is gone in microseconds. */
const DISCHARGE = { millivolts: [10, 300], decaysSeconds: [2e-6, 5e-6, 1e-5] } as const;
/** Two phases that cancel, so that they cannot stimulate. */
const VENTILATION = { intervalSeconds: 0.05, phaseSeconds: 30e-6 };

export class Artefacts {
  private readonly timers = new Timers();
  private readonly random: Random;
  private readonly pop: Timer;
  private readonly discharge: Timer;
  private readonly ventilation: Timer;
  private settings = DEFAULT_NOISE;
  private transients: Transient[] = [];

  /** `gains` are those of the pacemaker's own pulses in each lead. */
  constructor(seed: number, gains: readonly number[]) {
    const random = new Random(seed, RANDOM_STREAM);
    this.random = random;
    this.pop = this.timers.add((seconds) => {
      const struck = Math.floor(random.uniform(0, gains.length));
      const oneLead = gains.map((_, lead) => Number(lead === struck));
      this.jump(seconds, POP, oneLead);
      this.pop.seconds = seconds + waitSeconds(random, this.settings.popsPerMinute);
    });
    this.discharge = this.timers.add((seconds) => {
      const everyLead = gains.map(() => random.uniform(0.3, 1));
      this.jump(seconds, DISCHARGE, everyLead);
      this.discharge.seconds = seconds + waitSeconds(random, this.settings.dischargesPerMinute);
    });
    this.ventilation = this.timers.add((seconds) => {
      for (const [phase, sign] of [1, -1].entries()) {
        this.transients.push({
          startSeconds: seconds + phase * VENTILATION.phaseSeconds,
          lengthSeconds: VENTILATION.phaseSeconds,
          decaySeconds: Infinity,
          millivolts: gains.map((gain) => sign * gain * this.settings.ventilationMv),
        });
      }
      // The pacemaker's clock is not the recorder's, so the pulses slide across the samples.
      this.ventilation.seconds = seconds + VENTILATION.intervalSeconds * 1.0003;
    });
  }

  set(settings: NoiseSettings, seconds: number): void {
    this.settings = settings;
    this.pop.seconds = seconds + waitSeconds(this.random, settings.popsPerMinute);
    this.discharge.seconds = seconds + waitSeconds(this.random, settings.dischargesPerMinute);
    this.ventilation.seconds = settings.ventilationMv > 0 ? seconds : Infinity;
  }

  /** The artefacts that begin before `seconds` and have not been given yet. */
  until(seconds: number): Transient[] {
    this.timers.runUntil(seconds);
    const { transients } = this;
    this.transients = [];
    return transients;
  }

  private jump(seconds: number, kind: typeof POP | typeof DISCHARGE, gains: number[]): void {
    const { random } = this;
    const [least, greatest] = kind.millivolts;
    const millivolts = random.logUniform(least, greatest);
    const decaySeconds = random.pick(kind.decaysSeconds);
    const sign = random.uniform() < 0.5 ? -1 : 1;
    this.transients.push(decayingJump(seconds, sign * millivolts, decaySeconds, gains));
  }
}
