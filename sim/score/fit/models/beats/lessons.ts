// For each of the desk's models: what it is taught, from which rows, and how large it is.

import { clamp } from "../../../../../host/base/numbers.js";
import type { Random } from "../../../../../host/base/random.js";
import type { Columns } from "../../../../../host/desk/analysis/beats/columns.js";
import {
  type BeatModel,
  chanceOf,
  type Question,
} from "../../../../../host/desk/analysis/beats/questions.js";
import type { Example } from "../../learners/example.js";
import type { Truth } from "./truth.js";

export interface Lesson {
  readonly trees: number;
  readonly depth: number;
  truthOf(truth: Truth, seconds: number, endSeconds: number): boolean | undefined;
  /** From 0 to 1: how much a row has to teach, if it is a yes or a no. Easy rows are thinned out. */
  interestOf?(columns: Columns, at: number, isPositive: boolean): number;
  /** No case counts for more interest than this in a class: one patient's focus is one lesson. */
  readonly cap: number;
  /** What a made-up rhythm counts for, beside a real one; 1 by default. */
  readonly madeUp?: number;
  /** The columns of which more may only raise the odds, and only lower them. */
  readonly raising: string;
  readonly lowering: string;
}

/** A case gives about this many rows of a class. Fewer stand for the rest, and weigh more. */
const ROWS_A_CASE = 90;
const LEAST_INTEREST = 0.04;

const isKind =
  (kind: string, unsaid: string): Lesson["truthOf"] =>
  (truth, seconds) => {
    const own = truth.kindAt(seconds);
    return own === undefined || unsaid.includes(own) ? undefined : own === kind;
  };
const bySurprise: Lesson["interestOf"] = ({ odds }, at, isPositive) =>
  isPositive ? 1 : 5 * chanceOf(odds[at]);

const QRS = {
  raising:
    "overNoise overFlankBefore overFlankAfter sharpOverFlanks correlation tCorrelation overP overRival kin kinShare",
  lowering: "distance twinDistance explained offBeat offBothBeats",
};
// EC57 takes either answer for a fusion or an unclassifiable beat.
const VENTRICULAR = {
  truthOf: isKind("V", "FQ"),
  cap: 250,
  raising: `distance slower kinSlower kinSlowness clarity overNoise worstDistance realness overScatter tChange tOverScatter wider spread blunter pLost pause kinDistance kinWider
    kinSpread kinSpreadMs kinBlunter kinPLost kinPause odds kinOdds kinChance chanceAround chanceOverall
    fromNormalKin fromNormals overNormalsScatter tOverNormalsScatter`,
  lowering: `correlation worstCorrelation startCorrelation tCorrelation noise kinNoise pCorrelation
    kinStartCorrelation kinTCorrelation kinPCorrelation fromVentricular fromVentricularKin kinOffSinus earlyNormals`,
};
const EARLY = {
  truthOf: isKind("S", "Q"),
  cap: 300,
  madeUp: 0.4,
  raising: "odds",
  lowering: "noise fibrillation fibrillationAround fibrillationShare",
};
const FIBRILLATION = {
  truthOf: (truth: Truth, start: number, end: number) => truth.isFibrillation(start, end),
  raising: "repeat repeatOverStep byIntervals realness byWindows pLost  restStep pauseUnrest",
  lowering: `stillShare sameShare alikeTwiceShare staysAlike crowdShare pCoherence pSharpCoherence pBestCoherence  pLateCoherence pMv pStep
    pLikeness pResting noise meanNoise`,
};

export const LESSONS: Readonly<Record<BeatModel, Lesson>> = {
  stamped: {
    ...QRS,
    trees: 100,
    depth: 4,
    cap: 1500,
    truthOf: (truth, seconds) => truth.isStampedRightly(seconds),
    interestOf: ({ overNoise, kin }, at, isPositive) =>
      isPositive ? Math.max((4 / overNoise[at]) ** 2, 1 / kin[at]) : 1,
  },
  missed: {
    ...QRS,
    trees: 100,
    depth: 4,
    cap: 1500,
    truthOf: (truth, seconds) => truth.isBeat(seconds),
  },
  ventricularAlone: {
    ...VENTRICULAR,
    trees: 80,
    depth: 4,
    interestOf: ({ distance }, at, isPositive) => (isPositive ? 1 : distance[at] / 0.3),
  },
  ventricular: { ...VENTRICULAR, trees: 80, depth: 4, interestOf: bySurprise },
  fusion: {
    trees: 40,
    depth: 3,
    cap: 150,
    truthOf: isKind("F", "Q"),
    interestOf: ({ odds }, at, isPositive) =>
      isPositive ? 1 : 0.3 * chanceOf(3 - Math.abs(odds[at])),
    raising: "chanceAround chanceOverall",
    lowering: "noise",
  },
  earlyAlone: {
    ...EARLY,
    truthOf: (truth, seconds) =>
      truth.hasSinusRhythm(seconds) ? EARLY.truthOf(truth, seconds, seconds) : undefined,
    trees: 80,
    depth: 4,
    interestOf: ({ toNear }, at, isPositive) => (isPositive ? 1 : 0.1 + 4 * (1 - toNear[at])),
  },
  intervals: { ...FIBRILLATION, trees: 50, depth: 4, cap: 60 },
  window: { ...FIBRILLATION, trees: 100, depth: 4, cap: 40 },
  episode: { ...FIBRILLATION, trees: 100, depth: 3, cap: 8 },
  early: { ...EARLY, trees: 100, depth: 4, interestOf: bySurprise },
};

export function directionsOf({ raising, lowering }: Lesson, features: readonly string[]): number[] {
  const [up, down] = [raising, lowering].map((names) => names.split(/\s+/));
  return features.map((name) => Number(up.includes(name)) - Number(down.includes(name)));
}

/** `truthAt` answers for a row of the question. */
export function examplesOf(
  { model, columns, seconds, isOpen }: Question,
  truthAt: (at: number) => boolean | undefined,
  weight: number,
  random: Random,
): Example[] {
  const { interestOf, cap } = LESSONS[model];
  const rows: { at: number; interest: number }[][] = [[], []];
  for (let at = 0; at < seconds.length; at++) {
    const isPositive = isOpen && !isOpen(at) ? undefined : truthAt(at);
    if (isPositive === undefined) continue;
    const interest = clamp((interestOf?.(columns, at, isPositive) ?? 1) || 0, LEAST_INTEREST, 1);
    rows[Number(isPositive)].push({ at, interest });
  }
  const read = Object.values(columns);
  return rows.flatMap((own, kind) => {
    const total = own.reduce((sum, { interest }) => sum + interest, 0);
    return own.flatMap(({ at, interest }) => {
      const chance = interest * Math.min(Math.min(ROWS_A_CASE, cap) / total, 1);
      if (random.uniform() >= chance) return [];
      const features = read.map((column) => column[at]);
      return {
        features,
        isPositive: kind === 1,
        weight: (weight * Math.min(cap / total, 1)) / chance,
      };
    });
  });
}
