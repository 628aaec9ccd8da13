// What each format's reader gives: channels as the file states them, before any is chosen or scaled.

export interface Channel {
  readonly name: string;
  /** Other names that `--leads` takes for it. */
  readonly aliases?: readonly string[];
  /** As the file spells it, or empty. */
  readonly unit: string;
  /** Absent if the file does not say. */
  readonly rateHz?: number;
  /** Set where the file tells by other means than the name. */
  readonly isEcg?: boolean;
  /** Why it cannot be read. The file's other channels still can. */
  readonly fault?: string;
  /** A warning for whoever reads it. */
  readonly caveat?: string;
}

/** An array a channel, all of one length, `NaN` where missing; or so many frames that all lack. */
export type Block = Float32Array[] | number;

/** Some channels, in their own units, at the highest of their rates. */
export interface Selection {
  readonly frameCount?: number;
  /** Streams from the first sample. */
  /** `borrows` is as in `StreamOptions`. */
  blocks(borrows?: boolean): AsyncIterable<Block> | Iterable<Block>;
}

export interface SignalFile {
  readonly name: string;
  /** Set where the file's name holds the name or number of the patient in it. */
  readonly anonymousName?: string;
  readonly channels: readonly Channel[];
  readonly startTime?: string;
  /** The rate that a WFDB record's annotations count in. */
  readonly frameRateHz?: number;
  select(indexes: readonly number[]): Selection;
}

/** Takes what was assumed or found wrong. Saying a thing again adds nothing. */
export type Warn = (warning: string) => void;

/** About as many samples as a block should hold: enough to make the cost of a read small. */
export const BLOCK_SAMPLES = 65_536;

/** For messages: `12.5 s`. */
export function secondsText(seconds: number): string {
  return `${Number(seconds.toFixed(3))} s`;
}

export function endsEarly(file: string, heldSeconds: number, claimedSeconds: number): string {
  return `${file} ends early: it holds ${secondsText(heldSeconds)} of ${secondsText(claimedSeconds)}`;
}
