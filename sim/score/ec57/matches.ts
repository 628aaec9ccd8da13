// Runs and episodes need not pair off one to one, so each side's are looked for in the other.

import type { Percentages } from "./beats.js";

export interface Matches {
  /** Of the reference's. */
  readonly found: number;
  readonly missed: number;
  /** Of the test's. */
  readonly confirmed: number;
  readonly extra: number;
}

export function matchesOf(reference: readonly boolean[], test: readonly boolean[]): Matches {
  const [found, confirmed] = [reference, test].map((side) => side.filter(Boolean).length);
  return { found, missed: reference.length - found, confirmed, extra: test.length - confirmed };
}

export function withShares(matches: Matches): Matches & Percentages {
  const share = (right: number, wrong: number): number | null =>
    right + wrong > 0 ? (100 * right) / (right + wrong) : null;
  return {
    ...matches,
    sensitivity: share(matches.found, matches.missed),
    positivePredictivity: share(matches.confirmed, matches.extra),
  };
}
