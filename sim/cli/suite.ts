/** The options that `holter score` passes to a suite. */
export interface SuiteOptions {
  readonly seed?: number;
  readonly leads?: readonly string[];
  /** How long each modelled recording is, where the suite's own length is not wanted. */
  readonly seconds?: number;
}

export interface SuiteResult {
  /** What `--json` prints. */
  readonly figures: unknown;
  /** What is printed otherwise. A table's first row is its headings. */
  readonly tables: readonly { readonly title: string; readonly rows: readonly string[][] }[];
}

/** One of the measurements of `holter score --suite NAME`. */
export interface Suite {
  readonly description: string;
  /** `records` are the command's arguments; a suite on modelled signals may need none. */
  run(records: readonly string[], options: SuiteOptions): Promise<SuiteResult>;
}
