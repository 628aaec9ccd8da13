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

/** Some channels, in their own units, at the highest of their rates. */
export interface Selection {
  readonly frameCount?: number;
  /** Streams from the first sample: an array a channel, all of one length, `NaN` where missing. */
  blocks(): AsyncIterable<Float32Array[]> | Iterable<Float32Array[]>;
}

export interface SignalFile {
  readonly name: string;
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

export function* missingSamples(count: number): Generator<Float32Array> {
  for (let left = count; left > 0; left -= BLOCK_SAMPLES)
    yield new Float32Array(Math.min(left, BLOCK_SAMPLES)).fill(Number.NaN);
}

/** For messages: `12.5 s`. */
export function secondsText(seconds: number): string {
  return `${Number(seconds.toFixed(3))} s`;
}

export function endsEarly(file: string, heldSeconds: number, claimedSeconds: number): string {
  return `${file} ends early: it holds ${secondsText(heldSeconds)} of ${secondsText(claimedSeconds)}`;
}
