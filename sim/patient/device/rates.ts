// The rate that a pacemaker keeps at present: its lower rate, or one that a feature asks for.

import { clamp } from "../../../host/base/numbers.js";
import type { Organs } from "../organs.js";
import type { PacemakerSettings } from "../scenario.js";

/** Atrial waves this near together are a tachyarrhythmia: faster than 200 a minute. */
const FAST_ATRIAL_SECONDS = 0.3;
/** Medtronic's low rate detection: paced beats after sensed ones, then a plateau and steps down. */
const RATE_DROP = { sensed: 8, paced: 2, seconds: 120, stepBpm: 5, stepSeconds: 60 };
/** At Medtronic's magnet rate, the first cycles are faster and have a short AV delay. */
const MAGNET_OPENING = { rateBpm: 85, cycles: 3, bpm: 100, avDelayMs: 100 };

export class Rates {
  private atrialWaveSeconds = -Infinity;
  private fastAtrialBeats = 0;
  private sensedCycles = 0;
  private pacedCycles = 0;
  private dropSeconds = -Infinity;
  private sleep = { isAsleep: false, sinceSeconds: -Infinity };
  private magnet = { untilSeconds: 0, cycles: 0 };

  constructor(private readonly body: Organs) {}

  setAsleep(isAsleep: boolean, seconds: number): void {
    if (isAsleep !== this.sleep.isAsleep) this.sleep = { isAsleep, sinceSeconds: seconds };
  }

  holdMagnet(untilSeconds: number): void {
    this.magnet = { untilSeconds, cycles: 0 };
  }

  /** The settings for the cycle that starts now: under a magnet, a fixed rate and no sensing. */
  inForce(programmed: PacemakerSettings, seconds: number): PacemakerSettings {
    const isHeld = seconds < this.magnet.untilSeconds;
    this.body.episodes.noteFeature("magnet-mode", seconds, isHeld);
    if (!isHeld) return programmed;
    const { magnetRateBpm, mode } = programmed;
    const isOpening =
      magnetRateBpm === MAGNET_OPENING.rateBpm && this.magnet.cycles++ < MAGNET_OPENING.cycles;
    return {
      ...programmed,
      mode: mode[0] === "A" ? "AOO" : mode[0] === "V" ? "VOO" : "DOO",
      lowerRateBpm: isOpening ? MAGNET_OPENING.bpm : magnetRateBpm,
      avDelayMs: isOpening ? MAGNET_OPENING.avDelayMs : programmed.avDelayMs,
      rateResponse: false,
      managedVentricularPacing: false,
      avSearchMs: null,
      sleepRateBpm: null,
      rateDropBpm: null,
      modeSwitchBpm: null,
      shortestAvDelayMs: null,
      overdriveBpm: null,
      rateSmoothing: null,
    };
  }

  /** Every atrial wave counts, even one in the refractory period. */
  watchAtria(seconds: number): void {
    const isFast = seconds - this.atrialWaveSeconds < FAST_ATRIAL_SECONDS;
    this.fastAtrialBeats = isFast ? this.fastAtrialBeats + 1 : 0;
    this.atrialWaveSeconds = seconds;
  }

  isSwitched({ modeSwitchBeats }: PacemakerSettings): boolean {
    return this.fastAtrialBeats >= modeSwitchBeats;
  }

  noteAtrialCycle({ rateDropBpm }: PacemakerSettings, seconds: number, isPaced: boolean): void {
    if (isPaced) this.fastAtrialBeats = 0;
    if (!isPaced) {
      this.sensedCycles = this.pacedCycles > 0 ? 1 : this.sensedCycles + 1;
      this.pacedCycles = 0;
      // Three of the heart's own beats end an intervention.
      if (this.sensedCycles === 3) this.dropSeconds = -Infinity;
    } else if (++this.pacedCycles === RATE_DROP.paced && this.sensedCycles >= RATE_DROP.sensed) {
      if (rateDropBpm !== null) this.dropSeconds = seconds;
    }
  }

  bpm(settings: PacemakerSettings, seconds: number, wasSensed: boolean): number {
    const { lowerRateBpm, upperRateBpm, hysteresisBpm, sleepRateBpm, modeSwitchBpm } = settings;
    const { episodes, exertion } = this.body;
    const ramp = clamp((seconds - this.sleep.sinceSeconds) / settings.sleepRampSeconds, 0, 1);
    const depth = sleepRateBpm === null ? 0 : this.sleep.isAsleep ? ramp : 1 - ramp;
    let baseBpm = lowerRateBpm - depth * (lowerRateBpm - (sleepRateBpm ?? 0));
    if (wasSensed) baseBpm = Math.min(hysteresisBpm ?? baseBpm, baseBpm);
    const isSwitched = modeSwitchBpm !== null && this.isSwitched(settings);
    if (isSwitched) baseBpm = modeSwitchBpm;
    const steps = (seconds - this.dropSeconds - RATE_DROP.seconds) / RATE_DROP.stepSeconds;
    const dropBpm = (settings.rateDropBpm ?? 0) - RATE_DROP.stepBpm * Math.max(Math.ceil(steps), 0);
    episodes.noteFeature("sleep-rate", seconds, depth > 0);
    episodes.noteFeature("mode-switch", seconds, isSwitched);
    episodes.noteFeature("rate-drop-response", seconds, dropBpm > baseBpm);
    const effort = settings.rateResponse ? exertion.at(seconds) : 0;
    return Math.max(baseBpm + effort * (upperRateBpm - baseBpm), dropBpm);
  }
}
