/** A stretch of signal: one array a lead, all of one length, in mV. `NaN` is a missing sample. */
export interface Chunk {
  readonly leads: readonly Float32Array[];
  /** Frames with no lead at all that come before these. Only where `jumpsGaps` was asked for. */
  readonly gapFrames?: number;
}

/** A signal that streams, whatever its origin: a file, a card or a virtual patient. */
export interface Recording<C extends Chunk = Chunk> {
  /** The path or name to show in messages. */
  readonly name: string;
  /** What the card calls it instead, where that name would tell who the patient is. */
  readonly anonymousName?: string;
  readonly rateHz: number;
  /** The rate that its sharpest content amounts to, where that is more than `rateHz`. */
  readonly sourceRateHz?: number;
  readonly leads: readonly string[];
  /** Frames in all, where that is known before reading. */
  readonly frameCount?: number;
  /** Local time of the first sample, as `YYYY-MM-DDTHH:MM:SS` or `HH:MM:SS` with no date. */
  readonly startTime?: string;
  /** What was assumed or found wrong. The list may grow while the chunks are read. */
  readonly warnings: readonly string[];
  /** Streams from the first sample. */
  chunks(options?: StreamOptions): AsyncIterable<C>;
}

export interface StreamOptions {
  /** A long gap may be counted rather than spelt out. */
  readonly jumpsGaps?: boolean;
  /** The caller is done with each chunk when it asks for the next, so its arrays may serve again. */
  readonly borrows?: boolean;
}
