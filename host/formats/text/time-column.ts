// Finds the columns that count time or rows, and the unit of each.

import { InputError } from "../../base/errors.js";
import { extentOf } from "../../base/numbers.js";
import { isEcgName } from "../leads.js";
import { DAY_SECONDS } from "../start-time.js";
import { millivoltsPer, secondsPer } from "../units.js";
import { type Cadence, estimateCadence } from "./cadence.js";
import { parseNumber } from "./cells.js";
import { clockReader } from "./clock.js";
import { share } from "./dialect.js";
import type { Column, Table } from "./table.js";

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

export interface Candidate {
  readonly column: Column;
  readonly first: number;
  readonly cadence: Cadence;
  /** Its unit in seconds, absent for an index, and the unit's name if that is a guess. */
  readonly seconds?: number;
  readonly guess?: string;
}

export function isEpoch(seconds: number): boolean {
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

export function candidateOf(
  file: string,
  column: Column,
  values: readonly number[] = valuesOf(column),
): Candidate[] {
  const steps = stepsOf(values);
  if (saysTime(column) && share(steps, (step) => step < 0) > 0.9)
    throw new InputError(
      file,
      `the times in column ${column.index + 1} run backwards; sort the rows`,
    );
  const first = values.find(Number.isFinite) ?? 0;
  const cadence = estimateCadence(
    values.map((value) => value - first),
    saysTime(column) || !Number.isInteger(values.at(-1)),
  );
  if (!cadence) return [];
  const unit = unitOf(column, first, cadence.step);
  // A counter that wraps places nothing.
  const [least, most] = extentOf(values);
  if (!saysTime(column) && steps.filter((step) => step < (least - most) / 2).length > 1) return [];
  return [{ column, first, cadence, ...unit }];
}

/** A time before an index, a known unit before a guess, and then the steadiest. */
export function byMerit(a: Candidate, b: Candidate): number {
  const rank = ({ seconds, guess }: Candidate): number => (seconds ? (guess ? 1 : 0) : 2);
  return (
    rank(a) - rank(b) || a.cadence.tolerance / a.cadence.step - b.cadence.tolerance / b.cadence.step
  );
}
