// Atrial fibrillation. Short rows of beats are judged by their intervals and by what precedes each QRS.
// Viterbi's method joins the likely ones into episodes, and each episode is judged again as a whole.

import { clamp } from "../../../../base/numbers.js";
import { median } from "../../../../base/statistics.js";
import { likeliestStates } from "../../switching.js";
import {
  type Column,
  type Columns,
  columnOf,
  columnsOf,
  meanAround,
  meanWithin,
} from "../columns.js";
import { type Asking, chanceOf, PLAINLY_NOT } from "../questions.js";
import type { Conducted } from "./early.js";
import { irregularityOf } from "./irregularity.js";
import { type EarlySigns, type Row, rowSigns, WIDE_BEATS } from "./row-signs.js";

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
const EVIDENCE = { even: -0.7, most: 3, switchCost: 7 };
/** A window with too few intervals says nothing of the atria, but a long row of them ends an episode. */
const UNJUDGED = -0.15;
/** An episode is judged in pieces no longer than this. With fewer intervals, chance decides. */
const EPISODE = { pieceBeats: 48, leastIntervals: 8, leastOdds: 0 };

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
  const wide = meanAround(intervalOdds.map(chanceOf), WIDE_BEATS);
  const signsOf = rowSigns(beats, usable, early);
  const byWindow = yield* oddsOfRows("window", beats, rows, {
    ...irregularity,
    ...columnsOf(rows.map(signsOf)),
    byIntervals,
    byIntervalsWide: columnOf(windows.length, (window) => wide[windows[window].at]),
  });
  for (const [window, { at }] of windows.entries())
    odds.fill(byWindow[window], at, at + WINDOW.hop);

  const { even, most, switchCost } = EVIDENCE;
  const evidence = odds.map((value) =>
    Number.isNaN(value) ? UNJUDGED : clamp(value - even, -most, most),
  );
  const states = likeliestStates(evidence, switchCost);
  const likely: Row[] = [];
  for (let from = states.indexOf(1), to = 0; from >= 0; from = states.indexOf(1, to)) {
    for (to = from; states[to]; ) to++;
    if (usable.subarray(from, to).filter((value) => value > 0).length >= EPISODE.leastIntervals)
      likely.push([from, to]);
  }
  if (likely.length === 0) return { episodes: [], odds };

  const pieces = likely.map(([from, to]) => {
    const parts = Math.ceil((to - from) / EPISODE.pieceBeats);
    const edge = (part: number): number => from + Math.round((part * (to - from)) / parts);
    return Array.from({ length: parts }, (_, part): Row => [edge(part), edge(part + 1)]);
  });
  const wholes = pieces.flat().map((row) => ({
    ...irregularityOf(usable, ...row),
    ...signsOf(row),
    byWindows: meanWithin(odds, ...row),
    byIntervals: meanWithin(intervalOdds, ...row),
  }));
  const verdicts = yield* oddsOfRows("episode", beats, pieces.flat(), columnsOf(wholes));
  let first = 0;
  const episodes = likely.filter((_, at) => {
    first += pieces[at].length;
    return meanWithin(verdicts, first - pieces[at].length, first) > EPISODE.leastOdds;
  });
  return { episodes, odds };
}
