// Which shape is the patient's normal one: the commonest of those that are narrow and on time.

import { greatest } from "../../../../base/lists.js";
import { median } from "../../../../base/statistics.js";
import type { Beat } from "../../../../card/beats.js";
import type { Column } from "../columns.js";
import { CENTRE, type Cluster, type Clustering, type MeanBeat } from "../shapes/clusters.js";
import type { Weights } from "../shapes/stretch.js";

export interface Normal extends MeanBeat {
  /** How many beats have it, and their usual interval in seconds. */
  readonly beats: number;
  readonly rrSeconds: number;
}

/** Clusters this near are one shape, and vote together. */
export const ONE_SHAPE = 0.15;
const CONTENDERS = 8;
/** In the logarithm of a count: a shape must be e times as common to make up for each of these. */
const HANDICAP = { earliness: 0.12, spreadMs: 4.5, widthMs: 60 };
/** A ventricular rhythm is this much wider and faster than the normal one, and unlike it. */
const VENTRICULAR = { spread: 1.3, rate: 1.25, longestRrSeconds: 0.6, distance: 0.3 };

export function isVentricularPaced({ pacing }: Beat): boolean {
  return pacing !== "intrinsic" && pacing !== "atrial-paced";
}

export function distanceBetween(a: MeanBeat, b: MeanBeat, weights: Weights): number {
  return a.template.search(b.mean, CENTRE, weights).distance;
}

function handicapOf({ outline }: MeanBeat): number {
  return outline.spreadMs / HANDICAP.spreadMs + outline.widthMs / HANDICAP.widthMs || 0;
}

/** `undefined` if pacing hides the patient's own conducted beats. */
export function normalOf(
  beats: readonly Beat[],
  { clusters }: Clustering,
  rr: Column,
  weights: Weights,
): Normal | undefined {
  // Between paced beats, those that the pacemaker did not make are often all ectopic.
  const isMostlyPaced = 2 * beats.filter(isVentricularPaced).length > beats.length;
  const mayBeNormal = (at: number): boolean =>
    !isVentricularPaced(beats[at]) && !(isMostlyPaced && beats[at].label === "V");
  const contenders = clusters
    .map((cluster): Cluster => ({ ...cluster, members: cluster.members.filter(mayBeNormal) }))
    .filter(({ members }, at) => 2 * members.length > clusters[at].members.length)
    .slice(0, CONTENDERS);
  const scored = contenders.map((cluster) => {
    const { members } = cluster;
    const kin = contenders
      .filter((other) => other !== cluster && distanceBetween(cluster, other, weights) < ONE_SHAPE)
      .reduce((sum, other) => sum + other.members.length, 0);
    const earliness = Math.max(median(members.map((at) => Math.log(rr[at + 1] / rr[at]))) || 0, 0);
    const votes = members.length + kin / 2;
    return {
      normal: { ...cluster, beats: votes, rrSeconds: median(members.map((at) => rr[at])) },
      score: Math.log(votes) - earliness / HANDICAP.earliness - handicapOf(cluster),
    };
  });
  const best = greatest(scored, ({ score }) => score)?.normal;
  if (!best) return undefined;
  const { mean, template, outline, rrSeconds } = best;
  return { mean, template, outline, beats: best.beats, rrSeconds };
}

/** Of the stretches' own normal shapes, the whole record's. */
export function wholeNormalOf(normals: readonly Normal[], weights: Weights): Normal | null {
  const groups: { normal: Normal; beats: number }[] = [];
  for (const normal of normals) {
    const group = groups.find((one) => distanceBetween(one.normal, normal, weights) < ONE_SHAPE);
    if (group) group.beats += normal.beats;
    else groups.push({ normal, beats: normal.beats });
  }
  return (
    greatest(groups, ({ normal, beats }) => Math.log(beats) - handicapOf(normal))?.normal ?? null
  );
}

/** Whether a stretch took a ventricular rhythm for normal, as it had little else. */
export function isUsurper(own: Normal, whole: Normal, weights: Weights): boolean {
  return (
    own.outline.spreadMs > VENTRICULAR.spread * whole.outline.spreadMs &&
    own.rrSeconds < Math.min(whole.rrSeconds / VENTRICULAR.rate, VENTRICULAR.longestRrSeconds) &&
    distanceBetween(whole, own, weights) > VENTRICULAR.distance
  );
}
