// The options of the desk's analysis, from the flags that a user gives.

import { basename } from "node:path";
import { openFile } from "../base/node/files.js";
import type { AnalysisOptions } from "./analysis/analyse.js";
import { parseProgramming } from "./analysis/pacing/programming.js";
import { parseRules } from "./analysis/pacing/rules/check.js";

export interface AnalysisFlags {
  /** Such as `VVI:60`. */
  readonly pacemaker?: string;
  /** A file's path. */
  readonly rules?: string;
}

/** Reads and checks what the flags name, so that a mistake shows before the long work. */
export function analysisOptionsOf({ pacemaker, rules }: AnalysisFlags): AnalysisOptions {
  return {
    pacemaker: pacemaker === undefined ? undefined : parseProgramming(pacemaker),
    rules: rules === undefined ? undefined : parseRules(openFile(rules)),
    rulesFile: rules && basename(rules),
  };
}
