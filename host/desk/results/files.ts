// The files that a reading gives.

import type { Analysis } from "../analysis/analyse.js";
import type { PulseWaves } from "../analysis/pulse-wave.js";
import { reportHtml } from "../report/report.js";
import { beatsCsv } from "./beats-csv.js";
import { eventsCsv } from "./events-csv.js";
import { pulseWaveCsv } from "./pulse-wave-csv.js";
import { pulsesCsv } from "./pulses-csv.js";
import { type Summary, summarise } from "./summary.js";
import { wavesCsv } from "./waves-csv.js";

export interface Results {
  readonly summary: Summary;
  /** Each file's name, and its contents in pieces, which are made as they are asked for. */
  readonly files: Readonly<Record<string, Iterable<string>>>;
}

function* whenRead(text: () => string): Generator<string> {
  yield text();
}

export function resultsOf(analysis: Analysis, pulseWaves?: PulseWaves): Results {
  const summary = summarise(analysis, pulseWaves);
  const files = {
    "beats.csv": beatsCsv(analysis.beats),
    "pulses.csv": pulsesCsv(analysis.pulses),
    "events.csv": eventsCsv(analysis.events),
    "waves.csv": wavesCsv(analysis),
    "summary.json": whenRead(() => `${JSON.stringify(summary, null, 2)}\n`),
    "report.html": whenRead(() => reportHtml(analysis, summary.pulseWave)),
    ...(pulseWaves && { "pulse-wave.csv": pulseWaveCsv(pulseWaves) }),
  };
  return { summary, files };
}
