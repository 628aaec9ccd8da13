// Atrial fibrillation: intervals without a pattern, and no wave that keeps its place before the QRS.

import { clamp } from "../../../base/numbers.js";
import { absent, median } from "../../../base/statistics.js";
import type { Beat } from "../../../card/beats.js";
import type { Span } from "../../../card/events.js";
import { SpanSet } from "../spans.js";
import { likeliestStates } from "../switching.js";
import type { Tachogram } from "../tachogram.js";
import type { Waves } from "../waves/waves.js";

/** Bigeminy repeats after two intervals, trigeminy after three, and breathing after about five. */
const LAGS = [1, 2, 3, 4, 5];
/** A way of foretelling the intervals is judged on this many of them, or at least on `least` plus its lag. */
const WINDOW = { intervals: 11, least: 3 };

// Each sign gives a beat's log odds of fibrillation. They are capped lower for it than against it:
// noise hides P waves and upsets intervals, but nothing mimics order.
/** Even odds where the intervals can be foretold to within this share. */
const RHYTHM = { even: 0.05, least: -3, most: 0.7 };
const LIKENESS = { even: 0.5, slope: 4, least: -3, most: 0.3 };
const P_WAVE = { perContrast: -0.25, least: -2 };
/** A ventricular or paced beat says nothing of the atria, but a long row of them ends an episode. */
const UNCONDUCTED = -0.05;
/** An episode between other rhythms then needs two dozen beats; one that fills a record, a few. */
const SWITCH_COST = 12;
/** An episode that holds the first or the last beat goes on towards the record's edge. */
const EDGE_SECONDS = 2;

function isConducted({ label }: Beat): boolean {
  return label === "N" || label === "S";
}

/** For each conducted interval, the usual relative error of the best way to foretell those near it. */
function irregularityOf(beats: readonly Beat[], { rrSeconds }: Tachogram): Float32Array {
  const indexes = new Uint32Array(beats.length);
  let count = 0;
  for (let at = 1; at < beats.length; at++)
    if (rrSeconds[at] > 0 && isConducted(beats[at]) && isConducted(beats[at - 1]))
      indexes[count++] = at;
  const used = indexes.subarray(0, count);
  const errors = new Float32Array(count);
  const logs = new Float32Array(used).map((_, at) => Math.log(rrSeconds[used[at]]));
  const ways = [
    ...LAGS.map((lag) => ({ lag, errorAt: (at: number) => logs[at] - logs[at - lag] })),
    // A slow swing is foretold by its slope; the divisor gives random intervals the same error.
    {
      lag: 2,
      errorAt: (at: number) => (logs[at] - 2 * logs[at - 1] + logs[at - 2]) / Math.sqrt(3),
    },
  ];
  const irregularity = absent(beats.length);
  for (const { lag, errorAt } of ways) {
    const length = Math.min(WINDOW.intervals, used.length - lag);
    if (length < WINDOW.least + lag) continue;
    for (let at = lag; at < count; at++) errors[at] = Math.abs(errorAt(at));
    for (let at = 0; at < used.length; at++) {
      const from = clamp(at - ((length - lag) >> 1), lag, used.length - length);
      const error = median(errors, from, from + length);
      if (!(irregularity[used[at]] < error)) irregularity[used[at]] = error;
    }
  }
  return irregularity;
}

function evidenceOf(
  beats: readonly Beat[],
  tachogram: Tachogram,
  waves: AtrialSigns,
): Float32Array {
  return irregularityOf(beats, tachogram).map((irregularity, at) => {
    if (!isConducted(beats[at]) || waves.shape[at] === 0) return UNCONDUCTED;
    const unlikeness = LIKENESS.slope * (LIKENESS.even - waves.atrialLikeness[at]);
    const byRhythm = clamp(Math.log(irregularity / RHYTHM.even), RHYTHM.least, RHYTHM.most);
    const byLikeness = clamp(unlikeness, LIKENESS.least, LIKENESS.most);
    const byP = Math.max(P_WAVE.perContrast * waves.pContrast[at], P_WAVE.least);
    // Without intervals to judge, the lack of a P wave alone is no sign.
    const sum = (byLikeness || 0) + byP;
    return Number.isNaN(byRhythm) ? Math.min(sum, 0) : sum + byRhythm;
  });
}

type AtrialSigns = Pick<Waves, "shape" | "atrialLikeness" | "pContrast">;

/** The episodes, with unusable time cut out of them. */
export function findFibrillation(
  beats: readonly Beat[],
  tachogram: Tachogram,
  waves: AtrialSigns,
  unusable: SpanSet,
  durationSeconds: number,
): SpanSet {
  const evidence = evidenceOf(beats, tachogram, waves);
  const states = likeliestStates(evidence, SWITCH_COST);
  const episodes: Span[] = [];
  for (let first = 0, last = 0; first < beats.length; first = ++last) {
    if (!states[first]) continue;
    while (states[last + 1]) last++;
    episodes.push({
      startSeconds: beats[first - 1]?.seconds ?? beats[first].seconds - EDGE_SECONDS,
      endSeconds: beats[last].seconds + (last + 1 === beats.length ? EDGE_SECONDS : 0),
    });
  }
  return new SpanSet(episodes).intersect(unusable.complement(durationSeconds));
}
