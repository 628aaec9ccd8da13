// A pacing pulse at the skin: a capacitor's discharge, then the recharge that returns its charge.

import type { PacedChamber } from "../../host/desk/analysis/pacing/programming.js";
import type { PulseSpec } from "./scenario.js";
import type { Transient } from "./stimulus.js";

export type PulseShape = Required<PulseSpec>;

/** A unipolar pulse crosses the chest to the can; a bipolar one stays between two rings. */
const USUAL_MV = {
  unipolar: { atrial: 80, ventricular: 120 },
  bipolar: { atrial: 5, ventricular: 8 },
} as const;
/** A recharge runs through a resistance several times the lead's, which bounds its height. */
const MAX_TAIL_SHARE = 0.25;
/** An exponential is cut off where it has fallen below both converters' noise. */
const NEGLIGIBLE_MV = 0.001;
/** An edge takes this many time constants from 10% to 90%. */
const RISE_CONSTANTS = Math.log(9);

export function pulseShape(spec: PulseSpec, chamber: PacedChamber = "ventricular"): PulseShape {
  const { polarity = "bipolar" } = spec;
  const usual = { widthMs: 0.4, riseMicros: 20, droop: 0.15, tailMs: 8, recharge: 1 };
  return { polarity, millivolts: USUAL_MV[polarity][chamber], ...usual, ...spec };
}

/** A jump of `millivolts` times each lead's gain that decays to nothing. */
export function decayingJump(
  startSeconds: number,
  millivolts: number,
  decaySeconds: number,
  gains: readonly number[],
): Transient {
  return {
    startSeconds,
    lengthSeconds: decaySeconds * Math.log(1 + Math.abs(millivolts) / NEGLIGIBLE_MV),
    decaySeconds,
    millivolts: gains.map((gain) => gain * millivolts),
  };
}

/** `gains` scale the pulse in each lead. */
export function pulseTransients(
  startSeconds: number,
  shape: PulseShape,
  gains: readonly number[],
): Transient[] {
  const { millivolts, droop } = shape;
  const lengthSeconds = shape.widthMs / 1000;
  const endSeconds = startSeconds + lengthSeconds;
  const decaySeconds = droop > 0 ? -lengthSeconds / Math.log(1 - droop) : Infinity;
  const charge = millivolts * (droop > 0 ? decaySeconds * droop : lengthSeconds);
  const tailSeconds = shape.tailMs / 1000;
  const tailMv =
    -millivolts *
    Math.min((shape.recharge * charge) / tailSeconds / (millivolts || 1), MAX_TAIL_SHARE);
  const transients = [
    { startSeconds, lengthSeconds, decaySeconds, millivolts: gains.map((g) => g * millivolts) },
    decayingJump(endSeconds, tailMv, tailSeconds, gains),
  ];
  if (shape.riseMicros === 0) return transients;
  // Each edge is rounded by a quick exponential that at first cancels it.
  const edgeSeconds = shape.riseMicros / 1e6 / RISE_CONSTANTS;
  return [
    ...transients,
    decayingJump(startSeconds, -millivolts, edgeSeconds, gains),
    decayingJump(endSeconds, millivolts * (1 - droop) - tailMv, edgeSeconds, gains),
  ];
}
