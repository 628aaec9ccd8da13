// The desk's beats: the recorder's, found and labelled again with the whole record in view.

import type { Beat } from "../../../card/beats.js";
import type { CardEvent, Span } from "../../../card/events.js";
import { secondsOf } from "../../../card/notes.js";
import { alone, type Share } from "../sharing.js";
import { SpanSet } from "../spans.js";
import { answered, askPart, type Part, type Piece, pieceOf, readPart } from "./part.js";
import type { Asking } from "./questions.js";
import { CENTRE } from "./shapes/clusters.js";
import { type Families, FamilyGathering } from "./shapes/families.js";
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

/** So few beats with a new label do not change how the others are judged. */
const STRAY_SHARE = 0.01;

/** A stretch's reading, with its beats spelt out. */
interface ReadPart extends Omit<Part, "beats"> {
  readonly beats: readonly Beat[];
}

export interface Reading extends DeskBeats {
  readonly parts: readonly ReadPart[];
}

function familiesOf(parts: readonly ReadPart[], count: number): Families {
  const gathering = new FamilyGathering();
  const memberships = parts.map(({ clusters, weights }) =>
    clusters.map(({ mean, beats }) => gathering.add(mean, beats, weights)),
  );
  gathering.finish();
  const numbers = new Uint8Array(count);
  const distances = new Float32Array(count);
  const shiftSeconds = new Float32Array(count);
  let beat = 0;
  for (const [index, part] of parts.entries()) {
    for (let at = 0; at < part.beats.length; at++, beat++) {
      const { number, distance, slip } = memberships[index][part.clusterOf[at]];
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

function spelt(card: BeatSource, part: Part): ReadPart {
  const beats = part.beats.map((beat) => (typeof beat === "number" ? card.beats[beat] : beat));
  return { ...part, beats };
}

function readParts(card: BeatSource, unusable: SpanSet, spans: Span[], share: Share): ReadPart[] {
  function* pieces(): Generator<Piece> {
    for (const span of spans) yield pieceOf(card, unusable, span);
  }
  return Array.from(share(readPart, card, pieces()), (part) => spelt(card, part));
}

/** Makes one reading of those of the stretches. */
function* gather(card: BeatSource, unusable: SpanSet, parts: ReadPart[]): Asking<Reading> {
  const weights = card.leads.map(() => 1);
  const normals = parts.map(
    ({ normal }) => normal && { ...normal, template: new Template(normal.mean, CENTRE) },
  );
  const whole = wholeNormalOf(
    normals.flatMap((normal) => normal ?? []),
    weights,
  );
  for (const [at, normal] of normals.entries()) {
    if (!whole || !normal || !isUsurper(normal, whole, weights)) continue;
    parts[at] = spelt(card, yield* askPart(card, pieceOf(card, unusable, parts[at].own), whole));
  }

  const beats = parts.flatMap((part) => part.beats);
  const quiet = new Set(parts.flatMap((part) => part.quiet.map((span) => span.startSeconds)));
  const usable = unusable.complement(card.durationSeconds);
  const [fibrillation, flutter] = (["fibrillation", "flutter"] as const).map((kind) =>
    new SpanSet(parts.flatMap((part) => part[kind])).intersect(usable),
  );
  return {
    parts,
    beats,
    families: familiesOf(parts, beats.length),
    fibrillation: fibrillation.intersect(flutter.complement(card.durationSeconds)),
    flutter,
    quiet: new Set(card.events.filter((it) => it.type === "noise" && quiet.has(it.startSeconds))),
  };
}

/** `unusable` is the time in which no rhythm can be read. */
export function* askBeats(card: BeatSource, unusable: SpanSet): Asking<DeskBeats> {
  const parts: ReadPart[] = [];
  for (const span of spansOf(card))
    parts.push(spelt(card, yield* askPart(card, pieceOf(card, unusable, span))));
  return yield* gather(card, unusable, parts);
}

export function readBeats(card: BeatSource, unusable: SpanSet, share: Share = alone): Reading {
  return answered(gather(card, unusable, readParts(card, unusable, spansOf(card), share)));
}

/** The `card`'s beats are those of the `first` reading with some relabelled. Their stretches are read again. */
export function readBeatsAgain(
  card: BeatSource,
  unusable: SpanSet,
  first: Reading,
  share: Share = alone,
): Reading {
  let end = 0;
  const relabelled = first.parts.map((part) => {
    end += part.beats.length;
    return { ...part, beats: card.beats.slice(end - part.beats.length, end) };
  });
  const changed = relabelled.filter(({ beats }, index) => {
    const news = beats.filter((beat, at) => beat !== first.parts[index].beats[at]);
    return news.length > STRAY_SHARE * beats.length;
  });
  const again = readParts(
    card,
    unusable,
    changed.map(({ own }) => own),
    share,
  );
  const parts = relabelled.map((part) => again[changed.indexOf(part)] ?? part);
  return answered(gather(card, unusable, parts));
}
