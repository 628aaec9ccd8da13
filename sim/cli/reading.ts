// What `run` and `read` print of a reading.

import { formatElapsed } from "../../host/desk/drawing/time.js";
import type { Summary } from "../../host/desk/results/summary.js";
import type { DeskFlags } from "./options/desk.js";
import { print, printJson, printTable, warn } from "./terminal.js";

export function printReading(summary: Summary, flags: DeskFlags): void {
  warn(summary.warnings);
  if (flags.json) {
    printJson(summary);
    return;
  }
  const { meanBpm } = summary.heartRate;
  const events = Object.entries(summary.eventCounts).map(([type, count]) => `${count} ${type}`);
  print(`Duration  ${formatElapsed(summary.durationSeconds)}, leads ${summary.leads.join(", ")}`);
  print(
    `Beats     ${summary.beatCount}${meanBpm === null ? "" : `, mean rate ${Math.round(meanBpm)} a minute`}`,
  );
  print(`Pulses    ${summary.pulseCount}, ${summary.pacing.pacedPercent}% of beats paced`);
  print(`Events    ${events.join(", ") || "none"}`);
  print(`Captures  ${summary.captureCount}`);
  if (summary.review) {
    const { edits, unappliedEdits } = summary.review;
    print(`Edits     ${edits}${unappliedEdits > 0 ? `, ${unappliedEdits} with a warning` : ""}`);
  }
  print(`Results   ${flags.out}`);
}

/** One input among several: its summary, or why there is none. */
interface Reading {
  readonly input: string;
  readonly folder: string;
  readonly summary?: Summary;
  readonly error?: string;
}

export function printReadings(readings: readonly Reading[], flags: DeskFlags): void {
  warn(
    readings.flatMap(
      ({ input, summary }) => summary?.warnings.map((text) => `${input}: ${text}`) ?? [],
    ),
  );
  if (flags.json) {
    printJson(readings);
    return;
  }
  const rows = readings.map(({ input, folder, summary }) => {
    if (!summary) return [input, "failed"];
    const events = Object.values(summary.eventCounts).reduce((sum, count) => sum + count, 0);
    const counts = [summary.beatCount, summary.pulseCount, events, summary.captureCount];
    return [input, formatElapsed(summary.durationSeconds), ...counts.map(String), folder];
  });
  printTable([["Input", "Duration", "Beats", "Pulses", "Events", "Captures", "Results"], ...rows]);
}
