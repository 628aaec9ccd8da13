// The ventricles: conducted, escape, ectopic, paced and fused beats.

import type { BeatCode, Pacing } from "../../host/card/beats.js";
import { BREATHING_HZ } from "./atria.js";
import { Fibrillation } from "./fibrillation.js";
import { Ischaemia } from "./ischaemia.js";
import type { Organs } from "./organs.js";
import { type Timer, waitSeconds } from "./timers.js";
import type { PulseOutcome, TrueBeat } from "./truth.js";
import type { ComplexName } from "./waves.js";

/** The wave reaches the pacemaker's lead this long after it begins, so a pulse can fall inside it. */
const SENSING_SECONDS = 0.035;
const LATENCY_SECONDS = 0.01;
/** A pulse in the bundle of His runs down the heart's own paths before any muscle answers. */
const HIS_SECONDS = 0.045;
/** A conducted wave that arrives this soon after a paced one still takes a part of the muscle. */
const FUSION_SECONDS = 0.04;
/** The muscle is refractory until this long before the T wave's peak. */
const RECOVERY_SECONDS = 0.02;
const LEAST_REFRACTORY_SECONDS = 0.2;
/** A beat that began in the ventricles runs back into the node, and blocks it for this long. */
const CONCEALMENT_SECONDS = 0.48;
const COUPLING_SECONDS = [0.42, 0.56] as const;
/** Breathing swings the heart's axis, and with it the height of the beats. */
const BREATHING_SHARE = 0.05;
/** A twisting tachycardia's axis goes once round in this long, as in torsade de pointes. */
const TWIST_SECONDS = 6;

export class Ventricles {
  private onsetSeconds = -Infinity;
  private excitableSeconds = -Infinity;
  private concealedUntilSeconds = -Infinity;
  private meanRrSeconds = 1;
  private isPremature = false;
  private wasFibrillating = false;
  private isTachycardic = false;
  private ectopicDueSeconds = Infinity;
  private run = { beats: 0, intervalSeconds: 0 };
  /** The beat under way. A pulse may yet fall in it. */
  private beat: TrueBeat | undefined;
  private readonly conducted: Timer;
  private readonly escape: Timer;
  private readonly ectopic: Timer;
  private readonly sensed: Timer;
  private readonly ended: Timer;
  private readonly fibrillation: Fibrillation;
  private readonly ischaemia: Ischaemia;

  constructor(private readonly body: Organs) {
    const { timers } = body;
    this.conducted = timers.add((seconds) =>
      this.depolarise(seconds, "conducted", this.isPremature ? "S" : "N"),
    );
    this.escape = timers.add((seconds) => {
      if (seconds < this.stillUntilSeconds) this.escape.seconds = this.stillUntilSeconds + 0.5;
      else this.depolarise(seconds, "left", "V");
    });
    this.ectopic = timers.add((seconds) => this.fireEctopic(seconds));
    this.sensed = timers.add((seconds) => body.pacemaker.sense("ventricular", seconds));
    this.ended = timers.add(() => {
      if (this.beat) body.truth.beats.push(this.beat);
      this.beat = undefined;
    });
    this.fibrillation = new Fibrillation(body);
    this.ischaemia = new Ischaemia(body);
  }

  /** Takes up new settings. */
  restart(seconds: number): void {
    const { heart, random } = this.body;
    this.ectopicDueSeconds = seconds + waitSeconds(random, heart.ventricularEctopicsPerMinute);
    this.escape.seconds = Math.max(Math.max(this.onsetSeconds, 0) + 60 / heart.escapeBpm, seconds);
    // Fibrillation leaves the muscle spent, so that no escape beat follows it at once.
    if (this.wasFibrillating) this.escape.seconds = seconds + 60 / heart.escapeBpm;
    if (this.isTachycardic) this.ectopic.cancel();
    this.wasFibrillating = this.fibrillation.isUnderWay;
    this.isTachycardic = heart.rhythm === "ventricular-tachycardia";
    this.fibrillation.restart(seconds);
    if (this.isTachycardic) this.sustain(seconds);
  }

  startRun(beats: number, intervalSeconds: number): void {
    this.run = { beats, intervalSeconds };
  }

  /** A wave from the atria will arrive at `seconds`. */
  expect(seconds: number, isPremature: boolean): void {
    if (this.isTachycardic) return;
    if (seconds > this.conducted.seconds || seconds < this.concealedUntilSeconds) return;
    this.conducted.seconds = seconds;
    this.isPremature = isPremature;
  }

  pace(seconds: number, isTooWeak: boolean, shape: ComplexName): PulseOutcome {
    if (this.beat && seconds <= this.onsetSeconds + SENSING_SECONDS) {
      this.beat = { ...this.beat, label: "f", pacing: "fusion" };
      return "fused";
    }
    if (!this.isExcitable(seconds)) return "refractory";
    if (isTooWeak) return "lost";
    const onsetSeconds = seconds + (shape === "conducted" ? HIS_SECONDS : LATENCY_SECONDS);
    const isFused = this.conducted.seconds < onsetSeconds + FUSION_SECONDS;
    if (isFused) this.depolarise(onsetSeconds, "fused", "f");
    else this.depolarise(onsetSeconds, shape, "/");
    return isFused ? "fused" : "captured";
  }

