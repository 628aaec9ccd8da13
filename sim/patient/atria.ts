// The atria and the AV node: what sets the rhythm, and what reaches the ventricles.

import type { Organs } from "./organs.js";
import { type Timer, waitSeconds } from "./timers.js";
import type { AtrialOrigin, PulseOutcome } from "./truth.js";

const REFRACTORY_SECONDS = 0.22;
/** The wave reaches the pacemaker's lead this long after it begins. */
const SENSING_SECONDS = 0.03;
/** From a pulse to the wave that it evokes, which then takes longer to reach the node. */
const LATENCY_SECONDS = 0.01;
const PACED_DETOUR_SECONDS = 0.03;
const LONGEST_PR_SECONDS = 0.55;
const FLUTTER_SECONDS = 0.2;
const FIBRILLATION_SECONDS = [0.12, 0.2] as const;
const MEAN_WAVELET_SECONDS = (FIBRILLATION_SECONDS[0] + FIBRILLATION_SECONDS[1]) / 2;
/** The node passes nothing sooner than this after it last did, in either direction. */
const NODE_REFRACTORY_SECONDS = 0.27;
/** What each beat of a 4:3 Wenckebach cycle adds to the PR interval; the fourth is dropped. */
const WENCKEBACH_SECONDS = [0, 0.07, 0.11];
/** In Mobitz II block one P wave of this many is dropped, and the PR interval never changes. */
const MOBITZ_CYCLE = 5;
/** Full exertion raises the sinus rate by this share, and shortens the PR interval by this one. */
const EXERTION_RATE_SHARE = 1;
const EXERTION_PR_SHARE = 0.2;
/** An ectopic beat comes at this share of the cycle. */
const PREMATURITY = [0.55, 0.75] as const;
const MAYER_HZ = 0.1;
export const BREATHING_HZ = 0.25;

export class Atria {
  private lastSeconds = -Infinity;
  private lastOrigin: AtrialOrigin = "sinus";
  private nodeSeconds = -Infinity;
  private arrivals = 0;
  private wander = 0;
  private ectopicDueSeconds = Infinity;
  private run = { beats: 0, intervalSeconds: 0 };
  private readonly own: Timer;
  private readonly ectopic: Timer;
  private readonly retrograde: Timer;
  private readonly sensed: Timer;

  constructor(private readonly body: Organs) {
    const { timers } = body;
    this.own = timers.add((seconds) => this.fire(seconds));
    this.ectopic = timers.add((seconds) => this.fireEctopic(seconds));
    this.retrograde = timers.add((seconds) => this.depolarise(seconds, "retrograde"));
    this.sensed = timers.add((seconds) => body.pacemaker.sense("atrial", seconds));
  }

  /** Takes up new settings. */
  restart(seconds: number): void {
    const { heart, random } = this.body;
    this.ectopicDueSeconds = seconds + waitSeconds(random, heart.atrialEctopicsPerMinute);
    if (this.own.seconds === Infinity) this.own.seconds = seconds + random.uniform(0.3, 0.6);
  }

  startRun(beats: number, intervalSeconds: number): void {
    this.run = { beats, intervalSeconds };
  }

  pace(seconds: number, isTooWeak: boolean): PulseOutcome {
    if (!this.isExcitable(seconds)) return "refractory";
    if (isTooWeak) return "lost";
    this.depolarise(seconds + LATENCY_SECONDS, "paced");
    return "captured";
  }

  /** Whether a beat that begins at `seconds` ends a cycle that began with a paced P wave. */
  wasPacedBefore(seconds: number): boolean {
    return this.lastOrigin === "paced" && seconds - this.lastSeconds < LONGEST_PR_SECONDS;
  }

  /** A beat that began in the ventricles enters the node from below. */
  enterFromBelow(seconds: number): void {
    const { retrogradeMs } = this.body.heart;
    const isNodeBusy =
      this.lastOrigin !== "retrograde" && seconds - this.lastSeconds < NODE_REFRACTORY_SECONDS;
    if (retrogradeMs !== null && !isNodeBusy)
      this.retrograde.seconds = seconds + retrogradeMs / 1000;
  }

  private get isReentrant(): boolean {
    return this.body.heart.rhythm.startsWith("atrial-");
  }

  private isExcitable(seconds: number): boolean {
    return !this.isReentrant && seconds - this.lastSeconds >= REFRACTORY_SECONDS;
  }

