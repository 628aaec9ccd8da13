// Runs of samples within a line, and the layout that says where they lie.

import { InputError } from "../../../base/errors.js";
import { MAX_LINE_CHARACTERS } from "../../limits.js";
import { parseNumber } from "../cells.js";

/** A line, taken apart. */
export interface Parts {
  /** The cells that are not samples: stamps, settings, or a lead's name. */
  readonly others: readonly string[];
  /** For each lead, its samples with a tab between them. */
  readonly runs: readonly string[];
}

export interface Layout {
  /** The lines before the first row. */
  readonly above: readonly string[];
  /** The headings of the parts, where there are any. */
  readonly otherNames: readonly string[];
  readonly runNames: readonly string[];
  partsOf(line: string): Parts;
}

/** So many numbers along a row are samples, unless the file has many such rows. */
export const LONG_RUN = 100;

export function isNumeric(cell: string): boolean {
  return (parseNumber(cell, ".") ?? parseNumber(cell, ",")) !== undefined;
}

export function numberOf(cell: string): number {
  return parseNumber(cell, ".") ?? parseNumber(cell, ",") ?? Number.NaN;
}

/** The first samples of a run. */
export function numbersOf(run: string): number[] {
  return run.slice(0, MAX_LINE_CHARACTERS).split("\t").map(numberOf);
}

/** A run's samples one by one, as a long one is too many strings to hold. */
export function* cellsAlong(file: string, run: string, line: number): Generator<string> {
  for (let at = 0, count = 1; at < run.length; count++) {
    const found = run.indexOf("\t", at);
    const cell = run.slice(at, found < 0 ? undefined : found);
    at += cell.length + 1;
    if (!isNumeric(cell))
      throw new InputError(
        file,
        `its sample ${count}, "${cell.slice(0, 40)}", is not a number`,
        line,
      );
    yield cell || "NaN";
  }
}
