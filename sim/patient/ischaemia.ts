// The current of injury, which lifts or lowers each beat's ST segment.

import { clamp } from "../../host/base/numbers.js";
import { project, type Vector } from "./dipole.js";
import type { Organs } from "./organs.js";
import type { Wave } from "./waves.js";

/** An inferior wall's: 1 in lead II, and reciprocal in V1 and V2. */
const AXIS: Vector = [0.26, 1, 0.45];
/** The level moves to a new setting by 0.1 mV in 5 s. */
const MV_PER_SECOND = 0.02;
/** The shift grows in the end of the QRS, holds until the T wave's peak, and fades with it. */
const RISE_MS = 40;
const FALL_MS = 120;
const HOLD_STEP_MS = 10;
/** From the level at the start, as the European ST-T Database defines an episode. */
const EPISODE_MV = 0.1;

function plateau(holdMs: number): Wave {
  const lengthMs = RISE_MS + holdMs + FALL_MS;
  return {
    lengthSeconds: lengthMs / 1000,
    peakSeconds: RISE_MS / 1000,
    millivolts(seconds, lead) {
      const ms = 1000 * seconds;
      const share = Math.min(ms / RISE_MS, 1, (lengthMs - ms) / FALL_MS);
      return project(AXIS, lead) * Math.sin((Math.PI / 2) * share) ** 2;
    },
  };
}

export class Ischaemia {
  private readonly plateaus = new Map<number, Wave>();
  private last: { seconds: number; mv: number; ownMv: number } | undefined;

  constructor(private readonly body: Organs) {}

  /** Shifts the ST segment of the beat whose QRS ends at `seconds`. */
  shift(seconds: number, tPeakSeconds: number): void {
    const { body } = this;
    const { stMv, gain } = body.heart;
    const last = this.last ?? { seconds, mv: stMv, ownMv: stMv };
    const reach = MV_PER_SECOND * (seconds - last.seconds);
    const mv = clamp(stMv, last.mv - reach, last.mv + reach);
    this.last = { ...last, seconds, mv };
    const deviation = gain * (mv - last.ownMv);
    const kind = deviation > 0 ? "elevation" : "depression";
    body.episodes.note("st-episode", seconds, Math.abs(deviation) >= EPISODE_MV ? kind : undefined);
    if (mv === 0) return;
    const steps = Math.max(Math.round((1000 * (tPeakSeconds - seconds)) / HOLD_STEP_MS), 0);
    const wave = this.plateaus.get(steps) ?? plateau(steps * HOLD_STEP_MS);
    this.plateaus.set(steps, wave);
    body.draw(wave, seconds - RISE_MS / 1000, mv);
  }
}
