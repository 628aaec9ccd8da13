// The timers that follow the heart's rate: the AV delay, rate smoothing and atrial overdrive.

import { clamp } from "../../../host/base/numbers.js";
import type { PacemakerSettings } from "../scenario.js";

/** The AV delay goes by a mean rate, to which each cycle adds this share. */
const MEAN_SHARE = 0.25;
/** After Medtronic's atrial preference pacing: faster at each sensed P wave, and then slower by steps. */
const OVERDRIVE = { fasterSeconds: 0.03, slowerSeconds: 0.02, pacedCycles: 10 };

export class Adaptive {
  private lastSeconds = Infinity;
  private meanSeconds = Infinity;
  private overdriveSeconds = Infinity;
  private pacedCycles = 0;

  /** A ventricular event has ended a cycle of this length. */
  noteCycle(intervalSeconds: number): void {
    this.lastSeconds = intervalSeconds;
    this.meanSeconds = Number.isFinite(this.meanSeconds)
      ? this.meanSeconds + MEAN_SHARE * (intervalSeconds - this.meanSeconds)
      : intervalSeconds;
  }

  /** `escapeSeconds` is the interval that the cycle was timed by. */
  noteAtrium({ overdriveBpm }: PacemakerSettings, isPaced: boolean, escapeSeconds: number): void {
    if (overdriveBpm === null) return;
    this.pacedCycles = isPaced ? this.pacedCycles + 1 : 0;
    if (!isPaced)
      this.overdriveSeconds = Math.max(escapeSeconds - OVERDRIVE.fasterSeconds, 60 / overdriveBpm);
    else if (this.pacedCycles % OVERDRIVE.pacedCycles === 0)
      this.overdriveSeconds += OVERDRIVE.slowerSeconds;
  }

  /** What the rate takes off both AV delays: nothing at the lower rate, and most at the upper. */
  avShorteningMs(settings: PacemakerSettings): number {
    const { avDelayMs, shortestAvDelayMs, lowerRateBpm, upperRateBpm } = settings;
    if (shortestAvDelayMs === null || upperRateBpm <= lowerRateBpm) return 0;
    const share = (60 / this.meanSeconds - lowerRateBpm) / (upperRateBpm - lowerRateBpm);
    return clamp(share, 0, 1) * Math.max(avDelayMs - shortestAvDelayMs, 0);
  }

  /** The escape interval, where the rates alone would give `seconds`. */
  escapeSeconds(settings: PacemakerSettings, seconds: number): number {
    const { rateSmoothing, overdriveBpm, upperRateBpm } = settings;
    const smoothed = rateSmoothing === null ? Infinity : this.lastSeconds * (1 + rateSmoothing);
    const wanted = Math.min(smoothed, overdriveBpm === null ? Infinity : this.overdriveSeconds);
    return Math.min(seconds, Math.max(wanted, 60 / upperRateBpm));
  }
}
