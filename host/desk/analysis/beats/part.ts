// One stretch's share of the reading, with plain data in and out, so that any thread can do it.

import { indexFrom } from "../../../base/search.js";
import type { Beat } from "../../../card/beats.js";
import type { Span } from "../../../card/events.js";
import { itemsNear, rangeNear } from "../sharing.js";
import { SpanSet } from "../spans.js";
import { readStretch } from "./labels.js";
import * as models from "./models.weights.js";
import { type Asking, answer, type BeatModel, type NamedTrees } from "./questions.js";
import { type BeatSource, type Leads, Stretch, type Weights } from "./shapes/stretch.js";
import type { Normal } from "./ventricles/normal.js";

const MODELS: Readonly<Record<BeatModel, NamedTrees>> = { ...models };
/** More than a stretch's margin, and than anything is sought from there. */
const REACH_SECONDS = 60;

type Samples = Pick<BeatSource, "readRecord">;

export interface Piece {
  readonly own: Span;
  /** What the card has near that, and the card's index of the first of those beats. */
  readonly near: Omit<BeatSource, "readRecord">;
  readonly firstBeat: number;
  readonly unusable: readonly Span[];
}

/** What is kept of a stretch, without its margins and its samples. */
export interface Part {
  readonly own: Span;
  /** One that is as the card has it is given by its index there, which spares a copy. */
  readonly beats: readonly (Beat | number)[];
  /** `beats` is how many of a cluster's members count. */
  readonly clusters: readonly { readonly mean: Leads; readonly beats: number }[];
  readonly weights: Weights;
  /** These three have an entry for each beat. */
  readonly clusterOf: Int32Array;
  readonly distances: Float32Array;
  readonly shiftSeconds: Float32Array;
  readonly normal?: Omit<Normal, "template">;
  readonly fibrillation: readonly Span[];
  readonly flutter: readonly Span[];
  readonly quiet: readonly Span[];
}

export function pieceOf(card: BeatSource, unusable: SpanSet, own: Span): Piece {
  const [from, to] = [own.startSeconds - REACH_SECONDS, own.endSeconds + REACH_SECONDS];
  const range = rangeNear(card.beats, own, REACH_SECONDS);
  const near = {
    leads: card.leads,
    durationSeconds: card.durationSeconds,
    beats: card.beats.slice(...range),
    pulses: itemsNear(card.pulses, own, REACH_SECONDS),
    events: card.events.filter((event) => event.endSeconds >= from && event.startSeconds <= to),
  };
  return { own, near, firstBeat: range[0], unusable: unusable.within(from, to) };
}

/** `wholeNormal` is the normal shape to go by, in place of the stretch's own. */
export function* askPart(
  samples: Samples,
  { own, near, firstBeat, unusable }: Piece,
  wholeNormal?: Normal,
): Asking<Part> {
  const card = { ...near, readRecord: samples.readRecord.bind(samples) };
  const stretch = new Stretch(card, own);
  const reading = yield* readStretch(stretch, card, new SpanSet(unusable), wholeNormal);
  const { clusters, clusterOf, places, weights } = reading.clustering;
  const [from, to] = [own.startSeconds, own.endSeconds].map((at) => indexFrom(reading.beats, at));
  const isShown = (at: number): boolean => at >= from && at < to && weights[at].some(Boolean);
  const beats = reading.beats.slice(from, to);
  const within = (spans: readonly Span[]): Span[] =>
    new SpanSet(spans).within(own.startSeconds, own.endSeconds);
  let known = 0;
  return {
    own,
    beats: beats.map((beat) => {
      while (near.beats[known]?.seconds < beat.seconds) known++;
      return near.beats[known] === beat ? firstBeat + known : beat;
    }),
    clusters: clusters.map(({ mean, members }) => ({
      mean,
      beats: members.filter(isShown).length,
    })),
    weights: stretch.weights,
    clusterOf: clusterOf.slice(from, to),
    distances: reading.strays.slice(from, to),
    shiftSeconds: Float32Array.from(
      beats,
      ({ seconds }, at) => stretch.secondsOf(places[from + at]) - seconds,
    ),
    normal: reading.normal,
    fibrillation: within(reading.fibrillation),
    flutter: within(reading.flutter),
    quiet: reading.quiet,
  };
}

/** Sees the work through with the shipped weights. */
export function answered<Result>(asking: Asking<Result>): Result {
  let step = asking.next();
  while (!step.done) step = asking.next(answer(step.value, MODELS[step.value.model]));
  return step.value;
}

export function readPart(samples: Samples, piece: Piece): Part {
  return answered(askPart(samples, piece));
}
