// The signs that a conducted beat came from another focus than the sinus node: its intervals against
// the rhythm about it, and its P wave against the sinus one.

import { median, quantileOf, runningQuantile } from "../../../../base/statistics.js";
import {
  type Column,
  type Columns,
  columnOf,
  difference,
  fadingMean,
  meanAround,
  meanWithin,
  only,
  ratio,
  shifted,
} from "../columns.js";
import { chanceOf } from "../questions.js";
import type { Likeness } from "../shapes/cuts.js";
import type { Ventricles } from "../ventricles/judge.js";
import type { Measured } from "../ventricles/signs.js";

/** A stretch's beats once the ventricular ones are known. */
export interface Conducted extends Measured, Ventricles {
  /** Neither ventricular nor paced there. */
  isConducted(at: number): boolean;
  /** The intervals between two such beats. */
  readonly nn: Column;
}

interface AtrialTiming extends Pick<Conducted, "rr" | "next"> {
  /** The usual interval between conducted beats; and each interval, or that in place of another kind. */
  readonly near: Column;
  readonly steady: Column;
}

/** A ventricular beat whose two intervals are less than this many cycles took the place of no beat. */
const INTERPOLATED = 1.45;
const BEATS = { few: 4, near: 8, wide: 40, many: 200 };
/** A run sets in with an interval this much shorter than the last, and lasts while they stay short. */
const RUN = { onset: 0.82, lasts: 0.9 };
/** A beat this near to its neighbours' rhythm is on time, and one after so long a wait is the sinus node's. */
const ON_TIME = 0.93;
const LATE = 1.15;
/** A steady rhythm's intervals still differ by this share. */
const LEAST_UNREST = 0.015;

/** In a run, each interval over the one before the run; or over the one after it, if `step` is −1. */
function runsOf(nn: Column, step: 1 | -1): Column {
  const shares = new Float32Array(nn.length).fill(1);
  let base = Number.NaN;
  let last = Number.NaN;
  for (let at = step > 0 ? 0 : nn.length - 1; at >= 0 && at < nn.length; at += step) {
    if (Number.isNaN(nn[at])) continue;
    // The pause after an early beat is no measure for the beat that follows it.
    const isAfterPause = step > 0 && nn[at] > LATE * nn[at - 2] && last > nn[at];
    if (!(nn[at] < RUN.lasts * base))
      base = nn[at] < RUN.onset * last && !isAfterPause ? last : Number.NaN;
    shares[at] = nn[at] / base || 1;
    last = nn[at];
  }
  return shares;
}

function pAgainst({ p }: Conducted, isMember: (at: number) => boolean, memory: number): Likeness {
  return p.likeness(p.around(isMember, memory));
}

/** A ventricular beat leaves the sinus node alone, so the intervals about it are put back in order. */
export function atrialTiming({ rr, nn, usual }: Conducted): AtrialTiming {
  const near = runningQuantile(nn, BEATS.near).map((value, at) => value || usual[at]);
  const steady = nn.map((value, at) => value || near[at]);
  const own = nn.map((value, at) => {
    const both = rr[at] + rr[at - 1];
    return (
      value || (both < INTERPOLATED * near[at] ? both : Math.max(both / 2, rr[at])) || near[at]
    );
  });
  return { rr: own, next: columnOf(rr.length, (at) => steady[at + 1] ?? near[at]), near, steady };
}

