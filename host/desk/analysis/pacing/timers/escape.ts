// The escape interval from moment to moment. A sensor or atrial overdrive moves it little by little,
// so the paced cycles nearby show it. Rate smoothing ties it to the cycle before.

import { indexFrom } from "../../../../base/search.js";
import { median } from "../../../../base/statistics.js";
import type { Expiry } from "./expiries.js";

/** Pacing this much faster than the lower rate, this often, is a sensor's doing. */
const SENSOR = { factor: 0.92, cycles: 4, share: 0.01 };
/** A sensor's rate holds for about this long. */
const SENSOR_SECONDS = 5;
/** Smoothing lets each cycle outlast the one before by a fixed factor, which no sensor keeps up. */
const SMOOTHING = { least: 1.025, most: 1.27, spread: 0.004, cycles: 5, share: 0.25, slack: 0.1 };

export interface Escape {
  /** The shortest cycle that a sensor has asked for, or `NaN` if none shows. */
  readonly sensorSeconds: number;
  /** The factor of rate smoothing, or `NaN`. */
  readonly smoothing: number;
  /** The shorter of the paced cycles to either side, or `NaN` if neither is near. */
  nearSeconds(seconds: number): number;
}

function smoothingOf(quick: readonly Expiry[]): number {
  const factors = quick.map(({ interval, before }) => interval / before);
  const usual = median(factors.filter((it) => it >= SMOOTHING.least && it <= SMOOTHING.most));
  const kept = factors.filter((factor) => Math.abs(factor - usual) <= SMOOTHING.spread).length;
  return kept >= Math.max(SMOOTHING.cycles, SMOOTHING.share * quick.length) ? usual : Number.NaN;
}

export function fitEscape(expiries: readonly Expiry[], lowerSeconds: number): Escape {
  const clocked = expiries.filter(({ after }) => after !== "beat");
  // A conducted beat may restart the timer early, by up to a whole AV delay.
  const quick = clocked.filter(
    ({ interval, after }) =>
      interval < SENSOR.factor ** (after === "conducted" ? 2 : 1) * lowerSeconds,
  );
  const smoothing = smoothingOf(quick);
  const unexplained = quick
    .filter(({ interval, before }) => !(interval / before > smoothing - SMOOTHING.slack))
    .map(({ interval }) => interval);
  const hasSensor = unexplained.length >= Math.max(SENSOR.cycles, SENSOR.share * clocked.length);
  return {
    sensorSeconds: hasSensor ? unexplained.reduce((a, b) => Math.min(a, b)) : Number.NaN,
    smoothing,
    nearSeconds(seconds) {
      const next = indexFrom(clocked, seconds);
      const near = (one?: Expiry): number =>
        one && Math.abs(one.seconds - seconds) <= SENSOR_SECONDS ? one.interval : Infinity;
      const shortest = Math.min(near(clocked[next - 1]), near(clocked[next]));
      return shortest < Infinity ? shortest : Number.NaN;
    },
  };
}
