// What the viewer's page asks of its server, and the JSON that it gets.
//
// The signal comes in tiles, like a map. A tile of level 0 holds samples. Each level above holds
// the least and the greatest value in buckets four times as long, so any window at any zoom is a
// few tiles of one size.

import type { CardEvent, Span } from "../../../card/events.js";
import type { CardLabel } from "../../../card/label.js";
import type { Pulse } from "../../../card/pulses.js";
import type { Details, Edit } from "../../analysis/review/format.js";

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

/** A snippet shows a beat with its neighbours. */
export const SNIPPET_REACH_PERIODS = 275;
export const MAX_SNIPPETS = 48;
export const MAX_CHANGE_BYTES = 4 << 20;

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
  readonly fingerprint: string;
  /** To be shown with each change. */
  readonly token: string;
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
  readonly review: ReviewState;
  /** The revision that the findings have reached. */
  readonly findingsRevision?: number;
}

/** The answer to each change. */
export interface ReviewState {
  readonly fileName: string;
  readonly revision: number;
  readonly editCount: number;
  readonly canRedo: boolean;
  readonly details: Details;
}

/** What is posted to `api/edits`, `api/step` and `api/details`. */
export interface Changes {
  edits: { readonly edits: readonly Edit[] };
  step: { readonly direction: "undo" | "redo"; readonly revision: number };
  details: { readonly details: Details; readonly were: Details };
}

export interface ListedEvent extends CardEvent {
  /** Its place in the queue of findings, if it is open to judgement. */
  readonly rank?: number;
  /** The row of like findings that it stands for there. */
  readonly row?: Span;
  /** Such as `7 beats at 164 bpm`. */
  readonly size?: string;
  readonly isAccepted?: boolean;
}

/** `api/findings`: the recorder's own until the desk's analysis has ended. */
export interface Findings {
  /** Each beat's distance in ms from the one before, and a character a beat for its label. */
  readonly beatStepsMs: readonly number[];
  readonly beatLabels: string;
  readonly pulseCount: number;
  readonly events: readonly ListedEvent[];
  readonly warnings: readonly string[];
  /** The rest is the desk's alone. This is the revision of the review that they follow from. */
  readonly revision?: number;
  readonly beatFamilies?: readonly number[];
  readonly beatTypicality?: readonly number[];
  /** The report's, each by its middle. */
  readonly strips?: readonly { readonly seconds: number; readonly title: string }[];
  readonly editedLine?: string;
}

/** `api/snippets?millis`: for each time and lead, the µV around it. `null` is missing. */
export type Snippets = readonly (readonly (readonly (number | null)[])[])[];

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
