// Finds the columns that count time or rows, and takes the rate and the gaps from the best of them.

import { InputError } from "../../base/errors.js";
import { isEcgName } from "../leads.js";
import { secondsText, type Warn } from "../signal-file.js";
import { DAY_SECONDS, formatStartTime } from "../start-time.js";
import { millivoltsPer } from "../units.js";
import { type Cadence, estimateCadence } from "./cadence.js";
import { parseNumber } from "./cells.js";
import { clockReader, startOf } from "./clock.js";
import { share } from "./dialect.js";
import { secondsPer } from "./headings.js";
import { rateFromInterval } from "./metadata.js";
import { Rows } from "./rows.js";
import type { Column, Table } from "./table.js";
import { type Gap, type Timeline, TimelineFit } from "./timeline.js";

export interface Timing {
  readonly rateHz?: number;
  readonly startTime?: string;
  /** Known where a column places the rows, and then empty rows mean nothing. */
  readonly placed?: { readonly rows: number; readonly gaps: readonly Gap[] };
}

const TIME_NAME = /time|^t$|^ts$|elapsed|epoch|^date|zeit|temps|tiempo|tempo|tijd|время/i;
const INDEX_NAME = /^(index|idx|row|#|n?seq\w*|counter|unnamed.*)$|^sample[\s_]*(#|n[or]|num|i)/i;
/** Fewer rows than this may rise together by chance. */
const LEAST_COUNTER_ROWS = 16;
/** Seconds since 1970 from 2001 to 2128, or since 1900 from 1931 to 2058. */
const EPOCH = { least: 1e9, greatest: 5e9 };
const UNIT_GUESSES = [
  { name: "seconds", seconds: 1 },
  { name: "milliseconds", seconds: 1e-3 },
  { name: "microseconds", seconds: 1e-6 },
  { name: "nanoseconds", seconds: 1e-9 },
];
/** The unit is guessed as the largest that makes a step shorter than this. */
const LONGEST_STEP_SECONDS = 0.1;
/** A shorter step is in a spreadsheet's days. */
const SHORTEST_STEP_SECONDS = 1e-6;
const SPREADSHEET_DAY_0 = { year: 1899, month: 12, day: 30 };
/** Beyond this, beats are visibly away from the file's own times. */
const MAX_SCATTER_SECONDS = 0.05;
/** A device's clock and a computer's differ by less than this fraction. */
const CLOCK_TOLERANCE = 0.01;

export function valuesOf({ kind, cells, mark }: Column): number[] {
  const read = kind === "clock" ? clockReader() : (cell: string) => parseNumber(cell, mark);
  return cells.map((cell) => read(cell) ?? Number.NaN);
}

function saysTime({ kind, name, unit }: Column): boolean {
  return kind === "clock" || TIME_NAME.test(name) || secondsPer(unit) !== undefined;
}

function stepsOf(values: readonly number[]): number[] {
  const known = values.filter(Number.isFinite);
  return known.slice(1).map((value, at) => value - known[at]);
}

/** No signal rises all the time, or by the same amount in nearly every row, as a counter that wraps. */
function rises(values: readonly number[]): boolean {
  const moves = stepsOf(values).filter((step) => step !== 0);
  if (moves.length < Math.min(LEAST_COUNTER_ROWS, values.length - 1)) return false;
  return share(moves, (step) => step > 0) > 0.9 || share(moves, (step) => step === 1) > 0.85;
}

/** Whether it is a time or an index, and so no lead. */
export function isCounter(column: Column, { columns }: Table): boolean {
  if (column.kind !== "number") return column.kind === "clock";
  if (millivoltsPer(column.unit) !== undefined) return false;
  const values = valuesOf(column);
  if (columns.length === 1) return values.length > LEAST_COUNTER_ROWS && rises(values);
  // `ecg_time` is a time, and `i` may be an index as well as a lead.
  if (isEcgName(column.name))
    return (
      rises(values) && (saysTime(column) || share(stepsOf(values), (step) => step === 1) > 0.9)
    );
  return saysTime(column) || INDEX_NAME.test(column.name) || rises(values);
}

interface Candidate {
  readonly column: Column;
  readonly first: number;
  readonly cadence: Cadence;
  /** Its unit in seconds, absent for an index, and the unit's name if that is a guess. */
  readonly seconds?: number;
  readonly guess?: string;
}

function isEpoch(seconds: number): boolean {
  return seconds >= EPOCH.least && seconds < EPOCH.greatest;
}

function unitOf(column: Column, first: number, step: number): Pick<Candidate, "seconds" | "guess"> {
  const stated = column.kind === "clock" ? 1 : secondsPer(column.unit);
  if (stated !== undefined) return { seconds: stated };
  const epoch = UNIT_GUESSES.find(
    ({ seconds }) => isEpoch(first * seconds) && step * seconds < LONGEST_STEP_SECONDS,
  );
  if (epoch) return { seconds: epoch.seconds };
  const isIndex = step === 1 || INDEX_NAME.test(column.name) || /^samples?$/i.test(column.name);
  if (isIndex || /^samples?$/i.test(column.unit)) return {};
  if (step < SHORTEST_STEP_SECONDS) return { seconds: DAY_SECONDS, guess: "days" };
  const unit = UNIT_GUESSES.find(({ seconds }) => step * seconds < LONGEST_STEP_SECONDS);
  return { seconds: unit?.seconds, guess: unit?.seconds === 1 ? undefined : unit?.name };
}

function candidateOf(file: string, column: Column): Candidate[] {
  const values = valuesOf(column);
  const steps = stepsOf(values);
  if (saysTime(column) && share(steps, (step) => step < 0) > 0.9)
    throw new InputError(
      file,
      `the times in column ${column.index + 1} run backwards; sort the rows`,
    );
  const first = values.find(Number.isFinite) ?? 0;
  const cadence = estimateCadence(values.map((value) => value - first));
  if (!cadence) return [];
  const unit = unitOf(column, first, cadence.step);
  // A counter that wraps places nothing.
  if (!saysTime(column) && steps.filter((step) => step < -4 * cadence.tolerance).length > 1)
    return [];
  return [{ column, first, cadence, ...unit }];
}

/** A time before an index, a known unit before a guess, and then the steadiest. */
function byMerit(a: Candidate, b: Candidate): number {
  const rank = ({ seconds, guess }: Candidate): number => (seconds ? (guess ? 1 : 0) : 2);
  return (
    rank(a) - rank(b) || a.cadence.tolerance / a.cadence.step - b.cadence.tolerance / b.cadence.step
  );
}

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

function fitColumn(table: Table, best: Candidate, warn: Warn): Timeline & { rows: number } {
  const fit = new TimelineFit(table.source.name, best.cadence);
  const reader = new Rows(table, [best.column], warn);
  let rows = 0;
  for (; reader.next(); rows++) {
    if (Number.isFinite(reader.values[0])) fit.add(rows, reader.values[0] - best.first);
  }
  return { ...fit.finish(), rows };
}

/** Reads the whole column, as a rate taken from the first rows alone would drift. */
export function findTiming(
  table: Table,
  counters: readonly Column[],
  statedHz: number | undefined,
  warn: Warn,
): Timing {
  const file = table.source.name;
  const candidates = counters.flatMap((column) => candidateOf(file, column));
  const [best] = candidates.toSorted(byMerit);
  if (!best) return { rateHz: statedHz };
  const { step, uncertainty, scatter, gaps, backwardRow, rows } = fitColumn(table, best, warn);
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
  return { rateHz, startTime: startTimeOf(candidates), placed: { rows, gaps } };
}
