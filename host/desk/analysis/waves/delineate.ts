// Measures every beat's waves, in one pass over the record.
// Pulses are bridged, and a cubic through the isoelectric levels is the baseline. The QRS lasts
// while the mean beat's speed is above a threshold. Where the mean cycle has no P wave, one is
// sought on the T wave's tail, and then one that keeps its own time. A wave elsewhere must be as
// sharp as the mean P, which a U wave is not.

import { marksWithin } from "../network/marks.js";
import { alone, batchesOf, itemsNear, type Share } from "../sharing.js";
import type { SpanSet } from "../spans.js";
import type { Judges } from "./judges.js";
import { delineatePiece, type Piece } from "./piece.js";
import { Shapes } from "./shapes.js";
import { type Cut, cutsOf, type WaveSource } from "./strip.js";
import { columnsOf, emptyWaves, type Waveform, type Waves } from "./waves.js";

/** About an hour, beside which the strip that is read twice costs little. */
const PIECE_BEATS = 4096;

function pieceOf(card: WaveSource, own: readonly Cut[], before?: Cut, judges?: Judges): Piece {
  const cuts = before ? [before, ...own] : own;
  const [{ from: first, startSeconds }, { to: end, endSeconds }] = [cuts[0], own[own.length - 1]];
  const { families, marks } = card;
  return {
    leadCount: card.leads.length,
    seconds: new Float64Array(end - first).map((_, at) => card.beats[first + at].seconds),
    families: families && {
      numbers: families.numbers.slice(first, end),
      shiftSeconds: families.shiftSeconds.slice(first, end),
    },
    marks: marks && {
      beats: marksWithin(marks.beats, startSeconds, endSeconds),
      pWaves: marksWithin(marks.pWaves, startSeconds, endSeconds),
    },
    pulses: itemsNear(card.pulses, { startSeconds, endSeconds }, 0),
    cuts: cuts.map((cut) => ({
      ...cut,
      from: cut.from - first,
      to: cut.to - first,
      ownFrom: cut.ownFrom - first,
      ownTo: cut.ownTo - first,
    })),
    hasLeadIn: before !== undefined,
    judges,
  };
}

/** `waveforms` are the mean beats of the shapes, from shape 1 on. */
export function delineate(
  card: WaveSource,
  unusable: SpanSet,
  judges?: Judges,
  share: Share = alone,
): { waves: Waves; waveforms: Waveform[] } {
  const waves = emptyWaves(card.beats.length, card.leads.length);
  const shapes = new Shapes(card.leads.length);
  const ownBeats = ({ ownFrom, ownTo }: Cut): number => ownTo - ownFrom;
  const batches = [...batchesOf(cutsOf(card, unusable), ownBeats, PIECE_BEATS)];
  const before = (batch: number): Cut | undefined => batches[batch - 1]?.at(-1);
  function* pieces(): Generator<Piece> {
    for (const [at, own] of batches.entries()) yield pieceOf(card, own, before(at), judges);
  }

  let batch = 0;
  for (const part of share(delineatePiece, card, pieces())) {
    const own = batches[batch];
    const first = (before(batch++) ?? own[0]).from;
    const [from, to] = [own[0].ownFrom, own[own.length - 1].ownTo];
    const measured = columnsOf(part.waves);
    for (const [at, column] of columnsOf(waves).entries())
      column.set(measured[at].subarray(from - first, to - first), from);
    for (const seconds of part.waves.extraPSeconds) waves.extraPSeconds.push(seconds);
    shapes.merge(part.shapes);
  }
  return { waves, waveforms: shapes.finish() };
}
