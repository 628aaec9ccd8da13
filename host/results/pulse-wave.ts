// The pulse wave as a table and as a few figures.

import type { PulseWave, PulseWaves } from "../analysis/pulse-wave.js";
import { figure, median } from "../analysis/statistics.js";
import { csvTable, numberCell } from "./csv.js";

export interface PulseWaveSummary {
  readonly channel: string;
  readonly count: number;
  readonly medianIntervalMs: number | null;
  readonly medianArrivalMs: number | null;
  /** How much later than 100 to 450 ms after the R peak the pulses had to be looked for. */
  readonly searchDelayMs: number;
}

export function summarisePulseWaves({
  channel,
  waves,
  delaySeconds,
}: PulseWaves): PulseWaveSummary {
  const medianOf = (key: "intervalMs" | "arrivalMs"): number | null =>
    figure(median(waves.map((wave) => wave[key] ?? Number.NaN)));
  return {
    channel,
    count: waves.length,
    medianIntervalMs: medianOf("intervalMs"),
    medianArrivalMs: medianOf("arrivalMs"),
    searchDelayMs: Math.round(1000 * delaySeconds),
  };
}

export function pulseWaveCsv({ waves }: PulseWaves): Iterable<string> {
  return csvTable<PulseWave>(
    {
      time_s: (wave) => numberCell(wave.seconds, 3),
      interval_ms: (wave) => numberCell(wave.intervalMs, 1),
      beat_s: (wave) => numberCell(wave.beatSeconds, 3),
      arrival_ms: (wave) => numberCell(wave.arrivalMs, 1),
    },
    waves,
  );
}
