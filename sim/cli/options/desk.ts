// The options of the desk's reading, for `run`, `read` and `view`.

import type { Command } from "commander";
import type { AnalysisOptions } from "../../../host/analysis/analyse.js";
import { parseProgramming } from "../../../host/analysis/pacing/programming.js";
import { parseRules } from "../../../host/analysis/pacing/rules/check.js";
import { openFile } from "../../../host/node/files.js";

export interface AnalysisFlags {
  readonly pacemaker?: string;
  readonly rules?: string;
}

export interface DeskFlags extends AnalysisFlags {
  readonly out: string;
  readonly json?: boolean;
}

export function addAnalysisOptions(command: Command): void {
  command
    .option(
      "--pacemaker <mode:rate>",
      "its mode and lower rate, such as VVI:60 or DDDR:60,upper=130,av=180,hysteresis=50 (default: inferred)",
    )
    .option("--rules <file>", "the pacemaker rules, in XML (default: those of `holter rules`)");
}

export function addDeskOptions(command: Command): void {
  command
    .requiredOption("--out <dir>", "the folder for the results")
    .option("--json", "print summary.json in place of the short summary");
  addAnalysisOptions(command);
}

/** Reads and checks the files that the flags name, so that a mistake shows before the long work. */
export function analysisOptionsOf({ pacemaker, rules }: AnalysisFlags): AnalysisOptions {
  return {
    pacemaker: pacemaker === undefined ? undefined : parseProgramming(pacemaker),
    rules: rules === undefined ? undefined : parseRules(openFile(rules)),
  };
}
