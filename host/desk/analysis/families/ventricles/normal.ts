// Which shape is the patient's normal one: the commonest of those that are narrow and on time.

import { greatest } from "../../../../base/lists.js";
import { median } from "../../../../base/statistics.js";
import type { Beat } from "../../../../card/beats.js";
import type { Column } from "../columns.js";
import { CENTRE, type Cluster, type Clustering, type MeanBeat } from "../shapes/clusters.js";
import type { Weights } from "../shapes/stretch.js";

/** Clusters this near are one shape, and vote together. */
export const ONE_SHAPE = 0.15;
const CONTENDERS = 8;
/** In the logarithm of a count: a shape must be e times as common to make up for each of these. */
const HANDICAP = { earliness: 0.12, spreadMs: 4.5, widthMs: 60 };

export function isVentricularPaced({ pacing }: Beat): boolean {
  return pacing !== "intrinsic" && pacing !== "atrial-paced";
}

export function distanceBetween(a: MeanBeat, b: MeanBeat, weights: Weights): number {
  return a.template.search(b.mean, CENTRE, weights).distance;
}

function handicapOf({ outline }: MeanBeat): number {
  return outline.spreadMs / HANDICAP.spreadMs + outline.widthMs / HANDICAP.widthMs;
}

/** `undefined` if pacing or a tachycardia hides the patient's own conducted beats. */
export function normalOf(
  beats: readonly Beat[],
  { clusters }: Clustering,
  rr: Column,
  weights: Weights,
  isRacing: (at: number) => boolean,
  ventricularOdds: Column,
): MeanBeat | undefined {
  // Between paced beats, those that the pacemaker did not make are often all ectopic.
  const isMostlyPaced = 2 * beats.filter(isVentricularPaced).length > beats.length;
  const mayBeNormal = (at: number): boolean =>
    !isVentricularPaced(beats[at]) &&
    !isRacing(at) &&
    !(isMostlyPaced && (beats[at].label === "V" || ventricularOdds[at] > 0));
  const contenders = clusters
    // A beat at the very edge of the signal has no outline.
    .filter((cluster) => handicapOf(cluster) > 0)
    .filter(({ members }) => 2 * members.filter(mayBeNormal).length > members.length)
    .map((cluster): Cluster => ({ ...cluster, members: cluster.members.filter(mayBeNormal) }))
    .slice(0, CONTENDERS);
  const scored = contenders.map((cluster) => {
    const { members } = cluster;
    const kin = contenders
      .filter((other) => other !== cluster && distanceBetween(cluster, other, weights) < ONE_SHAPE)
      .reduce((sum, other) => sum + other.members.length, 0);
    const earliness = Math.max(median(members.map((at) => Math.log(rr[at + 1] / rr[at]))) || 0, 0);
    const votes = members.length + kin / 2;
    const score = Math.log(votes) - earliness / HANDICAP.earliness - handicapOf(cluster);
    return { cluster, score };
  });
  return greatest(scored, ({ score }) => score)?.cluster;
}
