// `summary.json`: the reading in numbers.

import type { Analysis } from "../analysis/analyse.js";

export interface Summary extends Pick<Analysis, "heartRate" | "warnings"> {
  readonly durationSeconds: number;
  readonly leads: readonly string[];
  readonly beatCount: number;
  readonly pulseCount: number;
  readonly captureCount: number;
  readonly eventCounts: Readonly<Record<string, number>>;
  readonly pacing: Analysis["pacing"];
}

export function summarise(analysis: Analysis): Summary {
  const eventCounts = new Map<string, number>();
  for (const { type } of analysis.events) eventCounts.set(type, (eventCounts.get(type) ?? 0) + 1);
  return {
    durationSeconds: analysis.card.durationSeconds,
    leads: analysis.card.leads,
    beatCount: analysis.beats.length,
    pulseCount: analysis.pulses.length,
    captureCount: analysis.card.captures.length,
    eventCounts: Object.fromEntries(eventCounts),
    heartRate: analysis.heartRate,
    pacing: analysis.pacing,
    warnings: analysis.warnings,
  };
}
