import { existsSync, readdirSync } from "node:fs";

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

const FOLDER = new URL("suites/", import.meta.url);

/** A suite is a file in `suites/` that exports `suite`. */
export function suiteNames(): string[] {
  const files = existsSync(FOLDER) ? readdirSync(FOLDER) : [];
  return files.flatMap((file) => /^(.+)\.js$/.exec(file)?.[1] ?? []);
}

export async function loadSuite(name: string): Promise<Suite> {
  const module: { suite: Suite } = await import(new URL(`${name}.js`, FOLDER).href);
  return module.suite;
}
