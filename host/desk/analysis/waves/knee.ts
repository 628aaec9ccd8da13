import { vertex } from "../../../base/numbers.js";
import { argMax } from "./samples.js";

/**
 * Where a wave's flank meets the level beside it, by the trapezium method of Vázquez-Seisdedos and
 * others. The flank is steepest at `steepest`, and `far` lies past the wave, on either side.
 */
export function kneeOf(x: Float32Array, steepest: number, far: number): number {
  const step = Math.sign(far - steepest);
  const length = Math.abs(far - steepest);
  const fall = Math.sign(x[steepest - step] - x[steepest + step]);
  const area = (away: number): number =>
    fall * (x[steepest] - x[steepest + step * away]) * (2 * length - away);
  const best = argMax(1, length, area);
  return steepest + step * (best + vertex(area(best - 1), area(best), area(best + 1)));
}
