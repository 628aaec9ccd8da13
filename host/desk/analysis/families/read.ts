// Each beat's family and label, with the whole record in view. No beat is added, dropped or moved.

import { indexFrom } from "../../../base/search.js";
import type { Beat } from "../../../card/beats.js";
import { secondsOf } from "../../../card/notes.js";
import { alone, type Share } from "../sharing.js";
import type { Evidence } from "./labels.js";
import { askPart, type Part, type Piece, pieceOf, readPart } from "./part.js";
import type { Asking } from "./questions.js";
import { type Families, FamilyGathering } from "./shapes/families.js";
import { type BeatSource, stretchSpans } from "./shapes/stretch.js";

export interface LabelledBeats {
  readonly beats: readonly Beat[];
  readonly families: Families;
  readonly parts: readonly Part[];
}

/** So few beats with a new label do not change how the others are judged. */
const STRAY_SHARE = 0.01;

function familiesOf(parts: readonly Part[], count: number): Families {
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
    for (let at = 0; at < part.labels.length; at++, beat++) {
      const { number, distance, slip } = memberships[index][part.clusterOf[at]];
      numbers[beat] = number;
      distances[beat] = Math.min(Math.max(part.distances[at], 0) + distance, 2);
      shiftSeconds[beat] = part.shiftSeconds[at] + secondsOf(slip);
    }
  }
  return { numbers, distances, shiftSeconds };
}

function gather({ beats }: BeatSource, parts: readonly Part[]): LabelledBeats {
  const labels = parts.flatMap((part) => part.labels);
  return {
    beats: beats.map((beat, at) =>
      beat.pacing !== "intrinsic" || labels[at] === beat.label
        ? beat
        : { ...beat, label: labels[at] },
    ),
    families: familiesOf(parts, beats.length),
    parts,
  };
}

export function* askLabels(card: BeatSource, evidence: Evidence): Asking<LabelledBeats> {
  const parts: Part[] = [];
  for (const span of stretchSpans(card.durationSeconds, card.beats))
    parts.push(yield* askPart(card, pieceOf(card, evidence, span)));
  return gather(card, parts);
}

/** If the `card`'s beats are those of a `first` reading with more of them paced, only those stretches are read. */
export function labelBeats(
  card: BeatSource,
  evidence: Evidence,
  share: Share = alone,
  first?: LabelledBeats,
): LabelledBeats {
  const spans = stretchSpans(card.durationSeconds, card.beats);
  const kept = spans.map((span, index) => {
    if (!first) return undefined;
    const [from, to] = [span.startSeconds, span.endSeconds].map((at) => indexFrom(card.beats, at));
    const news = card.beats.slice(from, to).filter((beat, at) => beat !== first.beats[from + at]);
    return news.length > STRAY_SHARE * (to - from) ? undefined : first.parts[index];
  });
  function* pieces(): Generator<Piece> {
    for (const [at, span] of spans.entries()) if (!kept[at]) yield pieceOf(card, evidence, span);
  }
  const read = [...share(readPart, card, pieces())].reverse();
  return gather(
    card,
    kept.map((part) => part ?? (read.pop() as Part)),
  );
}