  private get stillUntilSeconds(): number {
    return Math.max(this.body.pausedUntilSeconds, this.body.standstillUntilSeconds);
  }

  private isExcitable(seconds: number): boolean {
    return seconds >= this.excitableSeconds && !this.fibrillation.isUnderWay;
  }

  /** Sets the tachycardia's next beat. */
  private sustain(seconds: number): void {
    const { heart, random } = this.body;
    const due = this.onsetSeconds + (60 / heart.tachycardiaBpm) * random.uniform(0.98, 1.02);
    this.ectopic.seconds = Math.max(due, seconds, this.excitableSeconds, this.stillUntilSeconds);
  }

  private fireEctopic(seconds: number): void {
    const { heart, random } = this.body;
    if (this.isTachycardic) {
      this.depolarise(seconds, heart.focus === "left" ? "left" : "right", "V");
      return;
    }
    const isRun = this.run.beats-- > 0;
    this.ectopicDueSeconds = seconds + waitSeconds(random, heart.ventricularEctopicsPerMinute);
    this.depolarise(seconds, isRun || random.uniform() < 0.7 ? "right" : "left", "V");
  }

  private pacingOf(label: BeatCode, seconds: number): Pacing {
    if (label === "f") return "fusion";
    const isAtrialPaced = this.body.atria.wasPacedBefore(seconds);
    if (label === "/")
      return this.body.pacemaker.hasPacedAtrium ? "dual-paced" : "ventricular-paced";
    return isAtrialPaced && label !== "V" ? "atrial-paced" : "intrinsic";
  }

  private depolarise(seconds: number, name: ComplexName, label: BeatCode): void {
    if (!this.isExcitable(seconds)) return;
    const { body } = this;
    const { qrs, qrsSeconds, t, tOnsetSeconds } = body.shapes.ventricular[name];
    this.meanRrSeconds += 0.3 * (Math.min(seconds - this.onsetSeconds, 1.5) - this.meanRrSeconds);
    const tSeconds = seconds + tOnsetSeconds(this.meanRrSeconds);
    const gain = 1 + BREATHING_SHARE * Math.sin(2 * Math.PI * BREATHING_HZ * seconds);
    const isTwisting = this.isTachycardic && label === "V" && body.heart.focus === "twisting";
    const twist = isTwisting ? (2 * Math.PI * seconds) / TWIST_SECONDS : 0;
    body.draw(qrs, seconds, gain * Math.cos(twist));
    body.draw(t, tSeconds, gain * Math.cos(twist));
    if (isTwisting) {
      const { crosswise } = body.shapes.ventricular;
      body.draw(crosswise.qrs, seconds, gain * Math.sin(twist));
      body.draw(crosswise.t, tSeconds, gain * Math.sin(twist));
    }
    this.ischaemia.shift(seconds + qrsSeconds, tSeconds + t.peakSeconds);
    if (this.beat) body.truth.beats.push(this.beat);
    this.beat = {
      seconds: seconds + qrs.peakSeconds,
      onsetSeconds: seconds,
      endSeconds: seconds + qrsSeconds,
      tPeakSeconds: tSeconds + t.peakSeconds,
      label,
      pacing: this.pacingOf(label, seconds),
    };
    this.ended.seconds = this.beat.seconds;
    this.onsetSeconds = seconds;
    this.excitableSeconds = Math.max(
      this.beat.tPeakSeconds - RECOVERY_SECONDS,
      seconds + LEAST_REFRACTORY_SECONDS,
    );
    this.conducted.cancel();
    this.escape.seconds = seconds + (60 / body.heart.escapeBpm) * body.random.uniform(0.97, 1.03);
    if (this.isTachycardic) this.sustain(seconds);
    else this.scheduleEctopic(seconds, label);
    if (label !== "/" && label !== "f") this.sensed.seconds = seconds + SENSING_SECONDS;
    if (label !== "/" && label !== "V") return;
    this.concealedUntilSeconds = seconds + CONCEALMENT_SECONDS;
    body.atria.enterFromBelow(seconds);
  }

  private scheduleEctopic(seconds: number, label: BeatCode): void {
    const { random } = this.body;
    const isInRun = this.run.beats > 0;
    this.ectopic.cancel();
    if (!isInRun && seconds < Math.max(this.ectopicDueSeconds, this.stillUntilSeconds)) return;
    const couplingSeconds =
      isInRun && label === "V"
        ? this.run.intervalSeconds
        : random.uniform(...COUPLING_SECONDS) * Math.sqrt(Math.min(this.meanRrSeconds, 1));
    this.ectopic.seconds = Math.max(seconds + couplingSeconds, this.excitableSeconds);
  }
}
