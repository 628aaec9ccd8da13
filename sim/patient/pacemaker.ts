// A pacemaker's timing cycles. The makers' features, in device/, bend them.

import {
  type PacedChamber,
  paces,
  senses,
  tracks,
} from "../../host/desk/analysis/pacing/programming.js";
import { Adaptive } from "./device/adaptive.js";
import { AvSearch, ManagedPacing } from "./device/conduction.js";
import { Outputs } from "./device/outputs.js";
import { Rates } from "./device/rates.js";
import { Burst, LoopWatch } from "./device/tachycardias.js";
import { ThresholdTest } from "./device/threshold-test.js";
import type { Organs } from "./organs.js";
import type { Fault, PacemakerSettings } from "./scenario.js";
import type { Timer } from "./timers.js";

/** After an atrial pulse the ventricular amplifier is blind, lest it take the pulse for a beat. */
const BLANKING_SECONDS = 0.025;
/** A sensed P wave is already under way, so its AV delay is by default this much shorter. */
const SENSED_AV_OFFSET_MS = 30;
const SHORTEST_AV_MS = 30;
/** Managed ventricular pacing's backup pulse comes this long after the atrial one is due. */
const BACKUP_SECONDS = 0.08;

export class Pacemaker {
  /** Whether the cycle under way began with an atrial pulse. */
  hasPacedAtrium = false;
  readonly rates: Rates;
  readonly thresholdTest: ThresholdTest;
  private programmed: PacemakerSettings | null = null;
  /** Those of the cycle under way. */
  private settings: PacemakerSettings | null = null;
  private readonly lastSeconds = { atrial: -Infinity, ventricular: -Infinity };
  private isInAvDelay = false;
  private wasVentriclePaced = false;
  /** Whether the last ventricular event was a sensed one with no atrial event before it. */
  private wasEctopic = false;
  /** Those that the cycle under way was timed by. */
  private cycle = { escapeSeconds: Infinity, avShorteningMs: 0 };
  private readonly adaptive = new Adaptive();
  private readonly due: Record<PacedChamber, Timer>;
  private readonly outputs: Outputs;
  private readonly avSearch: AvSearch;
  private readonly managed: ManagedPacing;
  private readonly burst: Burst;
  private readonly loops: LoopWatch;

  constructor(private readonly body: Organs) {
    const { timers } = body;
    this.due = {
      atrial: timers.add((seconds) => this.paceAtrium(seconds)),
      ventricular: timers.add((seconds) => this.paceVentricle(seconds)),
    };
    this.outputs = new Outputs(body);
    this.rates = new Rates(body);
    this.thresholdTest = new ThresholdTest(body);
    this.avSearch = new AvSearch(body);
    this.managed = new ManagedPacing(body);
    this.burst = new Burst(body, (seconds) => this.paceVentricle(seconds));
    this.loops = new LoopWatch(body);
  }

  /** The chamber that a fault strikes unless it names one. */
  get mainChamber(): PacedChamber {
    return this.settings && !paces(this.settings.mode, "ventricular") ? "atrial" : "ventricular";
  }

  /** New intervals hold from the next cycle; a new mode takes over the cycle under way. */
  program(settings: PacemakerSettings | null, seconds: number): void {
    const isSameMode = settings?.mode === this.programmed?.mode;
    const wasRunning = this.programmed !== null;
    this.programmed = settings;
    if (isSameMode) return;
    this.settings = settings;
    for (const timer of Object.values(this.due)) timer.cancel();
    if (!settings) return;
    const { atrial, ventricular } = this.lastSeconds;
    const last = paces(settings.mode, "atrial") ? Math.max(atrial, ventricular) : ventricular;
    this.startCycle(wasRunning && last > seconds - 2 ? last : seconds - 0.2, seconds, false);
  }

