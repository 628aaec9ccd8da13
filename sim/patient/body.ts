// The heart and its pacemaker on one clock, following a scenario's script. It makes no samples.

import { Random } from "../../host/base/random.js";
import { Atria } from "./atria.js";
import type { Canvas } from "./canvas.js";
import { Episodes } from "./episodes.js";
import { Exertion } from "./exertion.js";
import { Faults } from "./faults.js";
import type { Organs } from "./organs.js";
import { Pacemaker } from "./pacemaker.js";
import {
  type Change,
  DEFAULT_HEART,
  DEFAULT_PACEMAKER,
  type HeartSettings,
  type PacemakerSettings,
  type Scenario,
} from "./scenario.js";
import { Timers, waitSeconds } from "./timers.js";
import { emptyTruth, type Truth } from "./truth.js";
import { Ventricles } from "./ventricles.js";
import type { Shapes, Wave } from "./waves.js";

/** Tells the body's random numbers from the noise's, so that noise never alters the rhythm. */
const RANDOM_STREAM = 11;
const RUN_BPM = 150;
/** Random faults of one entry leave at least this long between them. */
const RESPITE_SECONDS = 5;

export class Body implements Organs {
  readonly timers = new Timers();
  readonly random: Random;
  readonly exertion: Exertion;
  readonly atria: Atria;
  readonly ventricles: Ventricles;
  readonly pacemaker: Pacemaker;
  readonly faults: Faults;
  heart: HeartSettings = DEFAULT_HEART;
  /** Until then, nothing in the heart fires by itself. */
  pausedUntilSeconds = 0;
  /** Until then, the atria go on but the ventricles neither follow them nor escape. */
  standstillUntilSeconds = 0;
  truth = emptyTruth();
  readonly episodes: Episodes = new Episodes(this);
  private programming: PacemakerSettings | null = null;

  constructor(
    scenario: Scenario,
    seed: number,
    readonly shapes: Shapes,
    private readonly canvas?: Canvas,
  ) {
    const random = new Random(seed, RANDOM_STREAM);
    this.random = random;
    this.exertion = new Exertion(this.timers, random);
    this.atria = new Atria(this);
    this.ventricles = new Ventricles(this);
    this.pacemaker = new Pacemaker(this);
    this.faults = new Faults(this);
    this.apply({ heart: scenario.heart ?? {}, pacemaker: scenario.pacemaker }, 0);
    for (const { perHour, ...fault } of scenario.randomFaults ?? []) {
      const wait = (): number => RESPITE_SECONDS + waitSeconds(random, perHour / 60);
      const timer = this.timers.add((seconds) => {
        this.faults.inject(fault, seconds);
        timer.seconds = seconds + fault.seconds + wait();
      });
      timer.seconds = wait();
    }
  }

  /** Lives until `seconds`, and returns what has happened since the last call. */
  liveUntil(seconds: number): Truth {
    this.timers.runUntil(seconds);
    const { truth } = this;
    this.truth = emptyTruth();
    return truth;
  }

  /** The body must have lived until `seconds`. */
  apply(change: Change, seconds: number): void {
    const { heart, pacemaker, fault, pauseSeconds, standstillSeconds, ectopic } = change;
    if (heart) {
      this.heart = { ...this.heart, ...heart };
      this.exertion.set(this.heart, seconds);
      this.atria.restart(seconds);
      this.ventricles.restart(seconds);
      this.episodes.follow(this.heart, seconds);
    }
    if (pacemaker !== undefined) {
      this.programming = pacemaker && { ...(this.programming ?? DEFAULT_PACEMAKER), ...pacemaker };
      this.pacemaker.program(this.programming, seconds);
    }
    const { magnetSeconds, asleep, thresholdTest } = change;
    if (magnetSeconds) this.pacemaker.rates.holdMagnet(seconds + magnetSeconds);
    if (asleep !== undefined) this.pacemaker.rates.setAsleep(asleep, seconds);
    if (thresholdTest) this.pacemaker.thresholdTest.start(thresholdTest, seconds);
    if (fault) this.faults.inject(fault, seconds);
    if (pauseSeconds) this.pausedUntilSeconds = seconds + pauseSeconds;
    if (standstillSeconds) {
      this.standstillUntilSeconds = seconds + standstillSeconds;
      const span = { startSeconds: seconds, endSeconds: this.standstillUntilSeconds };
      this.truth.episodes.push({ type: "ventricular-standstill", kind: "p-waves", ...span });
    }
    if (ectopic) {
      const { chamber, beats = 1, rateBpm = RUN_BPM } = ectopic;
      (chamber === "atrial" ? this.atria : this.ventricles).startRun(beats, 60 / rateBpm);
    }
  }

  endTachycardia(seconds: number): void {
    this.ventricles.startRun(0, 0);
    if (this.heart.rhythm === "ventricular-tachycardia")
      this.apply({ heart: { rhythm: "sinus" } }, seconds);
  }

  draw(wave: Wave, onsetSeconds: number, gain: number): void {
    this.canvas?.draw(wave, onsetSeconds, gain * this.heart.gain);
  }
}
