// The library's public types. Times are seconds from the first sample, and voltages are mV.

import type { Summary } from "../../host/desk/results/summary.js";

export type { Summary };

/** A signal that streams. Any object of this shape can be recorded. */
export interface Recording {
  /** For messages and the card's label. */
  readonly name: string;
  /** 100 Hz to 128 kHz. */
  readonly rateHz: number;
  /** One to three names. */
  readonly leads: readonly string[];
  /** What was assumed about a file, or found wrong with it. */
  readonly warnings?: readonly string[];
  /** From the first sample: an array a lead, all of one length, with `NaN` for a missing sample. */
  chunks(): AsyncIterable<{ readonly leads: readonly Float32Array[] }>;
}

export interface OpenOptions {
  /** Names, or numbers from 1. By default, the first three ECG leads. */
  readonly leads?: readonly (string | number)[];
  /** In Hz. It and `unit` are for files that state neither. */
  readonly rate?: number;
  readonly unit?: "uV" | "mV" | "V";
  /** Seeds the virtual patient, and in `record` the converters' noise too. */
  readonly seed?: number;
}

export interface RecordOptions extends OpenOptions {
  readonly detector?: "default" | "beliaev";
  readonly engine?: "v8" | "wasmtime" | "cortex-m" | "pico";
  /** With 1, the firmware derives its 250 Hz stream from the 8 kHz one. */
  readonly converters?: 1 | 2;
  /** The path of a trigger program. */
  readonly program?: string;
  /** Stores the record through the pulse-preserving filter. */
  readonly filterRecord?: boolean;
  /** Stops the recording early and in good order. */
  readonly signal?: AbortSignal;
}

export interface Beat {
  /** The R peak. */
  readonly seconds: number;
  readonly label: "N" | "S" | "V" | "F" | "Q" | "/" | "f";
  readonly pacing: "intrinsic" | "atrial-paced" | "ventricular-paced" | "dual-paced" | "fusion";
}

export interface Pulse {
  /** The leading edge. */
  readonly seconds: number;
  /** Signed, in the strongest lead. */
  readonly amplitudeMv: number;
  readonly widthMs: number;
  readonly chamber: "atrial" | "ventricular" | "unknown";
}

export interface EcgEvent {
  /** Such as `pause` or `failure-to-capture`. */
  readonly type: string;
  readonly startSeconds: number;
  readonly endSeconds: number;
  /** The number of the capture that shows it. */
  readonly capture?: number;
  /** For `lead-off` and `st-episode`, from 0. */
  readonly lead?: number;
  /** The degree of an `av-block`, the sign of an `st-episode`, or whether a `pause` has P waves. */
  readonly kind?: string;
  /** An `st-episode`'s greatest deviation. */
  readonly peak?: { readonly mv: number; readonly seconds: number };
}

export interface Capture {
  /** From 1. */
  readonly number: number;
  readonly startSeconds: number;
  readonly endSeconds: number;
}

/** Each list is in time order. */
export interface Findings {
  readonly beats: readonly Beat[];
  readonly pulses: readonly Pulse[];
  readonly events: readonly EcgEvent[];
}

export interface Signal {
  readonly rateHz: number;
  /** The time of the first sample. */
  readonly startSeconds: number;
  /** An array a lead, with `NaN` where the card has no sample. */
  readonly leads: readonly Float32Array[];
}

/** A card, with what the recorder itself found. */
export interface Card extends Findings {
  readonly leads: readonly string[];
  readonly durationSeconds: number;
  readonly captures: readonly Capture[];
  /** What the card has lost. */
  readonly warnings: readonly string[];
  /** The 250 Hz record; by default all of it. */
  signal(startSeconds?: number, endSeconds?: number): Signal;
  /** A capture, at 1 kHz. */
  capture(number: number): Signal;
}

export interface AnalyseOptions {
  /** As `--pacemaker` takes it, such as `VVI:60`. By default it is inferred. */
  readonly pacemaker?: string;
  /** The path of a file of pacemaker rules. */
  readonly rules?: string;
  /** The path of a review, or its contents as `JSON.parse` gives them. */
  readonly review?: string | object;
}

/** What the desk makes of a card. */
export interface Reading extends Findings {
  /** The contents of `summary.json`. */
  readonly summary: Summary;
  /** Writes the files that `holter read` writes. */
  write(folder: string): Promise<void>;
}

/** What really happened in a virtual patient. */
export interface Truth {
  readonly beats: readonly Beat[];
  readonly pulses: readonly Pick<Pulse, "seconds" | "chamber">[];
  readonly failures: readonly Omit<EcgEvent, "capture">[];
}

/** Its pulses are not in its samples: `record` draws them in continuous time. */
export interface Patient extends Recording {
  truth(): Truth;
}