  /** A wave reaches the lead in `chamber`; or, with a `cause`, something that passes for one. */
  sense(chamber: PacedChamber, seconds: number, cause?: Fault["type"]): void {
    const { settings } = this;
    const { faults } = this.body;
    if (!cause) faults.noteActivity(chamber, seconds);
    if (!settings || !senses(settings.mode, chamber)) return;
    if (chamber === "atrial" && faults.isActive("lead-in-ventricle", chamber, seconds)) return;
    const isUnsensed = !cause && faults.isActive("undersensing", chamber, seconds);
    if (chamber === "atrial" && !isUnsensed) this.rates.watchAtria(seconds);
    if (this.isRefractory(settings, chamber, seconds)) return;
    if (isUnsensed) {
      faults.noteUnsensed(chamber, seconds);
      return;
    }
    if (!cause) faults.noteSensed(chamber);
    if (chamber === "ventricular" && this.pacesForSafety(settings, seconds)) return;
    if (cause) faults.noteWithheld(cause, chamber, this.due[chamber].seconds);
    if (chamber === "atrial") this.senseAtrium(settings, seconds);
    else this.senseVentricle(settings, seconds);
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
    const since = this.isAtrialOnly(settings) ? sinceAtrial : sinceVentricular;
    const extensionMs = this.wasEctopic ? (settings.pvarpExtensionMs ?? 0) : 0;
    return this.isInAvDelay || since < (settings.atrialRefractoryMs + extensionMs) / 1000;
  }

  private isAtrialOnly(settings: PacemakerSettings): boolean {
    if (!paces(settings.mode, "ventricular")) return true;
    return this.managed.isAtrialOnly(settings) && !this.rates.isSwitched(settings);
  }

  /** What is sensed soon after an atrial pulse may be crosstalk, so the ventricle is paced early. */
  private pacesForSafety(settings: PacemakerSettings, seconds: number): boolean {
    const safeSeconds = this.lastSeconds.atrial + (settings.safetyPacingMs ?? 0) / 1000;
    if (!this.hasPacedAtrium || this.isAtrialOnly(settings) || seconds >= safeSeconds) return false;
    const { ventricular } = this.due;
    if (safeSeconds < ventricular.seconds) this.body.episodes.markFeature("safety-pacing", seconds);
    ventricular.seconds = Math.min(ventricular.seconds, safeSeconds);
    return true;
  }

