// A pacemaker's timing cycles. Dual-chamber timing is ventricular-based.

import {
  type PacedChamber,
  paces,
  senses,
  tracks,
} from "../../host/desk/analysis/pacing/programming.js";
import type { Organs } from "./organs.js";
import { pulseShape } from "./pulse.js";
import type { PacemakerSettings } from "./scenario.js";
import type { Timer } from "./timers.js";
import type { PulseOutcome } from "./truth.js";

/** After an atrial pulse the ventricular amplifier is blind, lest it take the pulse for a beat. */
const BLANKING_SECONDS = 0.025;
/** What it senses soon after may still be crosstalk, so it paces early to be safe. */
const SAFETY_SECONDS = 0.11;
/** A sensed P wave is already under way, so its AV delay is by default this much shorter. */
const SENSED_AV_OFFSET_MS = 30;
/** This many atrial beats in a row faster than 200 a minute switch tracking off. */
const MODE_SWITCH = { beats: 5, intervalSeconds: 0.3 };

export class Pacemaker {
  /** Whether the cycle under way began with an atrial pulse. */
  hasPacedAtrium = false;
  private settings: PacemakerSettings | null = null;
  private readonly lastSeconds = { atrial: -Infinity, ventricular: -Infinity };
  private isInAvDelay = false;
  private atrialWaveSeconds = -Infinity;
  private fastAtrialBeats = 0;
  private readonly due: Record<PacedChamber, Timer>;
  private readonly secondPulse: Timer;

  constructor(private readonly body: Organs) {
    const { timers } = body;
    this.due = {
      atrial: timers.add((seconds) => this.paceAtrium(seconds)),
      ventricular: timers.add((seconds) => this.paceVentricle(seconds)),
    };
    this.secondPulse = timers.add((seconds) => this.emit("ventricular", seconds, "second"));
  }

  /** The chamber that a fault strikes unless it names one. */
  get mainChamber(): PacedChamber {
    return this.settings && !paces(this.settings.mode, "ventricular") ? "atrial" : "ventricular";
  }

  /** New intervals hold from the next cycle; a new mode starts a cycle at once. */
  program(settings: PacemakerSettings | null, seconds: number): void {
    const isSameMode = settings?.mode === this.settings?.mode;
    this.settings = settings;
    if (isSameMode) return;
    for (const timer of Object.values(this.due)) timer.cancel();
    if (!settings) return;
    const lastSeconds = Math.max(...Object.values(this.lastSeconds), seconds - 0.2);
    this.startCycle(settings, lastSeconds, seconds, false);
  }

  /** A wave reaches the lead in `chamber`; or, if it is not real, something that passes for one. */
  sense(chamber: PacedChamber, seconds: number, isReal = true): void {
    const { settings } = this;
    const { faults } = this.body;
    if (isReal) faults.noteActivity(chamber, seconds);
    if (!settings || !senses(settings.mode, chamber)) return;
    const isUnsensed = isReal && faults.isActive("undersensing", chamber, seconds);
    if (chamber === "atrial" && !isUnsensed) this.watchAtrialRate(seconds);
    if (this.isRefractory(settings, chamber, seconds)) return;
    if (isUnsensed) {
      faults.noteUnsensed(chamber, seconds);
      return;
    }
    if (!isReal) faults.noteWithheld("oversensing", chamber, this.due[chamber].seconds);
    else faults.noteSensed(chamber);
    if (chamber === "atrial") this.senseAtrium(settings, seconds);
    else if (this.hasPacedAtrium && seconds - this.lastSeconds.atrial < SAFETY_SECONDS) {
      const { ventricular } = this.due;
      ventricular.seconds = Math.min(ventricular.seconds, this.lastSeconds.atrial + SAFETY_SECONDS);
    } else {
      this.lastSeconds.ventricular = seconds;
      this.startCycle(settings, seconds, seconds, true);
    }
  }

  private isRefractory(
    settings: PacemakerSettings,
    chamber: PacedChamber,
    seconds: number,
  ): boolean {
    const sinceAtrial = seconds - this.lastSeconds.atrial;
    const sinceVentricular = seconds - this.lastSeconds.ventricular;
    if (chamber === "ventricular") {
      const isBlanked = this.hasPacedAtrium && sinceAtrial < BLANKING_SECONDS;
      return isBlanked || sinceVentricular < settings.ventricularRefractoryMs / 1000;
    }
    // With two chambers, the atrial refractory period runs from the ventricular event (PVARP).
    const since = paces(settings.mode, "ventricular") ? sinceVentricular : sinceAtrial;
    return this.isInAvDelay || since < settings.atrialRefractoryMs / 1000;
  }

