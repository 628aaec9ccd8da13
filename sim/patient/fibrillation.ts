// Ventricular flutter and fibrillation: waves that follow one another with no beat among them.

import { project, type Vector } from "./dipole.js";
import type { Organs } from "./organs.js";
import type { Timer } from "./timers.js";
import type { Wave } from "./waves.js";

/** Flutter runs at 270 a minute, and fibrillation wanders from 250 to 430. */
const FLUTTER_MS = 220;
const FIBRILLATION_MS = { least: 140, most: 240, step: 10 };
/** Left, down and back, in mV. Fibrillation's axis wanders about zero with this deviation. */
const FLUTTER_AXIS: Vector = [0.4, 0.9, 0.6];
const FIBRILLATION_MV = 0.3;
/** The share of its axis that a wave hands on to the next, so that they wax and wane in spindles. */
const MEMORY = 0.85;
/** A wave rises faster than it falls. */
const SECOND_HARMONIC = 0.15;
const AXES: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** Two cycles under a raised cosine, so that waves a cycle apart add up to a steady oscillation. */
function wavelet(cycleMs: number, axis: Vector): Wave {
  const cycleSeconds = cycleMs / 1000;
  return {
    lengthSeconds: 2 * cycleSeconds,
    peakSeconds: cycleSeconds,
    millivolts(seconds, lead) {
      const phase = (2 * Math.PI * seconds) / cycleSeconds;
      const swing = Math.sin(phase) + SECOND_HARMONIC * Math.sin(2 * phase);
      return project(axis, lead) * swing * Math.sin(phase / 4) ** 2;
    },
  };
}

export class Fibrillation {
  private readonly wavelets = new Map<number, Wave[]>();
  private readonly next: Timer;
  private axis: readonly number[] = FLUTTER_AXIS;

  constructor(private readonly body: Organs) {
    this.next = body.timers.add((seconds) => this.fire(seconds));
  }

  get isUnderWay(): boolean {
    const { rhythm } = this.body.heart;
    return rhythm === "ventricular-fibrillation" || rhythm === "ventricular-flutter";
  }

  /** Takes up new settings. */
  restart(seconds: number): void {
    if (!this.isUnderWay) this.next.cancel();
    else if (this.next.seconds === Infinity) this.next.seconds = seconds;
  }

  private fire(seconds: number): void {
    const { body } = this;
    const isFlutter = body.heart.rhythm === "ventricular-flutter";
    const { least, most, step } = FIBRILLATION_MS;
    const cycleMs = isFlutter
      ? FLUTTER_MS
      : step * Math.round(body.random.uniform(least, most) / step);
    const jolt = FIBRILLATION_MV * Math.sqrt(1 - MEMORY ** 2);
    this.axis = isFlutter
      ? FLUTTER_AXIS
      : this.axis.map((mv) => MEMORY * mv + jolt * body.random.normal());
    const waves = this.wavelets.get(cycleMs) ?? AXES.map((axis) => wavelet(cycleMs, axis));
    this.wavelets.set(cycleMs, waves);
    for (const [at, wave] of waves.entries()) body.draw(wave, seconds, this.axis[at]);
    body.pacemaker.sense("ventricular", seconds);
    this.next.seconds = seconds + cycleMs / 1000;
  }
}
