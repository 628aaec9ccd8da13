// Pacing pulses and other events too sharp for a sampled recording, drawn in continuous time.

import type { Transient } from "../patient/stimulus.js";
import type { Response } from "./response.js";

const GRID_POINTS = 1536;
const CACHED_DECAYS = 64;

/** Draws transients as a converter with a given response sees them. */
export class TransientPainter {
  private readonly gridSeconds: number;
  private readonly weights: Float64Array;
  private readonly onsets = new Map<number, Float64Array>();

  constructor(
    private readonly response: Response,
    private readonly rateHz: number,
  ) {
    this.gridSeconds = (2 * response.halfSeconds) / GRID_POINTS;
    const shape = Float64Array.from({ length: GRID_POINTS }, (_, at) =>
      response.at((at + 0.5) * this.gridSeconds - response.halfSeconds),
    );
    const area = shape.reduce((sum, weight) => sum + weight);
    this.weights = shape.map((weight) => weight / area);
  }

  /** The converter's answer to a unit jump that decays, while its response passes over the jump. */
  private onset(decaySeconds: number): Float64Array {
    let onset = this.onsets.get(decaySeconds);
    if (!onset) {
      if (this.onsets.size === CACHED_DECAYS) this.onsets.clear();
      const steps = this.gridSeconds / decaySeconds;
      const kept = Math.exp(-steps);
      const meanOverStep = steps === 0 ? 1 : -Math.expm1(-steps) / steps;
      onset = new Float64Array(GRID_POINTS + 1);
      for (let at = 0; at < GRID_POINTS; at++)
        onset[at + 1] = onset[at] * kept + this.weights[at] * meanOverStep;
      this.onsets.set(decaySeconds, onset);
    }
    return onset;
  }

  /** Whether the transient can still touch a sample from `first` on. */
  reaches(transient: Transient, first: number): boolean {
    return (
      (transient.startSeconds + transient.lengthSeconds + this.response.halfSeconds) *
        this.rateHz >=
      first
    );
  }

  /** Adds the transient's part in `lead` to `out`, whose first sample is the converter's `first`. */
  paint(transient: Transient, lead: number, first: number, out: Float32Array): void {
    const { startSeconds, lengthSeconds, decaySeconds } = transient;
    const millivolts = transient.millivolts[lead] ?? 0;
    const { halfSeconds } = this.response;
    const end = Math.min(
      Math.ceil((startSeconds + lengthSeconds + halfSeconds) * this.rateHz) - first,
      out.length,
    );
    // The cut at its end is a second jump, which cancels what is left of the first.
    const left = millivolts * Math.exp(-lengthSeconds / decaySeconds);
    this.paintJump(
      startSeconds,
      millivolts,
      decaySeconds,
      first,
      out.subarray(0, Math.max(end, 0)),
    );
    this.paintJump(
      startSeconds + lengthSeconds,
      -left,
      decaySeconds,
      first,
      out.subarray(0, Math.max(end, 0)),
    );
  }

  private paintJump(
    seconds: number,
    millivolts: number,
    decaySeconds: number,
    first: number,
    out: Float32Array,
  ): void {
    const begin = seconds - this.response.halfSeconds;
    let at = Math.max(Math.ceil(begin * this.rateHz) - first, 0);
    if (at >= out.length || millivolts === 0) return;
    const onset = this.onset(decaySeconds);
    const gridAt = (sample: number): number =>
      Math.max((first + sample) / this.rateHz - begin, 0) / this.gridSeconds;
    for (; at < out.length && gridAt(at) < GRID_POINTS; at++) {
      const point = Math.floor(gridAt(at));
      out[at] +=
        millivolts * (onset[point] + (onset[point + 1] - onset[point]) * (gridAt(at) - point));
    }
    const kept = Math.exp(-1 / (this.rateHz * decaySeconds));
    const sinceOnset = (gridAt(at) - GRID_POINTS) * this.gridSeconds;
    let level = millivolts * onset[GRID_POINTS] * Math.exp(-sinceOnset / decaySeconds);
    for (; at < out.length; at++, level *= kept) out[at] += level;
  }
}
