// Atrial fibrillation. Short rows of beats are judged by their intervals and by what precedes each QRS.
// Viterbi's method joins the likely ones into episodes, and each episode is judged again as a whole.

import { clamp } from "../../../../base/numbers.js";
import { median } from "../../../../base/statistics.js";
import { likeliestStates } from "../../switching.js";
import { type Column, type Columns, columnOf, columnsOf, meanWithin, only } from "../columns.js";
import { type Asking, chanceOf, PLAINLY_NOT } from "../questions.js";
import type { Conducted } from "./early.js";
import { irregularityOf } from "./irregularity.js";

/** The beats from the first up to the second. */
export type Row = readonly [from: number, to: number];

export interface Fibrillation {
  readonly episodes: readonly Row[];
  /** For each beat, the log odds of the short row about it. */
  readonly odds: Column;
}

/** Short enough to see an episode of 10 s. */
export const WINDOW = { beats: 13, hop: 3, leastIntervals: 4 };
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

/** How well the signal before the QRS repeats within a row, and what is left when it is taken away. */
function atrialSignsOf(
  { p, isConducted }: Conducted,
  [from, to]: Row,
  isUsed: (at: number) => boolean,
) {
  const { width, length, rows, powers, weights } = p;
  const sum = new Float64Array(width);
  const weight = weights[(from + to) >> 1];
  let [count, total] = [0, 0];
  for (let beat = from; beat < to; beat++) {
    if (!isConducted(beat) || !isUsed(beat) || !(powers[beat] > 0)) continue;
    const size = Math.sqrt(powers[beat]);
    for (let at = 0; at < width; at++) sum[at] += rows[beat * width + at] / size;
    count++;
    total += 1 / size;
  }
  let energy = 0;
  for (let at = 0; at < width; at++) energy += weight[Math.floor(at / length)] * sum[at] ** 2;
  // The mean correlation of two different beats.
  const coherence = (energy / length - count) / (count * (count - 1));
  return { coherence, size: count / total };
}

export function* findFibrillation(
  beats: Conducted,
  usable: Column,
  early: Columns<"odds" | "pCorrelation" | "pRestingCorrelation">,
): Asking<Fibrillation> {
  const { p, rr, usual, isConducted, normal } = beats;
  const count = rr.length;
  const earlyChances = only(early.odds.map(chanceOf), isConducted);
  // What is left of the rhythm if early beats explain its breaks.
  const rest = only(usable, (at) => early.odds[at] < 0 && early.odds[at - 1] < 0);
  const restSteps = columnOf(count, (at) => Math.abs(rest[at] / rest[at - 1] - 1));
  const pSteps = only(p.likeness(p.rows, -1).correlation, isConducted);
  const pLikeness = only(early.pCorrelation, isConducted);
  const pResting = only(early.pRestingCorrelation, isConducted);
  const roughness = columnOf(count, (beat) => {
    let slopes = 0;
    for (let at = 1; at < p.width; at++) {
      const step = p.rows[beat * p.width + at] - p.rows[beat * p.width + at - 1];
      if (at % p.length > 0) slopes += p.weights[beat][Math.floor(at / p.length)] * step * step;
    }
    return slopes / p.length / p.powers[beat];
  });
  const unconducted = columnOf(count, (at) => Number(!isConducted(at)));
  const signsOf = (row: Row) => {
    const all = atrialSignsOf(beats, row, () => true);
    const late = atrialSignsOf(beats, row, (at) => rr[at] >= usual[at]);
    return {
      pCoherence: all.coherence,
      pLateCoherence: late.coherence,
      pMv: late.size * Math.sqrt(Math.max(late.coherence, 0)),
      restMv: all.size * Math.sqrt(Math.max(1 - all.coherence, 0)),
      atrialOverQrs: all.size / normal.outline.height,
      pStep: median(pSteps, ...row),
      pLikeness: median(pLikeness, ...row),
      pResting: meanWithin(pResting, ...row),
      roughness: meanWithin(roughness, ...row),
      earlyShare: meanWithin(earlyChances, ...row),
      restStep: median(restSteps, ...row),
      unconductedShare: meanWithin(unconducted, ...row),
      noise: median(beats.noise, ...row),
      meanNoise: meanWithin(beats.noise, ...row),
      distance: median(beats.distance, ...row),
      meanDistance: meanWithin(beats.distance, ...row),
    };
  };

  const steps = columnOf(count, (at) => Math.abs(usable[at] / usable[at - 1] - 1));
  const odds = new Float32Array(count).fill(Number.NaN);
  const windows: { at: number; row: Row; signs: ReturnType<typeof irregularityOf> }[] = [];
  for (let at = 0; at < count; at += WINDOW.hop) {
    const from = clamp(at + 1 - (WINDOW.beats >> 1), 0, count - WINDOW.beats);
    const row: Row = [from, Math.min(from + WINDOW.beats, count)];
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
  const columns = { ...irregularity, ...columnsOf(rows.map(signsOf)), byIntervals };
  const byWindow = yield* oddsOfRows("window", beats, rows, columns);
  const intervalOdds = odds.slice();
  for (const [window, { at }] of windows.entries()) {
    odds.fill(byWindow[window], at, at + WINDOW.hop);
    intervalOdds.fill(byIntervals[window], at, at + WINDOW.hop);
  }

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
