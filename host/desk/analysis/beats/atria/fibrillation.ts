// Atrial fibrillation. Short rows of beats are judged by their intervals and by what precedes each QRS.
// Viterbi's method joins the likely ones into episodes, and each episode is judged again as a whole.

import { clamp } from "../../../../base/numbers.js";
import { median } from "../../../../base/statistics.js";
import { likeliestStates } from "../../switching.js";
import { type Column, type Columns, columnOf, columnsOf, meanWithin } from "../columns.js";
import { type Asking, PLAINLY_NOT } from "../questions.js";
import type { Conducted } from "./early.js";
import { irregularityOf } from "./irregularity.js";
import { type EarlySigns, type Row, rowSigns, rowsOf } from "./row-signs.js";

export interface Fibrillation {
  readonly episodes: readonly Row[];
  /** For each beat, the log odds of the short row about it. */
  readonly odds: Column;
}

/** Short enough to see an episode of 10 s. */
export const WINDOW = { beats: 13, hop: 3, wanted: 10, growth: 8, leastIntervals: 4 };
/** Intervals that differ by less than this share are plainly regular. */
const PLAIN_STEP = 0.018;
/** A beat's evidence is its window's odds above `even`, within `most`. Overlapping windows repeat it. */
const EVIDENCE = { even: -0.7, most: 3, switchCost: 6 };
/** A window with too few intervals says nothing of the atria, but a long row of them ends an episode. */
const UNJUDGED = -0.15;
/**
 * An episode is judged in pieces no longer than `pieceBeats`; with fewer than `leastIntervals`, chance
 * decides. Less is asked of one that the windows found, and less again the longer it is.
 */
const EPISODE = {
  pieceBeats: 48,
  leastIntervals: 8,
  leastWindowOdds: -4.5,
  likelyOdds: -0.5,
  unlikelyOdds: 0.3,
};

/** Intervals that an earlier one foretells this well are breathing or bigeminy, P waves or none. */
const PATTERN = { error: 0.02, overStep: 0.4 };
/** Noise hides P waves many times a day, so a brief episode must show in the intervals alone too. */
const BRIEF = { beats: 120, share: 0.5 };

function* oddsOfRows(
  model: "intervals" | "window" | "episode",
  { seconds }: Conducted,
  rows: readonly Row[],
  columns: Columns,
): Asking<Column> {
  const when = {
    seconds: rows.map(([from]) => seconds[from]),
    endSeconds: rows.map(([, to]) => seconds[to - 1]),
  };
  return yield { model, columns, ...when };
}

/** The beats about `at`. Ventricular beats tell nothing of the atria, so it reaches past some. */
function windowAt(at: number, usable: Column): Row {
  const count = usable.length;
  let from = clamp(at - (WINDOW.beats >> 1), 0, count - WINDOW.beats);
  let to = Math.min(from + WINDOW.beats, count);
  let intervals = 0;
  for (let beat = from; beat < to; beat++) intervals += Number(usable[beat] > 0);
  for (let grown = 0; intervals < WINDOW.wanted && grown < WINDOW.growth; grown++) {
    if (from > 0) intervals += Number(usable[--from] > 0);
    if (to < count) intervals += Number(usable[to++] > 0);
  }
  return [from, to];
}

function piecesOf([from, to]: Row): Row[] {
  const parts = Math.ceil((to - from) / EPISODE.pieceBeats);
  const edge = (part: number): number => from + Math.round((part * (to - from)) / parts);
  return Array.from({ length: parts }, (_, part) => [edge(part), edge(part + 1)]);
}

export function* findFibrillation(
  beats: Conducted,
  usable: Column,
  early: EarlySigns,
): Asking<Fibrillation> {
  const count = usable.length;
  const steps = columnOf(count, (at) => Math.abs(usable[at] / usable[at - 1] - 1));
  const odds = new Float32Array(count).fill(Number.NaN);
  const windows: { at: number; row: Row; signs: ReturnType<typeof irregularityOf> }[] = [];
  for (let at = 0; at < count; at += WINDOW.hop) {
    const row = windowAt(at + 1, usable);
    if (median(steps, ...row) < PLAIN_STEP) odds.fill(PLAINLY_NOT, at, at + WINDOW.hop);
    else {
      const signs = irregularityOf(usable, ...row);
      if (signs.intervals >= WINDOW.leastIntervals) windows.push({ at, row, signs });
    }
  }
  if (windows.length === 0) return { episodes: [], odds };
  const rows = windows.map(({ row }) => row);
  const irregularity = columnsOf(windows.map(({ signs }) => signs));
  const byIntervals = yield* oddsOfRows("intervals", beats, rows, irregularity);
  const intervalOdds = odds.slice();
  for (const [window, { at }] of windows.entries())
    intervalOdds.fill(byIntervals[window], at, at + WINDOW.hop);

  const signsOf = rowSigns(beats, usable, early);
  const byWindow = yield* oddsOfRows("window", beats, rows, {
    ...irregularity,
    ...columnsOf(rows.map(signsOf)),
    byIntervals,
  });
  for (const [window, { at }] of windows.entries())
    odds.fill(byWindow[window], at, at + WINDOW.hop);

  const { even, most, switchCost } = EVIDENCE;
  const evidence = odds.map((value) =>
    Number.isNaN(value) ? UNJUDGED : clamp(value - even, -most, most),
  );
  const states = likeliestStates(evidence, switchCost);
  // The irregular time between the likely episodes gets a second look too.
  const doubts = [...rowsOf(states), ...rowsOf(states.map((state) => 1 - state)).flatMap(piecesOf)]
    .filter((row) => meanWithin(odds, ...row) > EPISODE.leastWindowOdds)
    .filter(
      (row) => usable.subarray(...row).filter((rr) => rr > 0).length >= EPISODE.leastIntervals,
    );
  if (doubts.length === 0) return { episodes: [], odds };
  const pieces = doubts.flatMap(piecesOf);
  const wholes = pieces.map((row) => ({
    ...irregularityOf(usable, ...row),
    ...signsOf(row),
    byWindows: meanWithin(odds, ...row),
    byIntervals: meanWithin(intervalOdds, ...row),
  }));
  const verdicts = yield* oddsOfRows("episode", beats, pieces, columnsOf(wholes));
  const isIn = new Uint8Array(count);
  let first = 0;
  for (const row of doubts) {
    const { length } = piecesOf(row);
    const bar = states[row[0]] ? EPISODE.likelyOdds - Math.log(length) / 2 : EPISODE.unlikelyOdds;
    const isPatterned = wholes
      .slice(first, first + length)
      .every(
        ({ repeat, repeatOverStep }) => repeat < PATTERN.error && repeatOverStep < PATTERN.overStep,
      );
    const isBrief = row[1] - row[0] < Math.min(BRIEF.beats, BRIEF.share * count);
    const isDenied = isPatterned || (isBrief && meanWithin(intervalOdds, ...row) < 0);
    if (!isDenied && meanWithin(verdicts, first, first + length) > bar) isIn.fill(1, ...row);
    first += length;
  }
  return { episodes: rowsOf(isIn), odds };
}
