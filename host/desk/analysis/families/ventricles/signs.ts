// The signs that a beat is ventricular: its own and its cluster's, against the normal beat and rhythm.

import { median, runningQuantile } from "../../../../base/statistics.js";
import { periodsOf } from "../../../../card/notes.js";
import {
  type Column,
  type Columns,
  columnOf,
  columnsOf,
  difference,
  meanAround,
  meanWithin,
  only,
  ratio,
  shifted,
} from "../columns.js";
import { chanceOf } from "../questions.js";
import {
  byCluster,
  CENTRE,
  type Clustering,
  clusterMeans,
  type MeanBeat,
} from "../shapes/clusters.js";
import { cut } from "../shapes/cuts.js";
import { heightAt, outlineOf, slownessOf } from "../shapes/outline.js";
import { type Parts, START, T_WAVE } from "../shapes/parts.js";
import type { Stretch } from "../shapes/stretch.js";
import { QRS } from "../shapes/template.js";
import type { Timing } from "../timing.js";
import { distanceBetween } from "./normal.js";

/** All that is measured of a stretch's beats before any is judged. */
export interface Measured extends Parts, Timing {
  readonly stretch: Stretch;
  readonly clustering: Clustering;
  readonly normal: MeanBeat;
  /** How far each beat is from its cluster's mean. */
  readonly strays: Column;
  /** The noise over the normal beat's height. */
  readonly noise: Column;
}

/** The normal beat is the mean of about this many on each side, so it follows posture and rate. */
const MEMORY_BEATS = 6;
const NEAR_BEATS = 10;
/** Log odds below which a beat or a cluster is taken for normal. */
const NORMAL_ODDS = -2;
const FLANK = { at: periodsOf(168), reach: periodsOf(48) };
const EARLY = 0.85;
const COMPARED_CLUSTERS = 6;

/** Each beat against the normal beats about it. */
function likenessTo({ qrs, start, t, normal }: Measured, isNormal: (at: number) => boolean) {
  const [ofQrs, ofStart, ofT] = (
    [
      [qrs, QRS],
      [start, START],
      [t, T_WAVE],
    ] as const
  ).map(([cuts, part]) =>
    cuts.likeness(cuts.around(isNormal, MEMORY_BEATS, cut(normal.mean, CENTRE, part))),
  );
  const scatter = (errors: Column): Column => runningQuantile(only(errors, isNormal), NEAR_BEATS);
  return {
    distance: ofQrs.distance,
    correlation: ofQrs.correlation,
    worstCorrelation: ofQrs.worst,
    worstDistance: ofQrs.furthest,
    size: ratio(qrs.powers, ofQrs.power),
    overScatter: ratio(ofQrs.error, scatter(ofQrs.error)),
    startCorrelation: ofStart.correlation,
    tCorrelation: ofT.correlation,
    tSize: ratio(t.powers, ofT.power),
    tChange: ratio(ofT.error, ofQrs.power),
    tOverScatter: ratio(ofT.error, scatter(ofT.error)),
  };
}

