// What a suite of `holter score --suite NAME` takes and gives.

/** The options that `holter score` passes to a suite. */
export interface SuiteOptions {
  readonly seed?: number;
  /** For the suites that measure the firmware's pulses. */
  readonly converters?: 1 | 2;
  readonly leads?: readonly string[];
  /** How long each modelled recording is, where the suite's own length is not wanted. */
  readonly seconds?: number;
  /** The gain of the Noise Stress Test Database's noise, for the pacemaker's faults. */
  readonly noise?: number;
  /** Takes the share of the work that is done. */
  onProgress?(share: number): void;
}

export interface SuiteResult {
  /** What `--json` prints. */
  readonly figures: unknown;
  /** What is printed otherwise. A table's first row is its headings. */
  readonly tables: readonly { readonly title: string; readonly rows: readonly string[][] }[];
}

/** One measurement. `records` are the command's arguments; one on modelled signals may need none. */
export type Suite = (records: readonly string[], options: SuiteOptions) => Promise<SuiteResult>;
