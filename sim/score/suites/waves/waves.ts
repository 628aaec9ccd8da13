// Compares the waves of `waves.csv` with labels such as LUDB's: `(`, a wave's peak, `)`.

import { figure, momentsOf } from "../../../../host/base/statistics.js";
import type { Analysis } from "../../../../host/desk/analysis/analyse.js";
import { MARKS, type Mark as WaveMark } from "../../../../host/desk/analysis/waves/waves.js";
import type { Mark } from "../../../../host/formats/labels/mark.js";
import { tableOf, total } from "../../counting.js";
import {
  BEAT_WINDOW_SECONDS,
  type Percentages,
  type Tally,
  withPercentages,
} from "../../ec57/beats.js";

/** For each wave: its peak's symbol, and our marks for its onset, its peak and its end. */
const WAVES = {
  p: { symbol: "p", marks: ["pOnset", "pPeak", "pEnd"] },
  qrs: { symbol: "N", marks: ["qrsOnset", undefined, "qrsEnd"] },
  t: { symbol: "t", marks: [undefined, "tPeak", "tEnd"] },
} as const;
type Wave = keyof typeof WAVES;

export interface WaveScore {
  readonly tallies: Record<Wave, Tally>;
  /** Ours less the label's, for each wave that was matched. */
  readonly errorsMs: Record<WaveMark, number[]>;
}

export interface WaveFigures {
  readonly waves: Record<Wave, Tally & Percentages>;
  readonly errors: Record<WaveMark, { count: number; meanMs: number | null; sdMs: number | null }>;
}

/** A wave outside the labelled span is not counted against us. */
export function scoreWaves(
  { beats, waves }: Pick<Analysis, "beats" | "waves">,
  labels: readonly Mark[],
): WaveScore {
  const errorsMs = tableOf(MARKS, (): number[] => []);
  const isLabelled = (seconds: number): boolean =>
    seconds >= labels[0]?.seconds && seconds <= labels[labels.length - 1].seconds;
  const tallies = tableOf(Object.keys(WAVES) as Wave[], (wave) => {
    const { symbol, marks } = WAVES[wave];
    const timeOf = (beat: number, mark?: WaveMark): number =>
      beats[beat].seconds + (mark ? waves.marks[mark][beat] : 0);
    const unmatched = new Set(beats.keys());
    const tally = { hits: 0, missed: 0, extra: 0 };
    for (const [at, label] of labels.entries()) {
      if (label.symbol !== symbol) continue;
      const distance = (beat: number): number => Math.abs(timeOf(beat, marks[1]) - label.seconds);
      const [beat] = [...unmatched]
        .filter((candidate) => distance(candidate) <= BEAT_WINDOW_SECONDS)
        .sort((a, b) => distance(a) - distance(b));
      tally[unmatched.delete(beat) ? "hits" : "missed"]++;
      for (const [part, mark] of marks.entries()) {
        const reference = labels[at - 1 + part];
        if (beat !== undefined && mark && reference?.symbol === ["(", symbol, ")"][part])
          errorsMs[mark].push(1000 * (timeOf(beat, mark) - reference.seconds));
      }
    }
    tally.extra = [...unmatched].filter((beat) => isLabelled(timeOf(beat, marks[1]))).length;
    return tally;
  });
  return { tallies, errorsMs };
}

/** Gross figures: every wave weighs the same. */
export function waveFigures(scores: readonly WaveScore[]): WaveFigures {
  return {
    waves: tableOf(Object.keys(WAVES) as Wave[], (wave) =>
      withPercentages(total(scores.map((score) => score.tallies[wave]))),
    ),
    errors: tableOf(MARKS, (mark) => {
      const { count, mean, sd } = momentsOf(scores.flatMap((score) => score.errorsMs[mark]));
      return { count, meanMs: figure(mean), sdMs: figure(sd) };
    }),
  };
}