export function signsOf(
  measured: Measured,
  isNormal: (at: number) => boolean,
  kinDistance: Column,
) {
  const { stretch, clustering, normal, rr, next, usual, p, sharpP, qrs } = measured;
  const { places, weights } = clustering;
  const count = places.length;
  const like = likenessTo(measured, isNormal);
  const own = columnsOf(
    Array.from(places, (at, beat) => outlineOf(stretch.leads, at, weights[beat])),
  );
  const norm = (column: Column): Column => meanAround(only(column, isNormal), MEMORY_BEATS);
  const ofP = p.likeness(p.around(isNormal, 2 * MEMORY_BEATS));
  const timing = { early: ratio(rr, usual), pause: ratio(next, usual), toNext: ratio(rr, next) };
  const steps = columnOf(count, (at) =>
    isNormal(at) && isNormal(at - 1) && isNormal(at + 1)
      ? Math.abs(timing.toNext[at] - 1)
      : Number.NaN,
  );
  const mean = (column: Column): Column => clusterMeans(clustering, column);
  const outline = (name: keyof MeanBeat["outline"]): Column =>
    byCluster(clustering, (cluster) => cluster.outline[name]);
  const slowness = columnOf(count, (at) => slownessOf(stretch.counts, places[at], weights[at]));
  const slower = ratio(slowness, norm(slowness));
  const clarity = columnOf(
    count,
    (at) =>
      own.height[at] / heightAt(stretch.leads, places[at] - FLANK.at, weights[at], FLANK.reach),
  );
  const coupling = mean(rr);
  const sinus = runningQuantile(
    only(rr, (at) => isNormal(at) && isNormal(at - 1)),
    3 * NEAR_BEATS,
  );
  const cycles = columnOf(count, (at) => (rr[at] + next[at]) / (sinus[at] || usual[at]));
  // Where beats of the normal shape come early too, an early beat of another may be aberrant.
  const earlyNormals = meanWithin(
    columnOf(count, (at) =>
      Number(isNormal(at) && timing.early[at] < EARLY && timing.toNext[at] < EARLY),
    ),
  );
  const sharp = sharpP.likeness(sharpP.around(isNormal, 2 * MEMORY_BEATS));
  return {
    ...like,
    ...timing,
    rr,
    toBefore: ratio(rr, shifted(rr, -1)),
    pair: columnOf(count, (at) => timing.early[at] + timing.pause[at]),
    slower,
    clarity,
    overNoise: columnOf(count, (at) => like.distance[at] / measured.noise[at] ** 2),
    kinSlowness: mean(slowness),
    kinSlower: mean(slower),
    kinClarity: mean(clarity),
    kinTChange: mean(like.tChange),
    kinSize: mean(like.size),
    cycles,
    earlyNormals: new Float32Array(count).fill(earlyNormals),
    normalSpreadMs: new Float32Array(count).fill(normal.outline.spreadMs),
    pSharpShare: sharp.share,
    kinPSharpShare: mean(sharp.share),
    kinCycles: mean(cycles),
    kinOffSinus: mean(cycles.map((value) => Math.abs(value - Math.round(value)))),
    kinWorstDistance: mean(like.worstDistance),
    unrest: runningQuantile(steps, NEAR_BEATS),
    noise: measured.noise,
    stray: measured.strays,
    widthMs: own.widthMs,
    bluntMs: own.bluntMs,
    wider: difference(own.widthMs, norm(own.widthMs)),
    spread: ratio(own.spreadMs, norm(own.spreadMs)),
    blunter: ratio(own.bluntMs, norm(own.bluntMs)),
    higher: ratio(own.height, norm(own.height)),
    concordance: own.concordance,
    pCorrelation: ofP.correlation,
    pShare: ofP.share,
    pUsual: norm(ofP.correlation),
    pLost: difference(norm(ofP.correlation), ofP.correlation),
    distanceBefore: shifted(like.distance, -1),
    distanceAfter: shifted(like.distance, 1),
    fromBeatBefore: qrs.likeness(qrs.rows, -1).distance,
    kin: byCluster(clustering, ({ members }) => members.length),
    kinShare: byCluster(clustering, ({ members }) => members.length / count),
    kinDistance,
    kinWidthMs: outline("widthMs"),
    kinWider: outline("widthMs").map((ms) => ms - normal.outline.widthMs),
    kinSpreadMs: outline("spreadMs"),
    kinSpread: ratio(outline("spreadMs"), normal.outline.spreadMs),
    kinBlunter: ratio(outline("bluntMs"), normal.outline.bluntMs),
    kinRiseMs: outline("riseMs"),
    kinConcordance: outline("concordance"),
    kinStartCorrelation: mean(like.startCorrelation),
    kinTCorrelation: mean(like.tCorrelation),
    kinEarly: mean(timing.early),
    kinPause: mean(timing.pause),
    kinToNext: mean(timing.toNext.map(Math.log)),
    kinCouplingSpread: mean(columnOf(count, (at) => Math.abs(rr[at] / coupling[at] - 1))),
    kinPCorrelation: mean(ofP.correlation),
    kinPLost: mean(difference(norm(ofP.correlation), ofP.correlation)),
    kinNoise: ratio(mean(measured.noise), median(measured.noise)),
    kinInRow: mean(
      columnOf(count, (at) => Number(clustering.clusterOf[at] === clustering.clusterOf[at - 1])),
    ),
  };
}

/** What the first verdicts add: those of a beat's cluster and neighbours, and whom it is like. */
export function secondSigns(measured: Measured, odds: Column): Columns {
  const { stretch, clustering, qrs } = measured;
  const { clusters } = clustering;
  const kinOdds = clusterMeans(clustering, odds);
  const nearest = (isKind: (clusterOdds: number) => boolean): Column => {
    const kind = clusters
      .filter(({ members }) => members.length > 2 && isKind(kinOdds[members[0]]))
      .slice(0, COMPARED_CLUSTERS);
    return byCluster(clustering, (own) =>
      Math.min(
        1,
        ...kind.map((one) => (one === own ? 1 : distanceBetween(one, own, stretch.weights))),
      ),
    );
  };
  const like = likenessTo(measured, (at) => odds[at] < NORMAL_ODDS);
  const chances = odds.map(chanceOf);
  return {
    odds,
    kinOdds,
    kinChance: clusterMeans(clustering, chances),
    oddsBefore: shifted(odds, -1),
    oddsAfter: shifted(odds, 1),
    chanceAround: meanAround(chances, 3 * NEAR_BEATS),
    chanceOverall: new Float32Array(odds.length).fill(meanWithin(chances)),
    fromNormalKin: nearest((value) => value < NORMAL_ODDS),
    fromVentricularKin: nearest((value) => value > 0),
    fromVentricular: qrs.likeness(qrs.around((at) => odds[at] > 1, MEMORY_BEATS)).distance,
    fromNormals: like.distance,
    overNormalsScatter: like.overScatter,
    tOverNormalsScatter: like.tOverScatter,
  };
}