export function earlySigns(beats: Conducted & AtrialTiming) {
  const { rr, next, nn, usual, near, steady, p, sharpP, isConducted, ventricular } = beats;
  const count = rr.length;

  const slow = runningQuantile(nn, BEATS.near + BEATS.few, 0.85);
  const before = fadingMean(nn, BEATS.few, 1);
  const steps = columnOf(count, (at) => Math.abs(nn[at] / nn[at - 1] - 1));
  const calm = runningQuantile(steps, 2 * BEATS.near, 0.3).map((step) => step + LEAST_UNREST);
  const toBefore = ratio(rr, shifted(steady, -1));
  const toNext = ratio(rr, next);
  const toUsual = ratio(rr, usual);
  const slowest = quantileOf(
    nn.filter((value) => value > 0),
    0.85,
  );

  const isOnTime = (at: number): boolean => isConducted(at) && toUsual[at] > ON_TIME;
  const sinus = pAgainst(beats, isOnTime, BEATS.near + BEATS.few);
  const late = pAgainst(
    beats,
    (at) => isConducted(at) && toBefore[at] > LATE && rr[at] > near[at],
    BEATS.near,
  );
  const resting = pAgainst(
    beats,
    (at) => isConducted(at) && rr[at] > ON_TIME * slowest,
    BEATS.many,
  );
  const scatter = runningQuantile(only(sinus.error, isOnTime), BEATS.near);
  const pUsual = meanAround(only(sinus.correlation, isOnTime), BEATS.near);
  const sharp = sharpP.likeness(sharpP.around(isOnTime, BEATS.near + BEATS.few));
  const previous = p.likeness(p.rows, -1);
  return {
    rr,
    toBefore,
    toNext,
    toUsual,
    toSecondBefore: ratio(rr, shifted(steady, -2)),
    toSecondNext: ratio(rr, shifted(steady, 2)),
    toMeanBefore: ratio(rr, before),
    toMeanAfter: ratio(rr, fadingMean(nn, BEATS.few, -1)),
    toNear: ratio(rr, near),
    toWide: ratio(rr, runningQuantile(nn, BEATS.wide)),
    toSlow: ratio(rr, slow),
    toWhole: ratio(rr, median(nn)),
    toSlowest: ratio(rr, slowest),
    nextToNear: ratio(next, near),
    beforeToNear: ratio(shifted(steady, -1), near),
    toOnset: runsOf(nn, 1),
    toEnd: runsOf(nn, -1),
    calm,
    unrest: runningQuantile(steps, 2 * BEATS.near, 0.7),
    suddenness: columnOf(count, (at) => (1 - toBefore[at]) / calm[at]),
    rebound: columnOf(count, (at) => (1 - toNext[at]) / calm[at]),
    earliness: columnOf(count, (at) => (1 - rr[at] / near[at]) / calm[at]),
    pCorrelation: sinus.correlation,
    pSharpCorrelation: sharp.correlation,
    pSharpShare: sharp.share,
    pSharpOverScatter: ratio(sharp.error, runningQuantile(only(sharp.error, isOnTime), BEATS.near)),
    pSharpUsual: meanAround(only(sharp.correlation, isOnTime), BEATS.near),
    pWorst: sinus.worst,
    pShare: sinus.share,
    pOverScatter: ratio(sinus.error, scatter),
    pUsual,
    pLost: difference(pUsual, sinus.correlation),
    pLateCorrelation: late.correlation,
    pLateError: ratio(late.error, sinus.error),
    pRestingCorrelation: resting.correlation,
    pRestingLost: resting.correlation.map((value, at) => value - sinus.correlation[at]),
    pChange: ratio(previous.error, scatter),
    pNextChange: ratio(shifted(previous.error, 1), scatter),
    distance: beats.distance,
    size: beats.size,
    noise: beats.noise,
    ventricular,
    ventricularBefore: shifted(ventricular, -1),
    ventricularAfter: shifted(ventricular, 1),
  };
}

/** What the first verdicts add: the neighbours', and the rhythm and P waves of each kind. */
export function secondEarlySigns(beats: Conducted & AtrialTiming, odds: Column): Columns {
  const { rr, next, nn, isConducted } = beats;
  const isSinus = (at: number): boolean => isConducted(at) && odds[at] < -2;
  const isEarly = (at: number): boolean => odds[at] > 0;
  const sinusRr = only(nn, (at) => isSinus(at) && isSinus(at - 1));
  const sinusNear = meanAround(sinusRr, BEATS.few);
  const sinus = pAgainst(beats, isSinus, BEATS.near);
  const early = pAgainst(beats, isEarly, BEATS.near);
  const chances = odds.map(chanceOf);
  return {
    odds,
    oddsBefore: shifted(odds, -1),
    oddsAfter: shifted(odds, 1),
    oddsSecondBefore: shifted(odds, -2),
    oddsSecondAfter: shifted(odds, 2),
    chanceNear: meanAround(chances, BEATS.few),
    chanceWide: meanAround(chances, BEATS.wide),
    chanceOverall: new Float32Array(odds.length).fill(meanWithin(chances)),
    toSinusBefore: ratio(rr, fadingMean(sinusRr, 2, 1)),
    toSinus: ratio(rr, sinusNear),
    nextToSinus: ratio(next, sinusNear),
    toCoupling: ratio(rr, meanAround(only(rr, isEarly), BEATS.near)),
    pSinusCorrelation: sinus.correlation,
    pSinusOverScatter: ratio(sinus.error, runningQuantile(only(sinus.error, isSinus), BEATS.wide)),
    pEarlyCorrelation: early.correlation,
    pNearerEarly: ratio(sinus.error, early.error),
  };
}
