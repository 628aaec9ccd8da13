// What the heart's chambers, the pacemaker and its faults see of one another.

import type { Random } from "../../host/base/random.js";
import type { PacedChamber } from "../../host/desk/analysis/pacing/programming.js";
import type { Episodes } from "./episodes.js";
import type { Exertion } from "./exertion.js";
import type { Fault, FaultChamber, HeartSettings } from "./scenario.js";
import type { Timers } from "./timers.js";
import type { PulseOutcome, Truth } from "./truth.js";
import type { ComplexName, Shapes, Wave } from "./waves.js";

export interface Organs {
  readonly timers: Timers;
  readonly random: Random;
  readonly exertion: Exertion;
  readonly shapes: Shapes;
  readonly heart: HeartSettings;
  readonly pausedUntilSeconds: number;
  readonly standstillUntilSeconds: number;
  readonly truth: Truth;
  readonly episodes: Episodes;
  readonly atria: {
    pace(seconds: number, isTooWeak: boolean): PulseOutcome;
    wasPacedBefore(seconds: number): boolean;
    enterFromBelow(seconds: number): void;
  };
  readonly ventricles: {
    expect(seconds: number, isPremature: boolean): void;
    pace(seconds: number, isTooWeak: boolean, shape: ComplexName): PulseOutcome;
  };
  readonly pacemaker: {
    readonly hasPacedAtrium: boolean;
    readonly mainChamber: PacedChamber;
    sense(chamber: PacedChamber, seconds: number, cause?: Fault["type"]): void;
  };
  readonly faults: {
    isActive(type: Fault["type"], chamber: FaultChamber, seconds: number): boolean;
    unsensedSeconds(chamber: PacedChamber): number;
    noteUnsensed(chamber: PacedChamber, seconds: number): void;
    noteSensed(chamber: PacedChamber): void;
    noteWithheld(type: Fault["type"], chamber: PacedChamber, seconds: number): void;
    noteActivity(chamber: PacedChamber, seconds: number): void;
    notePulse(chamber: FaultChamber, seconds: number, outcome: PulseOutcome): void;
  };
  /** A burst of pulses has taken over the ventricles. */
  endTachycardia(seconds: number): void;
  draw(wave: Wave, onsetSeconds: number, gain: number): void;
}
