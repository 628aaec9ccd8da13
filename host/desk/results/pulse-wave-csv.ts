import { csvTable, numberCell } from "../../base/csv.js";
import type { PulseWave, PulseWaves } from "../analysis/pulse-wave.js";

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
