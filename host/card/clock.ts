// The converter's periods against true time. A board that has a better clock notes how far they lag.

import { ClockField } from "../../assembly/contract/card.js";
import { PERIOD_MILLIS, SLOW_RATE_HZ } from "../../assembly/contract/signal.js";
import { firstIndex } from "../base/search.js";
import type { Note } from "./notes.js";

/** A reading is to the millisecond, so one this soon after the last says too little of the rate. */
const MIN_SPAN_PERIODS = SLOW_RATE_HZ;
/** No oscillator that a board follows is further out. A reading that says so is wrong. */
const MAX_ERROR = 0.05;
/** Two crystals may differ by this much, and neither is then known to be the right one. */
const CRYSTAL_ERROR = 100e-6;

/** From `stored` on, which is `actual` in true periods, a stored period lasts `stretch` true ones. */
interface Knot {
  readonly stored: number;
  readonly actual: number;
  stretch: number;
}

const along = (knot: Knot, stored: number): number =>
  knot.actual + (stored - knot.stored) * knot.stretch;

/** The last rate holds on after the last reading, up to a restart and through it. */
function knotsOf(notes: readonly Note[]): Knot[] {
  const knots: Knot[] = [{ stored: 0, actual: 0, stretch: 1 }];
  let origin = knots[0];
  for (const { period, fields } of notes) {
    const { [ClockField.Periods]: periods, [ClockField.LagMillis]: lagMillis } = fields;
    let last = knots[knots.length - 1];
    const start = period - periods;
    if (start > last.stored) {
      last = origin = { stored: start, actual: along(last, start), stretch: last.stretch };
      knots.push(origin);
    }
    if (start !== origin.stored || period - last.stored < MIN_SPAN_PERIODS) continue;
    const actual = origin.actual + periods + lagMillis / PERIOD_MILLIS;
    const stretch = (actual - last.actual) / (period - last.stored);
    if (!(Math.abs(stretch - 1) <= MAX_ERROR)) continue;
    last.stretch = stretch;
    knots.push({ stored: period, actual, stretch });
  }
  return knots;
}

export class Clock {
  /** False where the card's periods are taken for true ones. */
  readonly isCorrected: boolean;
  /** How much too fast the converter ran, on average; absent if the board never said. */
  readonly errorPercent: number | undefined;
  private readonly knots: readonly Knot[];

  constructor(notes: readonly Note[]) {
    const knots = knotsOf(notes);
    const last = knots[knots.length - 1];
    this.errorPercent = knots.length > 1 ? 100 * (last.stored / last.actual - 1) : undefined;
    this.isCorrected = knots.some(
      ({ stored, actual }) => Math.abs(actual - stored) > 1 + CRYSTAL_ERROR * stored,
    );
    this.knots = this.isCorrected ? knots : knotsOf([]);
  }

  /** The true time of a stored one, both in periods. */
  actual(stored: number): number {
    return along(this.knots[this.knotAt("stored", stored)], stored);
  }

  /** The first true period whose nearest stored one is `stored` or later. */
  periodOf(stored: number): number {
    return Math.max(Math.ceil(this.actual(stored - 0.5)), 0);
  }

  /** Where `count` true samples from `first` lie among the stored ones, at `perPeriod` a period. */
  positions(first: number, count: number, perPeriod = 1): Float64Array {
    const { knots } = this;
    const positions = new Float64Array(count);
    for (let at = 0, index = this.knotAt("actual", first / perPeriod); at < count; at++) {
      const period = (first + at) / perPeriod;
      while (index + 1 < knots.length && knots[index + 1].actual <= period) index++;
      const { stored, actual, stretch } = knots[index];
      positions[at] = perPeriod * (stored + (period - actual) / stretch);
    }
    return positions;
  }

  private knotAt(side: "stored" | "actual", period: number): number {
    const { knots } = this;
    return Math.max(firstIndex(knots.length, (at) => knots[at][side] > period) - 1, 0);
  }
}
