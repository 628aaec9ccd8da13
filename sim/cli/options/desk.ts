// The options of the desk's reading, for `run`, `read` and `view`.

import type { Command } from "commander";
import type { AnalysisFlags } from "../../../host/desk/options.js";

export interface DeskFlags extends AnalysisFlags {
  readonly out: string;
  readonly json?: boolean;
}

export function addAnalysisOptions(command: Command): void {
  command
    .option(
      "--pacemaker <mode:rate>",
      "its mode and lower rate, such as VVI:60 or DDDR:60,upper=130,av=180,hysteresis=50,sleep=50 (default: inferred)",
    )
    .option("--rules <file>", "the pacemaker rules, in XML (default: those of `holter rules`)");
}

export function addDeskOptions(command: Command): void {
  command
    .requiredOption("--out <dir>", "the folder for the results")
    .option("--json", "print summary.json in place of the short summary");
  addAnalysisOptions(command);
}
