// Cuts a card into the tiles that `protocol.ts` describes.

import { SLOW_RATE_HZ } from "../../../../assembly/contract/signal.js";
import { indexFrom } from "../../../base/search.js";
import type { Card } from "../../../card/card.js";
import { secondsOf } from "../../../card/notes.js";
import type { Pulse } from "../../../card/pulses.js";
import { cardPieces } from "../../drawing/card-pieces.js";
import type { Piece } from "../../drawing/trace.js";
import { type FilterName, filteredRecord } from "./filters.js";
import { extremes, type Outline } from "./outline.js";
import {
  bucketPeriods,
  FILTER_LEVEL,
  OUTLINE_LEVEL,
  PULSE_LEVEL,
  type Tile,
  type TilePiece,
  tilePeriods,
} from "./protocol.js";

export interface TileRequest {
  readonly level: number;
  readonly index: number;
  readonly filter: FilterName;
}

function piecesOf(card: Card, outline: Outline, { level, index, filter }: TileRequest): Piece[][] {
  const first = index * tilePeriods(level);
  if (level === 0 && filter === "raw") return cardPieces(card, first, tilePeriods(level));
  const size = bucketPeriods(level);
  const asPieces = (millivolts: Float32Array): Piece[] => [
    level === 0
      ? { startSeconds: secondsOf(first), rateHz: SLOW_RATE_HZ, millivolts }
      : // A bucket's two values stand at a quarter and three quarters of it.
        {
          startSeconds: secondsOf(first + size / 4),
          rateHz: (2 * SLOW_RATE_HZ) / size,
          millivolts,
        },
  ];
  if (level >= OUTLINE_LEVEL) return outline.tile(level, index).map(asPieces);
  const periods = Math.min(tilePeriods(level), card.periods - first);
  return filteredRecord(card, first, periods, level <= FILTER_LEVEL ? filter : "raw").map(
    (samples) => asPieces(level === 0 ? samples : extremes(samples, size)),
  );
}

/** JSON writes `NaN` as `null`. */
function forJson({ millivolts, ...timing }: Piece): TilePiece {
  return { ...timing, microvolts: Array.from(millivolts, (value) => Math.round(value * 1000)) };
}

export function cutTile(
  card: Card,
  outline: Outline,
  pulses: readonly Pulse[],
  request: TileRequest,
): Tile {
  const { level, index } = request;
  const firstPulse = (tile: number): number =>
    indexFrom(pulses, secondsOf(tile * tilePeriods(level)));
  return {
    leads: piecesOf(card, outline, request).map((pieces) => pieces.map(forJson)),
    pulses: level <= PULSE_LEVEL ? pulses.slice(firstPulse(index), firstPulse(index + 1)) : [],
  };
}
