/** One of a detector's intermediate signals, for display beside the ECG that it came from. */
export interface StageSignal {
  readonly name: string;
  /** A value for each 250 Hz sample of the input, in the detector's own units. */
  readonly values: Float32Array;
  /** What `values` is compared with, where it is. */
  readonly threshold?: Float32Array;
}

/** What a detector made of a short stretch of signal. */
export interface Trace {
  readonly stages: readonly StageSignal[];
  /** From the stretch's first sample. */
  readonly beatSeconds: readonly number[];
}
