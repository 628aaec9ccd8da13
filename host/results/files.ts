// The files that a reading gives.

import type { Analysis } from "../analysis/analyse.js";
import { beatsCsv } from "./beats-csv.js";
import { eventsCsv } from "./events-csv.js";
import { pulsesCsv } from "./pulses-csv.js";
import { summarise } from "./summary.js";
import { wavesCsv } from "./waves-csv.js";

/** Each file's name, and its contents in pieces. */
export function resultFiles(analysis: Analysis): Record<string, Iterable<string>> {
  return {
    "beats.csv": beatsCsv(analysis.beats),
    "pulses.csv": pulsesCsv(analysis.pulses),
    "events.csv": eventsCsv(analysis.events),
    "waves.csv": wavesCsv(analysis),
    "summary.json": [`${JSON.stringify(summarise(analysis), null, 2)}\n`],
  };
}
