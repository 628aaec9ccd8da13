// What the viewer's page asks of its server, and the JSON that it gets.
//
// The signal comes in tiles, like a map. A tile of level 0 holds samples. Each level above holds
// the least and the greatest value in buckets four times as long, so any window at any zoom is a
// few tiles of one size.

import type { CardEvent, Span } from "../../../card/events.js";
import type { CardLabel } from "../../../card/label.js";
import type { Pulse } from "../../../card/pulses.js";

export const TILE_BUCKETS = 2048;
export const LEVEL_RATIO = 4;
/** One tile of this level holds the longest record. */
export const TOP_LEVEL = 10;
/** Filters apply up to this level. Beyond it a tile is many minutes, and shows no single beat. */
export const FILTER_LEVEL = 2;
/** From this level on, tiles come from the outline. */
export const OUTLINE_LEVEL = 4;
/** Tiles up to this level list their pulses. */
export const PULSE_LEVEL = 1;
/** The longest window whose stages can be asked for. */
export const MAX_STAGE_SECONDS = 90;

export function bucketPeriods(level: number): number {
  return LEVEL_RATIO ** level;
}

export function tilePeriods(level: number): number {
  return TILE_BUCKETS * bucketPeriods(level);
}

export interface Choice {
  readonly name: string;
  readonly title: string;
}

/** `api/card` */
export interface CardFacts {
  readonly fileName: string;
  readonly label: CardLabel;
  readonly durationSeconds: number;
  readonly captures: readonly Span[];
  readonly filters: readonly Choice[];
  /** A detector that is not the firmware's looks at one lead. */
  readonly detectors: readonly (Choice & { readonly isFirmware: boolean })[];
}

/** `api/progress`: the work that goes on behind the first picture. */
export interface Progress {
  readonly outlineShare: number;
  readonly isAnalysing: boolean;
}

/** `api/findings`: the recorder's own until the desk's analysis has ended. */
export interface Findings {
  /** Each beat's distance in ms from the one before, and a character a beat for its label. */
  readonly beatStepsMs: readonly number[];
  readonly beatLabels: string;
  readonly pulseCount: number;
  readonly events: readonly CardEvent[];
  readonly warnings: readonly string[];
}

/** Above level 0, its values are each bucket's least and greatest by turns. `null` is missing. */
export interface TilePiece {
  readonly startSeconds: number;
  readonly rateHz: number;
  readonly microvolts: readonly (number | null)[];
}

/** `api/tile?level&index&filter` */
export interface Tile {
  readonly leads: readonly (readonly TilePiece[])[];
  readonly pulses: readonly Pulse[];
}

/** `api/stages?detector&lead&start&seconds`, with a value for each 4 ms from `start`. */
export interface Stages {
  readonly stages: readonly {
    readonly name: string;
    readonly values: readonly (number | null)[];
    readonly threshold?: readonly (number | null)[];
  }[];
  /** From the card's start. */
  readonly beatSeconds: readonly number[];
}
