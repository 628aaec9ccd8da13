// The rate, the start and the gaps that the best of a table's time columns gives.

import { secondsText, type Warn } from "../signal-file.js";
import { DAY_SECONDS, formatStartTime, shiftStartTime } from "../start-time.js";
import { startOf } from "./clock.js";
import { rateFromInterval } from "./metadata.js";
import { findOrder, type Order } from "./order.js";
import { type RowSource, Rows } from "./rows.js";
import type { Column, Table } from "./table.js";
import { byMerit, type Candidate, candidateOf, isEpoch, valuesOf } from "./time-column.js";
import { type Gap, type Timeline, TimelineFit } from "./timeline.js";

export interface Timing {
  readonly rateHz?: number;
  readonly startTime?: string;
  /** Known where a column places the rows, and then empty rows mean nothing. */
  readonly placed?: { readonly rows: number; readonly gaps: readonly Gap[] };
  /** Where the rows are not read as the file has them. */
  readonly order?: Order;
}

const SPREADSHEET_DAY_0 = { year: 1899, month: 12, day: 30 };
/** Beyond this, beats are visibly away from the file's own times. */
const MAX_SCATTER_SECONDS = 0.05;
/** A device's clock and a computer's differ by less than this fraction. */
const CLOCK_TOLERANCE = 0.01;

/** The stated rate or else the roundest one that the stamps cannot tell from their own. */
function tidyRate(measured: number, leeway: number, stated: number | undefined): number {
  const rounded = [0, 1, 2, 3, 4, 5, 6].map((decimals) => Number(measured.toFixed(decimals)));
  return (
    [stated ?? 0, ...rounded].find((rate) => Math.abs(rate / measured - 1) <= leeway) ?? measured
  );
}

function startTimeOf(candidates: readonly Candidate[]): string | undefined {
  const starts = candidates.map(({ column, first, seconds = 0 }) => {
    if (column.kind === "clock") return startOf(column.cells[0]);
    const date = seconds === DAY_SECONDS ? SPREADSHEET_DAY_0 : { year: 1970, month: 1, day: 1 };
    return isEpoch(first * seconds) ? { date, seconds: first * seconds } : undefined;
  });
  // A clock that starts at zero, with no date, is only the time elapsed.
  const start = starts.find((found) => found && (found.date || found.seconds >= 1));
  return start && formatStartTime(start);
}

interface Fit extends Timeline {
  readonly rows: number;
  /** Whether every stamp is later than the one before. */
  readonly isRising: boolean;
}

function fitColumn(file: string, best: Candidate, reader: RowSource): Fit {
  const fit = new TimelineFit(file, best.cadence);
  let rows = 0;
  let isRising = true;
  for (let last = -Infinity; reader.next(); rows++) {
    const time = reader.values[0];
    if (!Number.isFinite(time)) continue;
    fit.add(rows, time - best.first);
    isRising &&= time > last;
    last = time;
  }
  return { ...fit.finish(), rows, isRising };
}

/** The fit of the rows as they stand or, if sorting changes them, of the sorted ones. */
function fitInOrder(
  table: Table,
  found: Candidate,
  signals: readonly Column[],
  warn: Warn,
): { best: Candidate; fit: Fit; order?: Order } {
  const file = table.source.name;
  const { column } = found;
  const fit = fitColumn(file, found, new Rows(table, [column], warn));
  const order = fit.isRising
    ? undefined
    : findOrder(table, [column, ...signals], valuesOf(column), warn);
  if (!order) return { best: found, fit };
  const [best = found] = candidateOf(file, column, order.stamps);
  return { best, fit: fitColumn(file, best, order.rows()), order };
}

/** Reads the whole column, as a rate taken from the first rows alone would drift. */
export function findTiming(
  table: Table,
  { counters, signals }: Record<"counters" | "signals", readonly Column[]>,
  statedHz: number | undefined,
  warn: Warn,
): Timing {
  const file = table.source.name;
  const candidates = counters.flatMap((column) => candidateOf(file, column));
  const [found] = candidates.toSorted(byMerit);
  if (!found) return { rateHz: statedHz };
  const { best, fit, order } = fitInOrder(table, found, signals, warn);
  const { step, uncertainty, scatter, gaps, backwardRow, rows } = fit;
  const where = `${file}: column ${best.column.index + 1}`;
  let rateHz = statedHz ?? rateFromInterval(`interval ${best.column.unit}`);
  if (best.seconds !== undefined) {
    // A quarter of a sample over the whole file is no drift.
    const leeway = Math.min(Math.max(uncertainty, 0.25 / rows), CLOCK_TOLERANCE);
    const measured = tidyRate(1 / (step * best.seconds), leeway, statedHz);
    const agrees = statedHz !== undefined && Math.abs(measured / statedHz - 1) < CLOCK_TOLERANCE;
    if (agrees || statedHz === undefined || !best.guess) rateHz = measured;
    if (statedHz === undefined && best.guess)
      warn(`${where} was taken for time in ${best.guess}, so ${rateHz} Hz (if wrong, give --rate)`);
    if (statedHz !== undefined && !agrees && !best.guess)
      warn(`${where} gives ${rateHz} Hz, not the ${statedHz} Hz above it (if wrong, give --rate)`);
    if (scatter * best.seconds > MAX_SCATTER_SECONDS)
      warn(`${where} strays from a steady rate by about ${secondsText(scatter * best.seconds)}`);
  }
  if (order?.moved)
    warn(`${where} shows ${order.moved} sample(s) out of order; they were sorted by it`);
  if (order?.dropped)
    warn(`${where} shows ${order.dropped} duplicate sample(s); the repeats were dropped`);
  if (backwardRow !== undefined)
    warn(`${where} goes back at sample ${backwardRow + 1}; the rows are read in file order`);
  if (gaps.length > 0) {
    const frames = gaps.reduce((sum, gap) => sum + gap.frames, 0);
    const length = rateHz ? secondsText(frames / rateHz) : `${frames} samples`;
    warn(`${where} shows ${gaps.length} gap(s), ${length} in all`);
  }
  const doubtfulDate = startOf(best.column.cells[0])?.doubtfulDate;
  if (doubtfulDate)
    warn(`${where}: ${doubtfulDate} may be day first or month first, so the start has no date`);
  const start = startTimeOf(candidates);
  const startTime =
    start && shiftStartTime(start, (best.first - found.first) * (best.seconds ?? 0));
  return { rateHz, startTime, placed: { rows, gaps }, order };
}
