// Each beat's family and label, with the whole record in view. No beat is added, dropped or moved.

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
}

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
      labels[at] === beat.label ? beat : { ...beat, label: labels[at] },
    ),
    families: familiesOf(parts, beats.length),
  };
}

export function* askLabels(card: BeatSource, evidence: Evidence): Asking<LabelledBeats> {
  const parts: Part[] = [];
  for (const span of stretchSpans(card.durationSeconds, card.beats))
    parts.push(yield* askPart(card, pieceOf(card, evidence, span)));
  return gather(card, parts);
}

export function labelBeats(
  card: BeatSource,
  evidence: Evidence,
  share: Share = alone,
): LabelledBeats {
  function* pieces(): Generator<Piece> {
    for (const span of stretchSpans(card.durationSeconds, card.beats))
      yield pieceOf(card, evidence, span);
  }
  return gather(card, [...share(readPart, card, pieces())]);
}
