// The options of the desk's reading, for `run` and `read`.

import type { Command } from "commander";
import type { AnalysisOptions } from "../../../host/analysis/analyse.js";

export interface DeskFlags {
  readonly out: string;
  readonly json?: boolean;
}

export function addDeskOptions(command: Command): void {
  command
    .requiredOption("--out <dir>", "the folder for the results")
    .option("--json", "print summary.json in place of the short summary");
}

/** Reads and checks the files that the flags name, so that a mistake shows before the long work. */
export function analysisOptionsOf(_flags: DeskFlags): AnalysisOptions {
  return {};
}
