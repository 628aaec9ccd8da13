// Writes a reading's files into a folder.

import { join } from "node:path";
import type { Drafts } from "../../base/node/output.js";
import type { Analysis } from "../analysis/analyse.js";
import type { PulseWaves } from "../analysis/pulse-wave.js";
import { resultsOf } from "./files.js";
import type { Summary } from "./summary.js";

export async function draftResults(
  analysis: Analysis,
  folder: string,
  drafts: Drafts,
  pulseWaves?: PulseWaves,
): Promise<Summary> {
  const { summary, files } = resultsOf(analysis, pulseWaves);
  for (const [name, pieces] of Object.entries(files))
    await drafts.write(join(folder, name), pieces);
  return summary;
}
