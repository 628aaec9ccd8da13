// ECG paper: its grid, and the calibration pulse.

import { type Box, type Polyline, PX_PER_MM, type Surface } from "./surface.js";
import type { Theme } from "./theme.js";
import type { TimeScale } from "./time-scale.js";

export const STANDARD_MM_PER_SECOND = 25;
export const STANDARD_MM_PER_MV = 10;

export const SQUARE_MM = 5;
export const SQUARE_PX = SQUARE_MM * PX_PER_MM;
const SQUARE_SECONDS = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 1];

/**
 * The time that a large square stands for. It is a round one at any speed, and the square is 5 mm
 * wide at the usual speeds. Paper that is too slow to measure on has no squares.
 */
export function squareSeconds(mmPerSecond: number): number | undefined {
  return SQUARE_SECONDS.find((seconds) => seconds * mmPerSecond > SQUARE_MM * 0.99);
}

/** The places `origin + n step` from `from` to `to`. */
function lattice(origin: number, step: number, from: number, to: number): number[] {
  const first = Math.ceil((from - origin) / step - 1e-6);
  const count = Math.floor((to - origin) / step + 1e-6) - first + 1;
  return Array.from({ length: count }, (_, at) => origin + (first + at) * step);
}

/** The grid is fixed to the time, so it moves with the trace. */
export function drawPaper(surface: Surface, box: Box, scale: TimeScale, theme: Theme): void {
  surface.fill(box, theme.paper);
  const seconds = squareSeconds(scale.pxPerSecond / PX_PER_MM);
  if (seconds === undefined) return;
  const rule = (parts: number, colour: string, widthPx: number): void => {
    const stepPx = (seconds * scale.pxPerSecond) / parts;
    const xs = lattice(scale.xOf(0), stepPx, box.x, box.x + box.width);
    const ys = lattice(box.y, SQUARE_PX / parts, box.y, box.y + box.height);
    surface.rules(box, xs, ys, { colour, widthPx });
  };
  rule(SQUARE_MM, theme.minorGrid, 0.5);
  rule(1, theme.majorGrid, 0.7);
}

/** A step of `heightPx`, one square wide, in the two squares from `x`. */
export function calibrationPulse(x: number, baselineY: number, heightPx: number): Polyline {
  const [foot, rise, fall, end] = [0.2, 0.5, 1.5, 1.8].map((squares) => x + squares * SQUARE_PX);
  const [low, high] = [baselineY, baselineY - heightPx];
  return [foot, low, rise, low, rise, high, fall, high, fall, low, end, low];
}
