import { csvTable, numberCell } from "../../base/csv.js";
import type { Pulse } from "../../card/pulses.js";

export function pulsesCsv(pulses: Iterable<Pulse>): Iterable<string> {
  return csvTable<Pulse>(
    {
      time_s: (pulse) => numberCell(pulse.seconds, 6),
      amplitude_mv: (pulse) => numberCell(pulse.amplitudeMv, 3),
      width_ms: (pulse) => numberCell(pulse.widthMs, 3),
      chamber: (pulse) => pulse.chamber,
      electrodes: (pulse) => pulse.electrodes ?? "",
    },
    pulses,
  );
}
