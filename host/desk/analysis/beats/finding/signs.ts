// The signs that a wave is a QRS, whether the recorder stamped it or not.

import { SLOW_RATE_HZ } from "../../../../../assembly/contract/signal.js";
import { runningQuantile } from "../../../../base/statistics.js";
import { periodsOf } from "../../../../card/notes.js";
import { type Column, columnOf } from "../columns.js";
import { CENTRE, type Cluster, type Clustering, MEAN_LENGTH } from "../shapes/clusters.js";
import { cut, type Window } from "../shapes/cuts.js";
import { heightAt, outlineOf, slopeEnergy, slownessOf } from "../shapes/outline.js";
import type { Leads, Stretch, Weights } from "../shapes/stretch.js";

/** The commonest clusters are the shapes that a beat may be expected to have. */
const KNOWN_CLUSTERS = 4;
const NEAR_BEATS = 8;
const T_WAVE: Window = { from: periodsOf(72), step: 6, length: 14 };
const P_WAVE = { at: -periodsOf(200), reach: periodsOf(88) };
const FLANK = { at: periodsOf(200), reach: periodsOf(88) };
const SHARP_REACH = periodsOf(48);

/** The T wave after `place` against that of a mean beat. */
function compareT(
  leads: Leads,
  place: number,
  mean: Leads,
  weights: Weights,
): { tCorrelation: number; tSize: number } {
  const [own, other] = [cut(leads, place, T_WAVE), cut(mean, CENTRE, T_WAVE)];
  let ab = 0;
  let aa = 0;
  let bb = 0;
  for (let at = 0; at < own.length; at++) {
    const weight = weights[Math.floor(at / T_WAVE.length)];
    ab += weight * own[at] * other[at];
    aa += weight * own[at] ** 2;
    bb += weight * other[at] ** 2;
  }
  return { tCorrelation: ab / Math.sqrt(aa * bb), tSize: Math.sqrt(aa / T_WAVE.length) };
}

/** A stretch's beats so far, as the setting in which one more wave is judged. */
export class Setting {
  readonly heights: Column;
  readonly usualHeights: Column;
  /** In samples: the usual interval about each beat, and a short one. */
  readonly usual: Column;
  readonly short: Column;
  private readonly lowHeights: Column;
  private readonly unrest: Column;
  private readonly known: readonly Cluster[];

  constructor(
    readonly stretch: Stretch,
    readonly clustering: Clustering,
  ) {
    const { places, weights, clusters } = clustering;
    const count = places.length;
    this.heights = columnOf(count, (at) => heightAt(stretch.leads, places[at], weights[at]));
    this.usualHeights = runningQuantile(this.heights, NEAR_BEATS);
    this.lowHeights = runningQuantile(this.heights, NEAR_BEATS, 0.2);
    const intervals = columnOf(count, (at) => (at > 0 ? places[at] - places[at - 1] : Number.NaN));
    this.usual = runningQuantile(intervals, NEAR_BEATS);
    this.short = runningQuantile(intervals, NEAR_BEATS, 0.25);
    const steps = columnOf(count, (at) => Math.abs(intervals[at] / this.usual[at] - 1));
    this.unrest = runningQuantile(steps, NEAR_BEATS);
    this.known = clusters
      .slice(0, KNOWN_CLUSTERS)
      .filter(({ members }, rank) => rank === 0 || members.length > 1);
  }

  /** How high the P or the T wave of beat `beat`, if there is such a beat, makes the band at `place`. */
  expectedAt(place: number, beat: number): number {
    const { places, clusters, clusterOf, weights } = this.clustering;
    const at = place - places[beat] + CENTRE;
    const reach = periodsOf(24);
    if (!(at > 3 * reach && at < MEAN_LENGTH - 3 * reach)) return 0;
    const own = clusters[clusterOf[beat]];
    return heightAt((own.members.length > 2 ? own : clusters[0]).mean, at, weights[beat], reach);
  }

  /** Of a wave at `place`, between the beats `before` and `after`. Either may be past the list's end. */
  signsAt(place: number, before: number, after: number) {
    const { stretch, known } = this;
    const { leads, counts } = stretch;
    const { places } = this.clustering;
    const near = Math.max(before, 0);
    const weights = stretch.weightsAt(place);
    const { height, widthMs, spreadMs, bluntMs } = outlineOf(leads, place, weights);
    const matches = known.map(({ template }) => template.match(leads, place, weights));
    const likest = matches.reduce((a, b) => (b.correlation > a.correlation ? b : a));
    const like = known[matches.indexOf(likest)];
    const { tCorrelation, tSize } = compareT(leads, likest.place, like.mean, weights);
    const flank = (side: number, reach = FLANK.reach): number =>
      heightAt(leads, place + side * FLANK.at, weights, reach);
    const sharp = (away: number): number =>
      slopeEnergy(counts, place + away - SHARP_REACH, place + away + SHARP_REACH, weights);
    const [since, until] = [place - places[before], places[after] - place];
    const usual = this.usual[near];
    const offBeat = (samples: number): number =>
      Math.abs(samples / usual - Math.max(Math.round(samples / usual), 1));
    return {
      height,
      widthMs,
      spreadMs,
      bluntMs,
      bluntness: bluntMs / like.outline.bluntMs,
      slowness: slownessOf(counts, place, weights),
      sharpOverFlanks: (2 * sharp(0)) / (sharp(-3 * SHARP_REACH) + sharp(3 * SHARP_REACH)),
      overNoise: height / Math.sqrt(stretch.noiseAt(place)),
      beatsOverNoise: this.usualHeights[near] / Math.sqrt(stretch.noiseAt(place)),
      overBeats: height / this.usualHeights[near],
      overSmallBeats: height / this.lowHeights[near],
      overLike: height / like.outline.height,
      overFlankBefore: height / flank(-1),
      overFlankAfter: height / flank(1),
      overP: height / heightAt(known[0].mean, CENTRE + P_WAVE.at, weights, P_WAVE.reach),
      explained: Math.max(this.expectedAt(place, before), this.expectedAt(place, after)) / height,
      correlation: likest.correlation,
      commonCorrelation: matches[0].correlation,
      distance: Math.min(...matches.map(({ distance }) => distance)),
      tCorrelation,
      tShare: tSize / height,
      sinceSeconds: since / SLOW_RATE_HZ,
      untilSeconds: until / SLOW_RATE_HZ,
      since: since / usual,
      until: until / usual,
      gap: (since + until) / usual,
      gapOverShort: (since + until) / this.short[near],
      gapSeconds: (since + until) / SLOW_RATE_HZ,
      offBeat: Math.min(offBeat(since) || 1, offBeat(until) || 1),
      offBothBeats: Math.max(offBeat(since) || 0, offBeat(until) || 0),
      usualSeconds: usual / SLOW_RATE_HZ,
      unrest: this.unrest[near],
    };
  }
}
