// Atrial flutter, where its waves show: between two beats the signal repeats itself at a flutter's
// rate, twice over and without a rest. Under 2:1 conduction no interval is long enough to show that.

import { clamp } from "../../../../base/numbers.js";
import { periodsOf } from "../../../../card/notes.js";
import { likeliestStates } from "../../switching.js";
import type { Column } from "../columns.js";
import { bandAt } from "../shapes/stretch.js";
import type { Conducted } from "./early.js";
import { type Row, rowsOf } from "./row-signs.js";

const STEP = 2;
const stepsOf = (millis: number): number => periodsOf(millis) / STEP;
/** From 200 to 360 a minute. Fibrillation's waves are faster. */
const CYCLE = { least: stepsOf(168), most: stepsOf(296) };
/** Clear of the QRS on each side, and no more of a pause than is needed. */
const SEGMENT = {
  after: periodsOf(112),
  before: periodsOf(80),
  least: stepsOf(440),
  most: stepsOf(1000),
};
/** The two ends of a segment must have this much in common, two cycles apart. */
const LEAST_OVERLAP = stepsOf(72);
/** The longest few intervals of each block of beats are looked at together. */
const BLOCK = { beats: 8, intervals: 3 };
/** In the band, which passes about half of a flutter wave. */
const LEAST_MV = 0.008;
/** A block's evidence is how far its likeness is above `even`. An episode needs `switchCost` twice. */
const EVIDENCE = { even: 0.55, least: -0.3, unjudged: -0.03, switchCost: 0.3, leastSum: 0.15 };

/** Intervals this near are steady, and waves are in step if their sum has so many times the power of their difference. */
const STEADY = stepsOf(80);
const IN_STEP = 4;

const segments = Array.from({ length: BLOCK.intervals }, () => new Float32Array(SEGMENT.most));

/** From −1 to 1, and 1 only for an equal size too; `NaN` if the segments are too short or too flat. */
function likenessAt(lengths: readonly number[], lag: number): number {
  let product = 0;
  let squares = 0;
  let count = 0;
  for (let segment = 0; segment < lengths.length; segment++) {
    const x = segments[segment];
    for (let at = lag; at < lengths[segment]; at++) {
      product += x[at] * x[at - lag];
      squares += x[at] * x[at] + x[at - lag] * x[at - lag];
    }
    count += Math.max(lengths[segment] - lag, 0);
  }
  if (count < LEAST_OVERLAP * lengths.length) return Number.NaN;
  return squares > 2 * count * LEAST_MV ** 2 ? (2 * product) / squares : 0;
}

/** Whether the first two segments are alike, back from their beats. */
function isInStep(length: number): boolean {
  const [a, b] = segments;
  let apart = 0;
  let together = 0;
  for (let at = 0; at < length; at++) {
    apart += (a[at] - b[at]) ** 2;
    together += (a[at] + b[at]) ** 2;
  }
  return IN_STEP * apart < together;
}

/** How like flutter the signal is in the intervals that end at `ends`, in its best lead. */
function flutterLikeness({ stretch, clustering }: Conducted, ends: readonly number[]): number {
  const { places } = clustering;
  const lengths = ends.map((at) =>
    Math.min((places[at] - places[at - 1] - SEGMENT.after - SEGMENT.before) >> 1, SEGMENT.most),
  );
  const isSteady = Math.max(...lengths) - Math.min(...lengths) < STEADY;
  let best = 0;
  for (const x of stretch.leads) {
    for (const [segment, beat] of ends.entries()) {
      const last = places[beat] - SEGMENT.before;
      for (let at = 0; at < lengths[segment]; at++)
        segments[segment][at] = bandAt(x, last - STEP * at);
    }
    // Flutter can conduct steadily only if the beats keep step with it. A tremor does not.
    if (isSteady && !isInStep(Math.min(lengths[0], lengths[1]))) continue;
    for (let cycle = CYCLE.least; cycle <= CYCLE.most; cycle++) {
      const once = likenessAt(lengths, cycle);
      // A faster wave repeats after this time too, but is not its own opposite half way.
      if (once > best && likenessAt(lengths, cycle >> 1) < 0)
        best = Math.max(best, Math.min(once, likenessAt(lengths, 2 * cycle)) || 0);
    }
  }
  return best;
}

/** `usable` are the intervals that tell of the atria. */
export function findFlutter(beats: Conducted, usable: Column): Row[] {
  const { places } = beats.clustering;
  const count = usable.length;
  const blocks = Math.max(Math.round(count / BLOCK.beats), 1);
  const edge = (block: number): number => Math.round((block * count) / blocks);
  const shortest = SEGMENT.after + SEGMENT.before + STEP * SEGMENT.least;
  const evidence = new Float32Array(blocks).map((_, block) => {
    const ends: number[] = [];
    for (let at = edge(block); at < edge(block + 1); at++)
      if (usable[at] > 0 && places[at] - places[at - 1] >= shortest) ends.push(at);
    if (ends.length < BLOCK.intervals - 1) return EVIDENCE.unjudged;
    // Steady intervals stay in their order, so that neighbours are compared.
    const lengthOf = (at: number): number => (places[at] - places[at - 1]) / STEP;
    const sorted = ends.toSorted((a, b) => lengthOf(b) - lengthOf(a)).slice(0, BLOCK.intervals);
    const isSteady = lengthOf(sorted[0]) - Math.min(...ends.map(lengthOf)) < STEADY;
    const longest = isSteady ? ends.slice(0, BLOCK.intervals) : sorted;
    const likeness = flutterLikeness(beats, longest);

    return clamp(likeness - EVIDENCE.even, EVIDENCE.least, 1);
  });
  return rowsOf(likeliestStates(evidence, EVIDENCE.switchCost))
    .filter((row) => evidence.subarray(...row).reduce((a, b) => a + b) > EVIDENCE.leastSum)
    .map(([from, to]) => [edge(from), edge(to)]);
}
