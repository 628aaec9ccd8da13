// Judges which beats are ventricular. First each beat and its cluster are set against the normal
// shape. That tells the normal clusters from the rest, and each beat is then judged again by both.

import { median, runningQuantile } from "../../../../base/statistics.js";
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
import { type Asking, chanceOf } from "../questions.js";
import { byCluster, CENTRE, type Clustering, clusterMeans } from "../shapes/clusters.js";
import { cut } from "../shapes/cuts.js";
import { outlineOf } from "../shapes/outline.js";
import { type Parts, START, T_WAVE } from "../shapes/parts.js";
import type { Stretch } from "../shapes/stretch.js";
import { QRS } from "../shapes/template.js";
import type { Timing } from "../timing.js";
import { distanceBetween, type Normal, ONE_SHAPE } from "./normal.js";

/** All that is measured of a stretch's beats before any is judged. */
export interface Measured extends Parts, Timing {
  readonly stretch: Stretch;
  readonly clustering: Clustering;
  readonly normal: Normal;
  /** How far each beat is from its cluster's mean. */
  readonly strays: Column;
  /** The noise over the normal beat's height. */
  readonly noise: Column;
  /** The log odds that it is a beat at all. */
  readonly realness: Column;
}

export interface Ventricles {
  /** Log odds. */
  readonly ventricular: Column;
  readonly fusion: Column;
  /** From the normal beats about it. */
  readonly distance: Column;
  readonly size: Column;
}

/** The normal beat is the mean of about this many on each side, so it follows posture and rate. */
const MEMORY_BEATS = 6;
const NEAR_BEATS = 10;
/** A beat this near to the normal ones is plainly not ventricular. */
const PLAIN_DISTANCE = 0.015;
/** Log odds below which a beat or a cluster is taken for normal, and needs no second look. */
const NORMAL_ODDS = { reference: -2, settled: -6.5 };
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

function signsOf(measured: Measured, isNormal: (at: number) => boolean, kinDistance: Column) {
  const { stretch, clustering, normal, rr, next, usual, p, qrs } = measured;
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
  const outline = (name: keyof Normal["outline"]): Column =>
    byCluster(clustering, (cluster) => cluster.outline[name]);
  const coupling = mean(rr);
  return {
    ...like,
    ...timing,
    rr,
    toBefore: ratio(rr, shifted(rr, -1)),
    pair: columnOf(count, (at) => timing.early[at] + timing.pause[at]),
    unrest: runningQuantile(steps, NEAR_BEATS),
    noise: measured.noise,
    realness: measured.realness,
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
function secondSigns(measured: Measured, odds: Column): Columns {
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
  const like = likenessTo(measured, (at) => odds[at] < NORMAL_ODDS.reference);
  const chances = odds.map(chanceOf);
  return {
    odds,
    kinOdds,
    kinChance: clusterMeans(clustering, chances),
    oddsBefore: shifted(odds, -1),
    oddsAfter: shifted(odds, 1),
    chanceAround: meanAround(chances, 3 * NEAR_BEATS),
    chanceOverall: new Float32Array(odds.length).fill(meanWithin(chances)),
    fromNormalKin: nearest((value) => value < NORMAL_ODDS.reference),
    fromVentricularKin: nearest((value) => value > 0),
    fromVentricular: qrs.likeness(qrs.around((at) => odds[at] > 1, MEMORY_BEATS)).distance,
    fromNormals: like.distance,
    overNormalsScatter: like.overScatter,
    tOverNormalsScatter: like.tOverScatter,
  };
}

export function* judgeVentricles(
  measured: Measured,
  isPaced: (at: number) => boolean,
): Asking<Ventricles> {
  const { stretch, clustering, normal, seconds } = measured;
  const fromNormal = byCluster(clustering, (one) => distanceBetween(normal, one, stretch.weights));
  const first = signsOf(measured, (at) => fromNormal[at] < ONE_SHAPE && !isPaced(at), fromNormal);
  const alone = yield {
    model: "ventricularAlone",
    columns: first,
    seconds,
    isOpen: (at) => !isPaced(at) && first.distance[at] > PLAIN_DISTANCE,
  };
  // A paced beat is no measure of the normal ones, nor of the ventricular.
  const columns = {
    ...first,
    ...secondSigns(
      measured,
      only(alone, (at) => !isPaced(at)),
    ),
  };
  const isOpen = (at: number): boolean => alone[at] > NORMAL_ODDS.settled;
  const ventricular = yield { model: "ventricular", columns, seconds, isOpen };
  const fusion = yield { model: "fusion", columns, seconds, isOpen };
  return { ventricular, fusion, distance: first.distance, size: first.size };
}
