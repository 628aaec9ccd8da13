// The desk's beats: the recorder's, found and labelled again with the whole record in view.

import { indexFrom } from "../../../base/search.js";
import type { Beat } from "../../../card/beats.js";
import type { CardEvent, Span } from "../../../card/events.js";
import { secondsOf } from "../../../card/notes.js";
import { SpanSet } from "../spans.js";
import { readStretch } from "./labels.js";
import * as models from "./models.weights.js";
import { type Asking, answer, type BeatModel, type NamedTrees } from "./questions.js";
import { type Families, FamilyGathering, type Membership } from "./shapes/families.js";
import { type BeatSource, Stretch, stretchSpans } from "./shapes/stretch.js";
import { isUsurper, type Normal, wholeNormalOf } from "./ventricles/normal.js";

export interface DeskBeats {
  readonly beats: readonly Beat[];
  readonly families: Families;
  /** Without the unusable time, and apart from one another. */
  readonly fibrillation: SpanSet;
  readonly flutter: SpanSet;
  /** Those of the card's `noise` events that turned out to be readable. */
  readonly quiet: ReadonlySet<CardEvent>;
}

const MODELS: Readonly<Record<BeatModel, NamedTrees>> = { ...models };

/** What is kept of a stretch, without its margins and its samples. */
interface Part extends Omit<Families, "numbers"> {
  readonly beats: readonly Beat[];
  readonly memberships: readonly Membership[];
  readonly normal?: Normal;
  readonly fibrillation: readonly Span[];
  readonly flutter: readonly Span[];
  readonly quiet: readonly CardEvent[];
}

function* readPart(
  card: BeatSource,
  unusable: SpanSet,
  own: Span,
  gathering: FamilyGathering,
  wholeNormal?: Normal,
): Asking<Part> {
  const stretch = new Stretch(card, own);
  const reading = yield* readStretch(stretch, card, unusable, wholeNormal);
  const { clusters, clusterOf, places, weights } = reading.clustering;
  const [from, to] = [own.startSeconds, own.endSeconds].map((at) => indexFrom(reading.beats, at));
  const isShown = (at: number): boolean => at >= from && at < to && weights[at].some(Boolean);
  const memberships = clusters.map((cluster) =>
    gathering.add(cluster, cluster.members.filter(isShown).length, stretch.weights),
  );
  const beats = reading.beats.slice(from, to);
  const within = (spans: readonly Span[]): Span[] =>
    new SpanSet(spans).within(own.startSeconds, own.endSeconds);
  return {
    beats,
    memberships: Array.from(clusterOf.subarray(from, to), (cluster) => memberships[cluster]),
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

function familiesOf(parts: readonly Part[], count: number): Families {
  const numbers = new Uint8Array(count);
  const distances = new Float32Array(count);
  const shiftSeconds = new Float32Array(count);
  let beat = 0;
  for (const part of parts) {
    for (let at = 0; at < part.beats.length; at++, beat++) {
      const { number, distance, slip } = part.memberships[at];
      numbers[beat] = number;
      distances[beat] = Math.min(Math.max(part.distances[at], 0) + distance, 2);
      shiftSeconds[beat] = part.shiftSeconds[at] + secondsOf(slip);
    }
  }
  return { numbers, distances, shiftSeconds };
}

/** `unusable` is the time in which no rhythm can be read. */
export function* askBeats(card: BeatSource, unusable: SpanSet): Asking<DeskBeats> {
  const gathering = new FamilyGathering();
  // A gap may last for weeks, and holds nothing to read.
  const gaps = card.events.filter(({ type }) => type === "gap");
  const isInGap = (span: Span): boolean =>
    gaps.some((gap) => gap.startSeconds < span.startSeconds && gap.endSeconds > span.endSeconds);
  const spans = stretchSpans(card.durationSeconds, card.beats).filter((span) => !isInGap(span));
  const parts: Part[] = [];
  for (const span of spans) parts.push(yield* readPart(card, unusable, span, gathering));
  const weights = card.leads.map(() => 1);
  const whole = wholeNormalOf(
    parts.flatMap(({ normal }) => normal ?? []),
    weights,
  );
  for (const [at, { normal }] of parts.entries()) {
    if (!whole || !normal || !isUsurper(normal, whole, weights)) continue;
    // The same beats are found again, so they keep their families.
    const again = yield* readPart(card, unusable, spans[at], new FamilyGathering(), whole);
    parts[at] = { ...again, memberships: parts[at].memberships };
  }
  gathering.finish();

  const beats = parts.flatMap((part) => part.beats);
  const usable = unusable.complement(card.durationSeconds);
  const [fibrillation, flutter] = (["fibrillation", "flutter"] as const).map((kind) =>
    new SpanSet(parts.flatMap((part) => part[kind])).intersect(usable),
  );
  return {
    beats,
    families: familiesOf(parts, beats.length),
    fibrillation: fibrillation.intersect(flutter.complement(card.durationSeconds)),
    flutter,
    quiet: new Set(parts.flatMap((part) => part.quiet)),
  };
}

export function readBeats(card: BeatSource, unusable: SpanSet): DeskBeats {
  const asking = askBeats(card, unusable);
  let step = asking.next();
  while (!step.done) step = asking.next(answer(step.value, MODELS[step.value.model]));
  return step.value;
}