  private senseAtrium(settings: PacemakerSettings, seconds: number): void {
    this.lastSeconds.atrial = seconds;
    this.rates.noteAtrialCycle(settings, seconds, false);
    this.adaptive.noteAtrium(settings, false, this.cycle.escapeSeconds);
    if (this.isAtrialOnly(settings)) {
      this.startAtrialCycle(seconds, true);
      return;
    }
    const sinceSeconds = this.wasVentriclePaced ? seconds - this.lastSeconds.ventricular : Infinity;
    if (this.loops.ignores(settings, seconds, sinceSeconds)) return;
    this.due.atrial.cancel();
    if (!tracks(settings.mode) || this.rates.isSwitched(settings)) return;
    this.isInAvDelay = true;
    const usualMs = settings.sensedAvDelayMs ?? settings.avDelayMs - SENSED_AV_OFFSET_MS;
    const delayMs =
      this.thresholdTest.timing?.sensedAvMs ??
      Math.max(usualMs - this.cycle.avShorteningMs, SHORTEST_AV_MS) +
        this.avSearch.extraMs(settings);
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

  private senseVentricle(settings: PacemakerSettings, seconds: number): void {
    const intervalSeconds = seconds - this.lastSeconds.ventricular;
    // While P waves are tracked, an ectopic beat triggers nothing.
    const isAwaited = this.isInAvDelay || !tracks(settings.mode) || this.rates.isSwitched(settings);
    if (settings.triggeredPacing && isAwaited && intervalSeconds >= 60 / settings.upperRateBpm)
      this.outputs.trigger(settings, seconds);
    this.burst.noteSensed(settings, seconds, intervalSeconds);
    this.endCycle(settings, seconds, false);
  }

  private paceAtrium(seconds: number): void {
    const { settings } = this;
    if (!settings) return;
    this.lastSeconds.atrial = seconds;
    this.rates.noteAtrialCycle(settings, seconds, true);
    this.adaptive.noteAtrium(settings, true, this.cycle.escapeSeconds);
    this.loops.reset();
    this.hasPacedAtrium = this.outputs.paceAtrium(settings, seconds);
    if (this.isAtrialOnly(settings)) {
      this.startAtrialCycle(seconds, false);
      return;
    }
    this.isInAvDelay = true;
    const delayMs =
      this.thresholdTest.timing?.avMs ?? this.avMs(settings) + this.avSearch.extraMs(settings);
    this.due.ventricular.seconds = seconds + delayMs / 1000;
  }

  private paceVentricle(seconds: number): void {
    const { settings } = this;
    if (!settings) return;
    this.outputs.paceVentricle(settings, seconds, this.thresholdTest.next(seconds));
    this.endCycle(settings, seconds, true);
  }

  private endCycle(settings: PacemakerSettings, seconds: number, isPaced: boolean): void {
    const { atrial } = this.lastSeconds;
    const wasAtrialOnly = this.isAtrialOnly(settings);
    const wasAwaited = this.managed.noteVentricle(seconds);
    this.wasEctopic = !isPaced && atrial < this.lastSeconds.ventricular;
    this.adaptive.noteCycle(seconds - this.lastSeconds.ventricular);
    this.lastSeconds.ventricular = seconds;
    this.wasVentriclePaced = isPaced;
    this.avSearch.noteVentricle(settings, seconds, isPaced);
    this.due.ventricular.cancel();
    if (wasAtrialOnly && wasAwaited && this.isAtrialOnly(settings)) return;
    const isFromAtrium =
      this.hasPacedAtrium && (wasAtrialOnly ? wasAwaited : settings.timing === "atrial");
    if (isFromAtrium) this.startCycle(atrial, seconds, false, "atrial");
    else this.startCycle(seconds, seconds, !isPaced);
  }

  /** In AAI, and in managed ventricular pacing, where a pulse that is already due stays so. */
  private startAtrialCycle(seconds: number, wasSensed: boolean): void {
    const endSeconds = seconds + this.intervalSeconds(seconds, wasSensed);
    this.due.atrial.seconds = endSeconds;
    if (wasSensed) this.hasPacedAtrium = false;
    if (this.settings?.mode[0] !== "D") return;
    this.managed.noteAtrium(seconds);
    const { ventricular } = this.due;
    ventricular.seconds = Math.min(ventricular.seconds, endSeconds + BACKUP_SECONDS);
  }

  /** Sets the escape interval running from the event in `chamber` at `fromSeconds`. */
  private startCycle(
    fromSeconds: number,
    nowSeconds: number,
    wasSensed: boolean,
    chamber: PacedChamber = "ventricular",
  ): void {
    const intervalSeconds = this.intervalSeconds(nowSeconds, wasSensed);
    const { settings } = this;
    if (!settings) return;
    this.isInAvDelay = false;
    this.hasPacedAtrium = false;
    const earlySeconds = settings.mode[0] === "D" ? this.avMs(settings) / 1000 : 0;
    const endSeconds = fromSeconds + (chamber === "atrial" ? earlySeconds : 0) + intervalSeconds;
    if (!this.isAtrialOnly(settings))
      this.due.ventricular.seconds = Math.max(endSeconds, nowSeconds);
    if (paces(settings.mode, "atrial"))
      this.due.atrial.seconds = Math.max(endSeconds - earlySeconds, nowSeconds);
  }

  /** Takes up the settings for a new cycle, and gives its length. */
  private intervalSeconds(seconds: number, wasSensed: boolean): number {
    if (!this.programmed) return Infinity;
    this.settings = this.rates.inForce(this.programmed, seconds);
    const extraBpm = tracks(this.settings.mode) ? 0 : (this.thresholdTest.timing?.extraBpm ?? 0);
    const bpm = this.rates.bpm(this.settings, seconds, wasSensed) + extraBpm;
    this.cycle = {
      escapeSeconds: this.adaptive.escapeSeconds(this.settings, 60 / bpm),
      avShorteningMs: this.adaptive.avShorteningMs(this.settings),
    };
    return this.cycle.escapeSeconds;
  }

  private avMs({ avDelayMs }: PacemakerSettings): number {
    return avDelayMs - this.cycle.avShorteningMs;
  }
}
