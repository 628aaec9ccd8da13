// The desk's beats: the recorder's, found and labelled again with the whole record in view.

import type { Beat } from "../../../card/beats.js";
import type { CardEvent, Span } from "../../../card/events.js";
import { secondsOf } from "../../../card/notes.js";
import { alone, type Share } from "../sharing.js";
import { SpanSet } from "../spans.js";
import { answered, askPart, type Part, type Piece, pieceOf, readPart } from "./part.js";
import type { Asking } from "./questions.js";
import { CENTRE } from "./shapes/clusters.js";
import { type Families, FamilyGathering, type Membership } from "./shapes/families.js";
import { type BeatSource, stretchSpans } from "./shapes/stretch.js";
import { Template } from "./shapes/template.js";
import { isUsurper, wholeNormalOf } from "./ventricles/normal.js";

export interface DeskBeats {
  readonly beats: readonly Beat[];
  readonly families: Families;
  /** Without the unusable time, and apart from one another. */
  readonly fibrillation: SpanSet;
  readonly flutter: SpanSet;
  /** Those of the card's `noise` events that turned out to be readable. */
  readonly quiet: ReadonlySet<CardEvent>;
}

interface GatheredPart extends Omit<Part, "clusters"> {
  /** For each cluster. */
  readonly memberships: readonly Membership[];
}

function familiesOf(parts: readonly GatheredPart[], count: number): Families {
  const numbers = new Uint8Array(count);
  const distances = new Float32Array(count);
  const shiftSeconds = new Float32Array(count);
  let beat = 0;
  for (const part of parts) {
    for (let at = 0; at < part.beats.length; at++, beat++) {
      const { number, distance, slip } = part.memberships[part.clusterOf[at]];
      numbers[beat] = number;
      distances[beat] = Math.min(Math.max(part.distances[at], 0) + distance, 2);
      shiftSeconds[beat] = part.shiftSeconds[at] + secondsOf(slip);
    }
  }
  return { numbers, distances, shiftSeconds };
}

/** A gap may last for weeks, and holds nothing to read. */
function spansOf(card: BeatSource): Span[] {
  const gaps = card.events.filter(({ type }) => type === "gap");
  const isInGap = (span: Span): boolean =>
    gaps.some((gap) => gap.startSeconds < span.startSeconds && gap.endSeconds > span.endSeconds);
  return stretchSpans(card.durationSeconds, card.beats).filter((span) => !isInGap(span));
}

function* piecesOf(card: BeatSource, unusable: SpanSet): Generator<Piece> {
  for (const span of spansOf(card)) yield pieceOf(card, unusable, span);
}

/** Makes one reading of those of the pieces. */
function* gather(card: BeatSource, unusable: SpanSet, read: Iterable<Part>): Asking<DeskBeats> {
  const gathering = new FamilyGathering();
  const parts = Array.from(
    read,
    ({ clusters, ...part }): GatheredPart => ({
      ...part,
      memberships: clusters.map(({ mean, beats }) => gathering.add(mean, beats, part.weights)),
    }),
  );
  gathering.finish();

  const weights = card.leads.map(() => 1);
  const normals = parts.map(
    ({ normal }) => normal && { ...normal, template: new Template(normal.mean, CENTRE) },
  );
  const whole = wholeNormalOf(
    normals.flatMap((normal) => normal ?? []),
    weights,
  );
  for (const [at, span] of spansOf(card).entries()) {
    const normal = normals[at];
    if (!whole || !normal || !isUsurper(normal, whole, weights)) continue;
    // The same beats are found again, so they keep their families.
    parts[at] = { ...parts[at], ...(yield* askPart(card, pieceOf(card, unusable, span), whole)) };
  }

  const beats = parts.flatMap((part) =>
    part.beats.map((beat) => (typeof beat === "number" ? card.beats[beat] : beat)),
  );
  const quiet = new Set(parts.flatMap((part) => part.quiet.map((span) => span.startSeconds)));
  const usable = unusable.complement(card.durationSeconds);
  const [fibrillation, flutter] = (["fibrillation", "flutter"] as const).map((kind) =>
    new SpanSet(parts.flatMap((part) => part[kind])).intersect(usable),
  );
  return {
    beats,
    families: familiesOf(parts, beats.length),
    fibrillation: fibrillation.intersect(flutter.complement(card.durationSeconds)),
    flutter,
    quiet: new Set(card.events.filter((it) => it.type === "noise" && quiet.has(it.startSeconds))),
  };
}

/** `unusable` is the time in which no rhythm can be read. */
export function* askBeats(card: BeatSource, unusable: SpanSet): Asking<DeskBeats> {
  const parts: Part[] = [];
  for (const piece of piecesOf(card, unusable)) parts.push(yield* askPart(card, piece));
  return yield* gather(card, unusable, parts);
}

export function readBeats(card: BeatSource, unusable: SpanSet, share: Share = alone): DeskBeats {
  return answered(gather(card, unusable, share(readPart, card, piecesOf(card, unusable))));
}
