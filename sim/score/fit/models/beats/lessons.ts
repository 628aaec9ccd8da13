// For each of the desk's models: what it is taught, from which rows, and how large it is.

import { clamp } from "../../../../../host/base/numbers.js";
import type { Random } from "../../../../../host/base/random.js";
import type { Columns } from "../../../../../host/desk/analysis/families/columns.js";
import {
  type BeatModel,
  chanceOf,
  type Question,
} from "../../../../../host/desk/analysis/families/questions.js";
import type { Example } from "../../learners/example.js";
import type { Truth } from "./truth.js";

export interface Lesson {
  /** A verdict has no trees. It weighs the network's odds, so only held-out patients teach it. */
  readonly size?: { readonly trees: number; readonly depth: number };
  truthOf(truth: Truth, seconds: number): boolean | undefined;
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

// EC57 takes either answer for a fusion or an unclassifiable beat.
const VENTRICULAR = {
  truthOf: isKind("V", "FQ"),
  cap: 250,
  raising: `distance slower kinSlower kinSlowness clarity overNoise worstDistance overScatter tChange tOverScatter wider spread blunter pLost pause kinDistance kinWider
    kinSpread kinSpreadMs kinBlunter kinPLost kinPause odds kinOdds kinChance chanceAround chanceOverall
    fromNormalKin fromNormals overNormalsScatter tOverNormalsScatter`,
  lowering: `correlation worstCorrelation startCorrelation tCorrelation noise kinNoise pCorrelation
    kinStartCorrelation kinTCorrelation kinPCorrelation fromVentricular fromVentricularKin kinOffSinus earlyNormals`,
};
const EARLY = {
  truthOf: (truth: Truth, seconds: number) =>
    truth.hasSinusRhythm(seconds) ? isKind("S", "Q")(truth, seconds) : undefined,
  cap: 300,
  madeUp: 0.4,
  raising: "odds",
  lowering: "noise",
};

export const LESSONS: Readonly<Record<BeatModel, Lesson>> = {
  ventricularAlone: {
    ...VENTRICULAR,
    size: { trees: 80, depth: 4 },
    interestOf: ({ distance }, at, isPositive) => (isPositive ? 1 : distance[at] / 0.3),
  },
  ventricular: { ...VENTRICULAR, size: { trees: 80, depth: 4 }, interestOf: bySurprise },
  fusion: {
    size: { trees: 40, depth: 3 },
    cap: 150,
    truthOf: isKind("F", "Q"),
    interestOf: ({ odds }, at, isPositive) =>
      isPositive ? 1 : 0.3 * chanceOf(3 - Math.abs(odds[at])),
    raising: "chanceAround chanceOverall",
    lowering: "noise",
  },
  earlyAlone: {
    ...EARLY,
    size: { trees: 80, depth: 4 },
    interestOf: ({ toNear }, at, isPositive) => (isPositive ? 1 : 0.1 + 4 * (1 - toNear[at])),
  },
  early: { ...EARLY, size: { trees: 100, depth: 4 }, interestOf: bySurprise },
  ventricularVerdict: {
    ...VENTRICULAR,
    interestOf: ({ trees, network }, at, isPositive) =>
      isPositive ? 1 : 5 * chanceOf(Math.max(trees[at], network[at])),
    madeUp: 0.2,
  },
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
