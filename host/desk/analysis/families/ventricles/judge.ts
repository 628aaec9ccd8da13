// Judges which beats are ventricular. First each beat and its cluster are set against the normal
// shape. That tells the normal clusters from the rest, and each beat is then judged again by both.

import { type Column, only } from "../columns.js";
import type { Asking } from "../questions.js";
import { byCluster } from "../shapes/clusters.js";
import { distanceBetween, ONE_SHAPE } from "./normal.js";
import { type Measured, secondSigns, signsOf } from "./signs.js";

export interface Ventricles {
  /** Log odds. */
  readonly ventricular: Column;
  readonly fusion: Column;
  /** From the normal beats about it. */
  readonly distance: Column;
  readonly size: Column;
}

/** A beat this near to the normal ones is plainly not ventricular, and so is one at these log odds. */
const PLAIN_DISTANCE = 0.015;
const SETTLED_ODDS = -6;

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
  const isOpen = (at: number): boolean => alone[at] > SETTLED_ODDS;
  const ventricular = yield { model: "ventricular", columns, seconds, isOpen };
  const fusion = yield { model: "fusion", columns, seconds, isOpen };
  return { ventricular, fusion, distance: first.distance, size: first.size };
}