  private watchAtrialRate(seconds: number): void {
    const isFast = seconds - this.atrialWaveSeconds < MODE_SWITCH.intervalSeconds;
    this.fastAtrialBeats = isFast ? this.fastAtrialBeats + 1 : 0;
    this.atrialWaveSeconds = seconds;
  }

  private senseAtrium(settings: PacemakerSettings, seconds: number): void {
    this.lastSeconds.atrial = seconds;
    if (!paces(settings.mode, "ventricular")) {
      this.startCycle(settings, seconds, seconds, true);
      return;
    }
    this.due.atrial.cancel();
    if (!tracks(settings.mode) || this.fastAtrialBeats >= MODE_SWITCH.beats) return;
    this.isInAvDelay = true;
    const delayMs = settings.sensedAvDelayMs ?? settings.avDelayMs - SENSED_AV_OFFSET_MS;
    const shortestSeconds = 60 / settings.upperRateBpm;
    const dueSeconds = Math.max(
      seconds + delayMs / 1000,
      this.lastSeconds.ventricular + shortestSeconds,
    );
    this.due.ventricular.seconds = dueSeconds;
    // Had an earlier beat been sensed, this P wave might have been tracked just the same.
    const unsensedSeconds = this.body.faults.unsensedSeconds("ventricular");
    if (
      seconds - unsensedSeconds >= settings.atrialRefractoryMs / 1000 &&
      dueSeconds - unsensedSeconds >= shortestSeconds
    )
      this.body.faults.noteSensed("ventricular");
  }

  /** Sets the escape interval running from `fromSeconds`. */
  private startCycle(
    settings: PacemakerSettings,
    fromSeconds: number,
    nowSeconds: number,
    wasSensed: boolean,
  ): void {
    const { mode, lowerRateBpm, upperRateBpm, hysteresisBpm } = settings;
    const effort = settings.rateResponse ? this.body.exertion.at(nowSeconds) : 0;
    const baseBpm = wasSensed ? (hysteresisBpm ?? lowerRateBpm) : lowerRateBpm;
    const endSeconds = fromSeconds + 60 / (baseBpm + effort * (upperRateBpm - baseBpm));
    this.isInAvDelay = false;
    this.hasPacedAtrium = false;
    const isDual = mode[0] === "D";
    if (paces(mode, "ventricular")) this.due.ventricular.seconds = Math.max(endSeconds, nowSeconds);
    if (paces(mode, "atrial")) {
      const earlySeconds = isDual ? settings.avDelayMs / 1000 : 0;
      this.due.atrial.seconds = Math.max(endSeconds - earlySeconds, nowSeconds);
    }
  }

  private paceAtrium(seconds: number): void {
    const { settings } = this;
    if (!settings) return;
    this.lastSeconds.atrial = seconds;
    const isDelivered = this.deliver("atrial", seconds, (isTooWeak) =>
      this.body.atria.pace(seconds, isTooWeak),
    );
    if (paces(settings.mode, "ventricular")) {
      this.isInAvDelay = true;
      this.hasPacedAtrium = isDelivered;
    } else this.startCycle(settings, seconds, seconds, false);
  }

  private paceVentricle(seconds: number): void {
    const { settings } = this;
    if (!settings) return;
    const { biventricularMs } = settings;
    const isDelivered = this.deliver("ventricular", seconds, (isTooWeak) =>
      this.body.ventricles.pace(seconds, isTooWeak, biventricularMs !== null),
    );
    if (isDelivered && biventricularMs !== null)
      this.secondPulse.seconds = seconds + biventricularMs / 1000;
    this.lastSeconds.ventricular = seconds;
    this.startCycle(settings, seconds, seconds, false);
  }

  /** Whether a pulse left the pacemaker, which times its cycle from it either way. */
  private deliver(
    chamber: PacedChamber,
    seconds: number,
    stimulate: (isTooWeak: boolean) => PulseOutcome,
  ): boolean {
    const { faults } = this.body;
    if (faults.isActive("no-output", chamber, seconds)) {
      faults.noteWithheld("no-output", chamber, seconds);
      return false;
    }
    const outcome = stimulate(faults.isActive("loss-of-capture", chamber, seconds));
    faults.notePulse(chamber, seconds, outcome);
    this.emit(chamber, seconds, outcome);
    return true;
  }

  private emit(chamber: PacedChamber, seconds: number, outcome: PulseOutcome): void {
    if (!this.settings) return;
    const spec = chamber === "atrial" ? this.settings.atrialPulse : this.settings.ventricularPulse;
    this.body.truth.pulses.push({ seconds, chamber, outcome, ...pulseShape(spec, chamber) });
  }
}
