// One stretch's share of the reading, with plain data in and out, so that any thread can do it.

import { indexFrom } from "../../../base/search.js";
import type { BeatCode } from "../../../card/beats.js";
import type { Span } from "../../../card/events.js";
import { marksWithin } from "../network/marks.js";
import type { BeatMarks } from "../network/peaks.js";
import { itemsNear } from "../sharing.js";
import { SpanSet } from "../spans.js";
import { type Evidence, readStretch } from "./labels.js";
import * as models from "./models.weights.js";
import { type Asking, answer, type BeatModel, type Judge } from "./questions.js";
import { type BeatSource, type Leads, Stretch, type Weights } from "./shapes/stretch.js";

const MODELS: Readonly<Record<BeatModel, Judge>> = { ...models };
/** More than a stretch's margin. */
const REACH_SECONDS = 35;

type Samples = Pick<BeatSource, "readRecord">;

export interface Piece {
  readonly own: Span;
  /** What the card and the evidence have near that. */
  readonly near: Omit<BeatSource, "readRecord">;
  readonly marks: BeatMarks;
  readonly tachycardia: readonly Span[];
  readonly atrial: readonly Span[];
}

/** What is kept of a stretch, without its margins and its samples. */
export interface Part {
  readonly own: Span;
  /** `beats` is how many of a cluster's members count. */
  readonly clusters: readonly { readonly mean: Leads; readonly beats: number }[];
  readonly weights: Weights;
  /** These have an entry for each beat. */
  readonly labels: readonly BeatCode[];
  readonly clusterOf: Int32Array;
  readonly distances: Float32Array;
  readonly shiftSeconds: Float32Array;
}

export function pieceOf(card: BeatSource, evidence: Evidence, own: Span): Piece {
  const [from, to] = [own.startSeconds - REACH_SECONDS, own.endSeconds + REACH_SECONDS];
  const near = {
    leads: card.leads,
    durationSeconds: card.durationSeconds,
    beats: itemsNear(card.beats, own, REACH_SECONDS),
    pulses: itemsNear(card.pulses, own, REACH_SECONDS),
    events: card.events.filter((event) => event.endSeconds >= from && event.startSeconds <= to),
  };
  return {
    own,
    near,
    marks: marksWithin(evidence.marks, from, to),
    tachycardia: evidence.tachycardia.within(from, to),
    atrial: evidence.atrial.within(from, to),
  };
}

export function* askPart(samples: Samples, piece: Piece): Asking<Part> {
  const { own, near, marks } = piece;
  const stretch = new Stretch({ ...near, readRecord: samples.readRecord.bind(samples) }, own);
  const [tachycardia, atrial] = [piece.tachycardia, piece.atrial].map(
    (spans) => new SpanSet(spans),
  );
  const reading = yield* readStretch(stretch, { marks, tachycardia, atrial });
  const { clusters, clusterOf, places, weights } = reading.clustering;
  const [from, to] = [own.startSeconds, own.endSeconds].map((at) => indexFrom(stretch.beats, at));
  const isShown = (at: number): boolean => at >= from && at < to && weights[at].some(Boolean);
  return {
    own,
    labels: reading.labels.slice(from, to),
    clusters: clusters.map(({ mean, members }) => ({
      mean,
      beats: members.filter(isShown).length,
    })),
    weights: stretch.weights,
    clusterOf: clusterOf.slice(from, to),
    distances: reading.strays.slice(from, to),
    shiftSeconds: Float32Array.from(
      stretch.beats.slice(from, to),
      ({ seconds }, at) => stretch.secondsOf(places[from + at]) - seconds,
    ),
  };
}

/** Sees the work through with the shipped weights. */
function answered<Result>(asking: Asking<Result>): Result {
  let step = asking.next();
  while (!step.done) step = asking.next(answer(step.value, MODELS[step.value.model]));
  return step.value;
}

export function readPart(samples: Samples, piece: Piece): Part {
  return answered(askPart(samples, piece));
}
