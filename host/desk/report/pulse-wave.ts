// The pulse wave, where the input had one.

import type { PulseWaveSummary } from "../analysis/pulse-wave.js";
import { columns, facts, note, type Section } from "./parts.js";
import { number, quantity } from "./words.js";

export function pulseWaveSection(wave: PulseWaveSummary): Section {
  const body = [
    columns(
      facts(undefined, [
        ["Channel", wave.channel],
        ["Pulse waves", number(wave.count)],
      ]),
      facts(undefined, [
        ["Median interval", quantity(wave.medianIntervalMs, "ms")],
        ["Median arrival after the R peak", quantity(wave.medianArrivalMs, "ms")],
      ]),
    ),
    note([
      "From the input file, as the card holds no pulse wave.",
      wave.searchDelayMs > 0 &&
        ` The waves came about ${quantity(wave.searchDelayMs, "ms")} later than a body explains, so the arrival time probably includes a monitor's own delay.`,
    ]),
  ];
  return { id: "pulse-wave", title: "Pulse wave", body };
}
