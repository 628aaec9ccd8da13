// The P wave that keeps its distance from a family's QRS. Fitted trees judge each wave of the mean cycle.

import { median } from "../../../base/statistics.js";
import { periodsOf } from "../../../card/notes.js";
import type { Judge } from "./judges.js";
import { meanBeat } from "./mean-beat.js";
import {
  ADVANCE,
  BASES,
  balanceOf,
  bumpAt,
  type Cycle,
  describe,
  MARGIN,
  type MeanP,
} from "./mean-p.js";
import { type Candidate, type MeanCycle, pFeatures } from "./p-features.js";
import { argMax } from "./samples.js";
import type { Ventricles } from "./ventricles.js";

export interface TiedP extends MeanP {
  /** The waves are those of flutter, and none is a beat's own. */
  readonly isFlutter: boolean;
}

const CANDIDATES = 3;
const LEAST_CYCLES = 3;
/** Below these there is nothing to judge: a wave of one count, or the best of many places in noise. */
const LEAST = { mv: 0.006, significance: 4 };
/** A record this short has no later strip in which a doubtful wave could prove itself. */
const SHORT_STRIP_BEATS = 20;
/** A P wave is the rule, and one that is taken wrongly in fibrillation is taken back later. */
const LEAST_LOG_ODDS = -0.5;
/** The mean cycle holds two waves of the slowest flutter before the P wave. */
const LONGEST_CYCLE = periodsOf(720);
/** A wave where the strip before had its P is likelier by these log-odds, and needs fewer standard errors. */
const KNOWN = { logOdds: 1.5, significance: 2.8, within: periodsOf(32) };

/** The best width at one place, weighed by how usual the place is and by how much of a wave it is. */
function candidateAt({ atrial, level, onset }: MeanCycle, advance: number): Candidate {
  const likelihood = Math.exp(-((Math.log(advance / ADVANCE.usual) / ADVANCE.spread) ** 2) / 2);
  let best = { basis: BASES[0], advance, balance: 0, score: 0 };
  for (const basis of BASES) {
    let squares = 0;
    let balanced = 0;
    for (let lead = 0; lead < atrial.length; lead++) {
      const bump = bumpAt(basis, atrial[lead], onset - advance);
      squares += bump * bump;
      balanced += (bump * balanceOf(basis, level[lead], onset - advance, bump)) ** 2;
    }
    const score = likelihood * Math.sqrt(balanced);
    if (score > best.score) best = { basis, advance, balance: balanced / squares, score };
  }
  return best;
}

/** The best first. */
function candidatesIn(mean: MeanCycle, room: number): Candidate[] {
  const all: Candidate[] = [];
  for (let advance = ADVANCE.least; advance <= room; advance += 2)
    all.push(candidateAt(mean, advance));
  return all
    .filter(
      ({ score }, at) => score > (all[at - 1]?.score ?? 0) && score >= (all[at + 1]?.score ?? 0),
    )
    .sort((a, b) => b.score - a.score)
    .slice(0, CANDIDATES)
    .map((rough) => {
      const near = [-1, 1].map((by) =>
        candidateAt(mean, Math.max(rough.advance + by, ADVANCE.least)),
      );
      return [rough, ...near].reduce((a, b) => (b.score > a.score ? b : a));
    });
}

/** `last` is the mean P of the strip before. */
export function tiedP(
  signals: Ventricles,
  cycles: readonly Cycle[],
  judges: { readonly pWave: Judge; readonly flutter: Judge },
  last?: MeanP,
): TiedP | undefined {
  const room = Math.min(median(cycles.map((cycle) => cycle.onset - cycle.from)), ADVANCE.most);
  if (cycles.length < LEAST_CYCLES || room <= ADVANCE.least) return undefined;
  const onsets = cycles.map((cycle) => Math.round(cycle.onset));
  const onset = Math.ceil(room) + MARGIN;
  const long = meanBeat(signals.level, onsets, LONGEST_CYCLE + MARGIN, -periodsOf(12));
  const mean: MeanCycle = {
    signals,
    cycles,
    onsets,
    onset,
    atrial: meanBeat(signals.atrial, onsets, onset, MARGIN),
    level: long.map((x) => x.subarray(LONGEST_CYCLE + MARGIN - onset)),
    long: { leads: long, onset: LONGEST_CYCLE + MARGIN },
  };
  const candidates = candidatesIn(mean, room);
  if (candidates.length === 0) return undefined;
  const features = pFeatures(mean, candidates);
  const logOdds = candidates.map(({ advance }, at) => {
    const [significance, heightMv] = features[at];
    const isKnown = Math.abs(advance - (last?.advance ?? Infinity)) <= KNOWN.within;
    const isEasy = isKnown || signals.complexes.length < SHORT_STRIP_BEATS;
    const least = isEasy ? KNOWN.significance : LEAST.significance;
    if (!(significance > least && heightMv > LEAST.mv)) return -Infinity;
    return judges.pWave(features[at], -advance) + (isKnown ? KNOWN.logOdds : 0);
  });
  const best = argMax(0, candidates.length - 1, (at) => logOdds[at]);
  if (logOdds[best] <= LEAST_LOG_ODDS) return undefined;
  const { basis, advance } = candidates[best];
  const p = describe(
    signals.atrial,
    basis,
    onsets.map((place) => place - advance),
    advance,
  );
  return p.size > 0 ? { ...p, isFlutter: judges.flutter(features[best], -advance) > 0 } : undefined;
}
