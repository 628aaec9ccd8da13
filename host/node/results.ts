// A reading's way from and to the disk: the files that steer it, and the files that it gives.

import { join } from "node:path";
import type { Analysis, AnalysisOptions } from "../analysis/analyse.js";
import { parseProgramming } from "../analysis/pacing/programming.js";
import { parseRules } from "../analysis/pacing/rules/check.js";
import type { PulseWaves } from "../analysis/pulse-wave.js";
import { reportHtml } from "../report/report.js";
import { resultFiles } from "../results/files.js";
import { pulseWaveCsv, summarisePulseWaves } from "../results/pulse-wave.js";
import { type Summary, summarise } from "../results/summary.js";
import { openFile } from "./files.js";
import type { Drafts } from "./output.js";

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
  };
}

export async function draftResults(
  analysis: Analysis,
  folder: string,
  drafts: Drafts,
  pulseWaves?: PulseWaves,
): Promise<Summary> {
  const summary = {
    ...summarise(analysis),
    pulseWave: pulseWaves && summarisePulseWaves(pulseWaves),
  };
  const files = {
    ...resultFiles(analysis),
    "summary.json": [`${JSON.stringify(summary, null, 2)}\n`],
    "report.html": [reportHtml(analysis, summary.pulseWave)],
    ...(pulseWaves && { "pulse-wave.csv": pulseWaveCsv(pulseWaves) }),
  };
  for (const [name, pieces] of Object.entries(files))
    await drafts.write(join(folder, name), pieces);
  return summary;
}
