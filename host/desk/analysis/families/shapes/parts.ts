// Each beat's QRS, T wave and the signal before it, lined up with the normal beat's.

import { PERIOD_MILLIS } from "../../../../../assembly/contract/signal.js";
import { clamp } from "../../../../base/numbers.js";
import { periodsOf } from "../../../../card/notes.js";
import type { Column } from "../columns.js";
import { CENTRE, type Clustering, type MeanBeat } from "./clusters.js";
import { Cuts, level, type Window } from "./cuts.js";
import type { Stretch } from "./stretch.js";
import { QRS } from "./template.js";

export interface Parts {
  readonly qrs: Cuts;
  /** The first half of the QRS, which aberrant conduction leaves as it was. */
  readonly start: Cuts;
  readonly t: Cuts;
  /** Up to the QRS's onset, less the T wave of the beat before. */
  readonly p: Cuts;
  /** Without what is left of that T wave, and of the baseline. */
  readonly sharpP: Cuts;
}

export const START: Window = { from: -periodsOf(80), step: 2, length: 10 };
export const T_WAVE: Window = { from: periodsOf(56), step: 6, length: 14 };
/** From the QRS's onset. It holds the P wave of any but a very long PQ. */
const P_WAVE: Window = { from: -periodsOf(264), step: 3, length: 22 };
/** Shapes further apart than this have no wave in common to line up. */
const RELATED = 0.6;
/** A T wave has ended this long after the middle of its QRS, at an interval of 1 s. */
const T_END = periodsOf(400);
/** A smaller cluster's mean is too noisy to take from its members. */
const LEAST_CANCELLED = 4;
const SHARP_LAG = 3;
const ONSET_MS = { least: -100, most: -32 };

/** `rrSeconds` is the usual interval about each beat. */
export function partsOf(
  stretch: Stretch,
  { clusters, clusterOf, places, weights }: Clustering,
  normal: MeanBeat,
  rrSeconds: Column,
): Parts {
  const { leads } = stretch;
  const fits = clusters.map(({ mean }) => normal.template.search(mean, CENTRE, stretch.weights));
  const aligned = places.map((place, at) => {
    const fit = fits[clusterOf[at]];
    return fit.distance < RELATED ? place + fit.place - CENTRE : place;
  });

  const p = new Cuts(
    Array.from(places, (place) => stretch.quietWeightsAt(place)),
    P_WAVE.length,
  );
  for (let beat = 0; beat < places.length; beat++) {
    const isRelated = fits[clusterOf[beat]].distance < RELATED;
    const { onsetMs } = (isRelated ? normal : clusters[clusterOf[beat]]).outline;
    const onset = Math.round(clamp(onsetMs || 0, ONSET_MS.least, ONSET_MS.most) / PERIOD_MILLIS);
    const start = aligned[beat] + onset + P_WAVE.from;
    const before = clusters[clusterOf[beat - 1]];
    const tEnd = Math.round(T_END * Math.sqrt(clamp(rrSeconds[beat] || 1, 0.3, 1.3)));
    const since = beat > 0 ? Math.max(start - places[beat - 1], -CENTRE) : tEnd;
    for (let lead = 0; lead < leads.length; lead++) {
      const x = leads[lead];
      const row = beat * p.width + lead * P_WAVE.length;
      for (let at = 0; at < P_WAVE.length; at++) p.rows[row + at] = x[start + P_WAVE.step * at];
      if (since < tEnd && before.members.length >= LEAST_CANCELLED) {
        const mean = before.mean[lead];
        for (let at = 0; at < P_WAVE.length; at++)
          p.rows[row + at] -= mean[CENTRE + Math.min(since + P_WAVE.step * at, tEnd)];
      }
      level(p.rows, row, P_WAVE.length);
    }
  }
  const [qrs, start, t] = [QRS, START, T_WAVE].map((part) =>
    Cuts.of(leads, aligned, weights, part),
  );
  return { qrs, start, t, p, sharpP: p.sharpened(SHARP_LAG) };
}
