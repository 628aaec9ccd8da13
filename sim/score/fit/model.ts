// What `npm run fit` gives a model, and what it wants back.

import type { SuiteResult } from "../suites/suite.js";

export interface FitOptions {
  /** The folder of the public recordings. */
  readonly data: string;
  readonly seed: number;
  /** The patients are dealt into this many groups, and each group is left out in turn. */
  readonly folds: number;
  onProgress?(share: number): void;
}

export interface Fitted {
  /** The figures of the patients left out. */
  readonly tables: SuiteResult["tables"];
  /** The weights fitted on every patient. */
  readonly files: readonly {
    /** Within the checkout, and ending in `.weights.ts`. */
    readonly path: string;
    /** The folders of `data` that they were fitted on. */
    readonly databases: readonly string[];
    readonly source: string;
  }[];
}

/** A fit starts from nothing: what it gives does not depend on the weights that it replaces. */
export type Fit = (options: FitOptions) => Promise<Fitted>;
