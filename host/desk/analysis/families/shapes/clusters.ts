// Sorts a stretch's beats into clusters of one QRS shape, lines them up and averages them.

import { spread } from "../../../../base/lists.js";
import { periodsOf } from "../../../../card/notes.js";
import { centreOf, heightAt, type Outline, outlineOf } from "./outline.js";
import type { Leads, Stretch, Weights } from "./stretch.js";
import { type Match, Template } from "./template.js";

/** A mean beat has its place here, and reaches from before the P wave to past the T wave. */
export const CENTRE = periodsOf(440);
export const MEAN_LENGTH = CENTRE + periodsOf(560);

export interface MeanBeat {
  readonly mean: Leads;
  readonly template: Template;
  readonly outline: Outline;
}

export interface Cluster extends MeanBeat {
  /** Indexes of the beats, in order. */
  readonly members: readonly number[];
}

export interface Clustering {
  /** The largest first. */
  readonly clusters: readonly Cluster[];
  /** For each beat: its cluster's index, where it lines up with that, and the weights there. */
  readonly clusterOf: Int32Array;
  readonly places: Int32Array;
  readonly weights: readonly Weights[];
}

/** A beat joins a cluster this near. Noise widens that, by its power over the QRS's, up to a limit. */
const TOLERANCE = { clean: 0.06, perNoise: 12, most: 0.22 };
/** In noise every beat is unlike every other, so the rarest and oldest clusters take no more. */
const MAX_OPEN = 24;
/** So many of the commonest are worth a search for a beat that was stamped on another wave. */
const SEARCHED = 2;
/** A template follows its latest beats, as posture changes them. */
const MEMORY_BEATS = 24;
const FADING_BEATS = 256;
const AVERAGED_BEATS = 96;

interface Growing {
  readonly template: Template;
  count: number;
}

function meanBeatOf(mean: Leads, weights: Weights): MeanBeat {
  return { mean, template: new Template(mean, CENTRE), outline: outlineOf(mean, CENTRE, weights) };
}

/** A quiet beat counts for more. */
function averageOf(stretch: Stretch, places: readonly number[]): Leads {
  return stretch.leads.map((x, lead) => {
    const mean = new Float32Array(MEAN_LENGTH);
    const shares = places.map((place) =>
      stretch.weightsAt(place)[lead] > 0 ? 1 / Math.sqrt(stretch.noiseAt(place)) : 0,
    );
    const total = shares.reduce((a, b) => a + b) || 1;
    for (let beat = 0; beat < places.length; beat++) {
      const [start, share] = [places[beat] - CENTRE, shares[beat] / total];
      for (let at = 0; at < MEAN_LENGTH; at++) mean[at] += share * x[start + at];
    }
    return mean;
  });
}

class Sorter {
  private readonly open: Growing[] = [];
  private sorted = 0;

  constructor(private readonly stretch: Stretch) {}

  sort(stamp: number): { cluster: Growing; place: number } {
    const { stretch, open } = this;
    const { leads } = stretch;
    const weights = stretch.weightsAt(stamp);
    const centre = centreOf(leads, stamp, weights);
    const noise = stretch.noiseAt(stamp) / heightAt(leads, centre, weights) ** 2;
    const tolerance = Math.min(TOLERANCE.clean + TOLERANCE.perNoise * noise, TOLERANCE.most);
    let rank = -1;
    let best: Match = { place: centre, distance: tolerance, correlation: 0 };
    for (let at = 0; at < open.length && best.distance > tolerance / 2; at++) {
      let match = open[at].template.match(leads, centre, weights);
      if (match.distance > tolerance && at < SEARCHED)
        match = open[at].template.search(leads, centre, weights);
      if (match.distance < best.distance) [rank, best] = [at, match];
    }
    if (rank < 0) {
      rank = Math.min(open.length, MAX_OPEN - 1);
      open[rank] = { template: new Template(leads, centre), count: 0 };
    }
    const cluster = open[rank];
    const count = ++cluster.count;
    if (count > 1 && (count < MEMORY_BEATS || count % 2 === 0))
      cluster.template.learn(leads, best.place, weights, 1 / Math.min(count, MEMORY_BEATS));
    for (; rank > 0 && open[rank - 1].count <= count; rank--)
      [open[rank - 1], open[rank]] = [cluster, open[rank - 1]];
    // Shapes that have gone must make room, however common they were.
    if (this.sorted++ % FADING_BEATS === FADING_BEATS - 1)
      for (const other of open) other.count = Math.ceil(other.count / 2);
    return { cluster, place: best.place };
  }
}

export function clustersOf(stretch: Stretch): Clustering {
  const sorter = new Sorter(stretch);
  const stamps = stretch.beats.map(({ seconds }) => stretch.placeOf(seconds));
  const places = new Int32Array(stamps.length);
  const weights = stamps.map((stamp) => stretch.weightsAt(stamp));
  const groups = new Map<Growing, number[]>();
  for (const [beat, stamp] of stamps.entries()) {
    const { cluster, place } = sorter.sort(stamp);
    places[beat] = place;
    if (!groups.get(cluster)?.push(beat)) groups.set(cluster, [beat]);
  }
  const clusterOf = new Int32Array(stamps.length);
  const bySize = [...groups.values()].sort((a, b) => b.length - a.length);
  const clusters = bySize.map((members, index) => {
    for (const beat of members) clusterOf[beat] = index;
    const chosen = spread(members, AVERAGED_BEATS).map((beat) => places[beat]);
    const own = members.length > 2 ? stretch.weights : weights[members[0]];
    return { members, ...meanBeatOf(averageOf(stretch, chosen), own) };
  });
  return { clusters, clusterOf, places, weights };
}

/** For each beat, the mean of its cluster's values. */
export function clusterMeans({ clusters }: Clustering, column: Float32Array): Float32Array {
  const means = new Float32Array(column.length);
  for (const { members } of clusters) {
    let sum = 0;
    let count = 0;
    for (const beat of members) {
      if (Number.isNaN(column[beat])) continue;
      sum += column[beat];
      count++;
    }
    for (const beat of members) means[beat] = sum / count;
  }
  return means;
}

/** For each beat, its cluster's value. */
export function byCluster(
  { clusters }: Clustering,
  measureOf: (cluster: Cluster, index: number) => number,
): Float32Array {
  const column = new Float32Array(clusters.reduce((sum, { members }) => sum + members.length, 0));
  for (const [index, cluster] of clusters.entries()) {
    const value = measureOf(cluster, index);
    for (const beat of cluster.members) column[beat] = value;
  }
  return column;
}

/** How far each beat is from its cluster's mean. */
export function straysOf({ leads }: Stretch, clustering: Clustering): Float32Array {
  const { clusters, clusterOf, places, weights } = clustering;
  return Float32Array.from(
    places,
    (place, at) => clusters[clusterOf[at]].template.match(leads, place, weights[at], 0).distance,
  );
}
