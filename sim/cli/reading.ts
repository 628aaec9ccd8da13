// The part that `run` and `read` share: analyse a card, write the results, and say what was found.

import type { AnalysisOptions } from "../../host/analysis/analyse.js";
import type { PulseWaves } from "../../host/analysis/pulse-wave.js";
import type { Card } from "../../host/card/card.js";
import type { Drafts } from "../../host/node/output.js";
import type { Summary } from "../../host/results/summary.js";
import type { DeskFlags } from "./options/desk.js";
import { print, printJson, printTable, warn } from "./terminal.js";

export async function writeReading(
  card: Card,
  { folder, drafts }: { folder: string; drafts: Drafts },
  options: AnalysisOptions,
  pulseWaves?: PulseWaves,
): Promise<Summary> {
  // The desk is loaded only now, so that commands which do not need it start sooner.
  const { analyse } = await import("../../host/analysis/analyse.js");
  const { draftResults } = await import("../../host/node/results.js");
  return draftResults(analyse(card, options), folder, drafts, pulseWaves);
}

function clock(seconds: number): string {
  const whole = Math.round(seconds);
  const two = (value: number): string => String(Math.floor(value) % 60).padStart(2, "0");
  return `${Math.floor(whole / 3600)}:${two(whole / 60)}:${two(whole)}`;
}

export function printReading(summary: Summary, flags: DeskFlags): void {
  warn(summary.warnings);
  if (flags.json) {
    printJson(summary);
    return;
  }
  const { meanBpm } = summary.heartRate;
  const events = Object.entries(summary.eventCounts).map(([type, count]) => `${count} ${type}`);
  print(`Duration  ${clock(summary.durationSeconds)}, leads ${summary.leads.join(", ")}`);
  print(
    `Beats     ${summary.beatCount}${meanBpm === null ? "" : `, mean rate ${Math.round(meanBpm)} a minute`}`,
  );
  print(`Pulses    ${summary.pulseCount}, ${summary.pacing.pacedPercent}% of beats paced`);
  print(`Events    ${events.join(", ") || "none"}`);
  print(`Captures  ${summary.captureCount}`);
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
    return [input, clock(summary.durationSeconds), ...counts.map(String), folder];
  });
  printTable([["Input", "Duration", "Beats", "Pulses", "Events", "Captures", "Results"], ...rows]);
}