  private fire(seconds: number): void {
    const { body } = this;
    const { rhythm, rateBpm } = body.heart;
    if (rhythm === "sinus-arrest") return;
    if (!this.isReentrant) {
      if (seconds < body.pausedUntilSeconds) this.own.seconds = body.pausedUntilSeconds;
      else if (!this.depolarise(seconds, "sinus"))
        this.own.seconds = seconds + this.sinusSeconds(seconds);
      return;
    }
    const meanSeconds = 60 / rateBpm;
    this.sensed.seconds = seconds + SENSING_SECONDS;
    if (rhythm === "atrial-flutter") {
      this.own.seconds = seconds + FLUTTER_SECONDS;
      this.show(seconds, "flutter");
      if (++this.arrivals % Math.max(Math.round(meanSeconds / FLUTTER_SECONDS), 2) === 0)
        this.conduct(seconds, 0, false);
      return;
    }
    this.own.seconds = seconds + body.random.uniform(...FIBRILLATION_SECONDS);
    body.draw(body.shapes.atrial.fibrillation, seconds, body.random.uniform(0.3, 1.2));
    // `nodeSeconds` is here when the node next lets a wavelet through: after a skewed, random wait.
    if (seconds < this.nodeSeconds) return;
    // It need not be the wavelet that shows on the skin, so the beat keeps no step with that.
    this.conduct(seconds, body.random.uniform(0, MEAN_WAVELET_SECONDS), false);
    const spare = Math.max(meanSeconds - NODE_REFRACTORY_SECONDS - MEAN_WAVELET_SECONDS / 2, 0);
    this.nodeSeconds =
      seconds + NODE_REFRACTORY_SECONDS + spare * Math.exp(0.4 * body.random.normal() - 0.08);
  }

  private fireEctopic(seconds: number): void {
    const { heart, random } = this.body;
    this.ectopicDueSeconds = seconds + waitSeconds(random, heart.atrialEctopicsPerMinute);
    this.run.beats--;
    this.depolarise(seconds, "ectopic");
  }

  /** Breathing, Mayer waves and a slow random wander each take a part of the variability. */
  private sinusSeconds(seconds: number): number {
    const { heart, random, exertion } = this.body;
    const effort = exertion.at(seconds);
    this.wander = 0.95 * this.wander + 0.31 * random.normal();
    const swing =
      0.8 * Math.sin(2 * Math.PI * BREATHING_HZ * seconds) +
      0.7 * Math.sin(2 * Math.PI * MAYER_HZ * seconds) +
      0.66 * this.wander;
    const meanSeconds = 60 / (heart.rateBpm * (1 + EXERTION_RATE_SHARE * effort));
    return meanSeconds * Math.exp(heart.variability * (1 - effort) * swing);
  }

  private depolarise(seconds: number, origin: AtrialOrigin): boolean {
    if (!this.isExcitable(seconds)) return false;
    const { heart, random, pausedUntilSeconds } = this.body;
    const cycleSeconds = this.sinusSeconds(seconds);
    const sinceLast = Math.min(cycleSeconds, seconds - this.lastSeconds);
    this.lastSeconds = seconds;
    this.lastOrigin = origin;
    this.own.seconds = seconds + cycleSeconds;
    this.ectopic.cancel();
    if (this.run.beats > 0) this.ectopic.seconds = seconds + this.run.intervalSeconds;
    else if (seconds >= Math.max(this.ectopicDueSeconds, pausedUntilSeconds))
      this.ectopic.seconds = seconds + sinceLast * random.uniform(...PREMATURITY);
    this.show(seconds, origin);
    if (origin !== "paced") this.sensed.seconds = seconds + SENSING_SECONDS;
    if (origin === "retrograde" || seconds - this.nodeSeconds < NODE_REFRACTORY_SECONDS)
      return true;
    this.arrivals++;
    const extraSeconds =
      heart.block === "wenckebach" ? WENCKEBACH_SECONDS[this.arrivals % 4] : undefined;
    if (heart.block === "wenckebach" && extraSeconds === undefined) return true;
    if (heart.block === "mobitz-2" && this.arrivals % MOBITZ_CYCLE === 0) return true;
    if (heart.block === "two-to-one" && this.arrivals % 2 === 0) return true;
    this.nodeSeconds = seconds;
    const detourSeconds = origin === "paced" ? PACED_DETOUR_SECONDS : 0;
    this.conduct(seconds, (extraSeconds ?? 0) + detourSeconds, origin === "ectopic");
    return true;
  }

  private conduct(seconds: number, extraSeconds: number, isPremature: boolean): void {
    const { heart, exertion, ventricles, random } = this.body;
    if (heart.block === "complete" || seconds < this.body.standstillUntilSeconds) return;
    const prSeconds = (heart.prMs / 1000) * (1 - EXERTION_PR_SHARE * exertion.at(seconds));
    if (this.isReentrant && seconds < this.body.pausedUntilSeconds) return;
    ventricles.expect(seconds + prSeconds + extraSeconds + 0.002 * random.normal(), isPremature);
  }

  private show(seconds: number, origin: AtrialOrigin): void {
    const wave = this.body.shapes.atrial[origin];
    this.body.draw(wave, seconds, 1);
    this.body.truth.pWaves.push({ seconds: seconds + wave.peakSeconds, origin });
  }
}
