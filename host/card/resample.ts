// A card's signals at other moments than they were stored for. Positions count from its first sample.

import { MISSING, SLOW_MAX } from "../../assembly/contract/signal.js";
import { kaiserSinc } from "../base/dsp/low-pass.js";
import { clamp } from "../base/numbers.js";
import { MISSING_IN_CAPTURE } from "./stored-samples.js";

/** The stored samples must reach this far beyond the positions on either side. */
export const REACH = 8;
const TAPS = 2 * REACH;
const PHASES = 256;

let kernel: Float32Array | undefined;

/** A row of weights for each phase. They are flat within 0.3% over the record's band, to 90 Hz. */
function designKernel(): Float32Array {
  const weightAt = kaiserSinc(0.5, REACH, 6);
  const rows = Array.from({ length: PHASES + 1 }, (_, phase) => {
    const row = Array.from({ length: TAPS }, (_, tap) =>
      weightAt(tap + 1 - REACH - phase / PHASES),
    );
    const sum = row.reduce((a, b) => a + b);
    return row.map((weight) => weight / sum);
  });
  return Float32Array.from(rows.flat());
}

/** Near a missing sample it takes the nearest one, so that a gap neither grows nor rings. */
export function resampleRecord(stored: Int16Array, positions: Float64Array): Int16Array {
  kernel ??= designKernel();
  const weights = kernel;
  const samples = new Int16Array(positions.length);
  let nextMissing = stored.indexOf(MISSING);
  for (let at = 0; at < positions.length; at++) {
    const whole = Math.floor(positions[at]);
    const first = whole + 1 - REACH;
    if (nextMissing >= 0 && nextMissing < first) nextMissing = stored.indexOf(MISSING, first);
    if (nextMissing >= 0 && nextMissing < first + TAPS) {
      samples[at] = stored[Math.round(positions[at])];
      continue;
    }
    const row = TAPS * Math.round((positions[at] - whole) * PHASES);
    let sum = 0;
    for (let tap = 0; tap < TAPS; tap++) sum += weights[row + tap] * stored[first + tap];
    samples[at] = clamp(Math.round(sum), -SLOW_MAX, SLOW_MAX);
  }
  return samples;
}

/** By straight lines, since a pacing pulse is a step there, and would make a sinc ring. */
export function resampleCapture(stored: Int32Array, positions: Float64Array): Int32Array {
  return Int32Array.from(positions, (position) => {
    const whole = Math.floor(position);
    const [before, after] = [stored[whole], stored[whole + 1]];
    if (before === MISSING_IN_CAPTURE) return after;
    if (after === MISSING_IN_CAPTURE) return before;
    return Math.round(before + (after - before) * (position - whole));
  });
}

/**
 * Each level is a period's peak, so none may be lost or doubled. `positions` begins one
 * early: where a stored level falls between two of them, the greater stands, and a repeat is the lesser.
 */
export function resamplePace(stored: Int32Array, positions: Float64Array): Int32Array {
  const levels = new Int32Array(positions.length - 1);
  for (let at = 0; at < levels.length; at++) {
    const here = Math.round(positions[at + 1]);
    const step = here - Math.round(positions[at]);
    const [level, skipped, next] = [stored[here], stored[here - 1], stored[here + 1]];
    if (step === 1 || level < 0) levels[at] = level;
    else
      levels[at] = step > 1 ? Math.max(level, skipped) : Math.min(level, next < 0 ? level : next);
  }
  return levels;
}
