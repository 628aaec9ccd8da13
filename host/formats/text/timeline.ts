// Fits a steady rate, with gaps, to timestamps that may be rounded, repeated, jittered or late.
//
// Stamps are compared with a first estimate of the step. Where they shift against it and stay
// shifted, a new run begins. One least-squares slope over all runs then gives the step, and each
// run's own intercept gives its place, so neither rounding nor gaps add up to a drift.

import { InputError } from "../../base/errors.js";
import { MAX_GAPS } from "../limits.js";
import { addStamp, type Cadence, LEAST_TOLERANCE_STEPS, middleRow, type Point } from "./cadence.js";

export interface Gap {
  readonly beforeRow: number;
  readonly frames: number;
}

export interface Timeline {
  readonly step: number;
  /** The fraction by which the true step may differ from it. */
  readonly uncertainty: number;
  /** The root mean square distance of the stamps from the fit. */
  readonly scatter: number;
  readonly gaps: readonly Gap[];
  /** The first row at which the stamps go back for good. */
  readonly backwardRow?: number;
}

/** A logger that was held up stamps its rows late, and has caught up within so many stamps. */
const LOOK_AHEAD = 256;

/** Running means and sums of squares, after Welford, of rows (x) and of stamps' lateness (y). */
class Run {
  count = 0;
  meanX = 0;
  meanY = 0;
  sumXX = 0;
  sumXY = 0;
  sumYY = 0;

  constructor(readonly first: Point) {}

  add(x: number, y: number): void {
    const dx = x - this.meanX;
    const dy = y - this.meanY;
    this.meanX += dx / ++this.count;
    this.meanY += dy / this.count;
    this.sumXX += dx * (x - this.meanX);
    this.sumXY += dx * (y - this.meanY);
    this.sumYY += dy * (y - this.meanY);
  }
}

export class TimelineFit {
  private readonly runs: Run[] = [];
  private waiting: Point[] = [];
  /** The latest point that was in its place. */
  private last: Point | undefined;

  constructor(
    private readonly file: string,
    private readonly cadence: Cadence,
  ) {}

  add(row: number, time: number): void {
    if (
      addStamp(this.waiting, row, time, this.cadence.sharedStep) &&
      this.waiting.length > 8 * LOOK_AHEAD
    )
      this.settle(this.waiting.length - LOOK_AHEAD - 1);
  }

  private lateness(point: Point): number {
    return point.time - middleRow(point) * this.cadence.step;
  }

  private settle(count: number): void {
    const { waiting, cadence, runs } = this;
    for (let at = 0; at < count; at++) {
      const point = waiting[at];
      const { last = point } = this;
      const rows = Math.max(point.rows, last.rows);
      const tolerance = Math.max(cadence.tolerance, LEAST_TOLERANCE_STEPS * rows * cadence.step);
      const shift = this.lateness(point) - this.lateness(last);
      const isShifted = Math.abs(shift) > tolerance;
      if (isShifted && !this.staysShifted(at, this.lateness(last), Math.sign(shift), tolerance))
        continue;
      if (isShifted || runs.length === 0) {
        if (runs.push(new Run(point)) > MAX_GAPS)
          throw new InputError(
            this.file,
            `its times jump more often than the limit of ${MAX_GAPS}`,
          );
      }
      // Rows that share a stamp count only once they are known to lie inside a run.
      const run = runs[runs.length - 1];
      if (!isShifted && last.rows > 1 && last !== run.first)
        run.add(middleRow(last), this.lateness(last));
      if (point.rows === 1) run.add(point.firstRow, this.lateness(point));
      this.last = point;
    }
    this.waiting = waiting.slice(count);
  }

  private staysShifted(from: number, level: number, sign: number, tolerance: number): boolean {
    const end = Math.min(from + LOOK_AHEAD, this.waiting.length);
    for (let at = from + 1; at < end; at++) {
      if (sign * (this.lateness(this.waiting[at]) - level) <= tolerance / 2) return false;
    }
    return true;
  }

  finish(): Timeline {
    this.settle(this.waiting.length);
    const { runs } = this;
    for (const run of runs)
      if (run.count === 0) run.add(middleRow(run.first), this.lateness(run.first));
    const total = (key: "count" | "sumXX" | "sumXY" | "sumYY"): number =>
      runs.reduce((sum, run) => sum + run[key], 0);
    const slope = total("sumXY") / total("sumXX") || 0;
    const step = this.cadence.step + slope;
    const scatter = Math.sqrt(
      Math.max(0, total("sumYY") - slope * total("sumXY")) / total("count"),
    );
    const gaps: Gap[] = [];
    let backwardRow: number | undefined;
    let placed: number | undefined;
    for (const { first, meanX, meanY } of runs) {
      const place = (meanY - slope * meanX) / step;
      placed ??= place;
      const frames = Math.round(place - placed);
      if (frames > 0) gaps.push({ beforeRow: first.firstRow, frames });
      if (frames < -1) backwardRow ??= first.firstRow;
      placed += frames;
    }
    const uncertainty = (4 * scatter) / Math.sqrt(total("sumXX")) / step || 0;
    return { step, uncertainty, scatter, gaps, backwardRow };
  }
}
