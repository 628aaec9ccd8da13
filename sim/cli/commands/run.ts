import { join, parse } from "node:path";
import type { Command } from "commander";
import { runJobs } from "../../../host/base/node/workers.js";
import { analysisOptionsOf } from "../../../host/desk/options.js";
import type { Summary } from "../../../host/desk/results/summary.js";
import type { OpenOptions } from "../../player/open-options.js";
import { EXIT_INTERRUPTED, reportError } from "../exit.js";
import { addDeskOptions, type DeskFlags } from "../options/desk.js";
import { addInputOptions } from "../options/input.js";
import { addJobsOption, type JobsFlags } from "../options/jobs.js";
import { addRecorderOptions, type RecorderFlags, recordOptionsOf } from "../options/recorder.js";
import { withProgress } from "../progress.js";
import { printReading, printReadings } from "../reading.js";
import type { RunJob } from "../run-job.js";
import { examples, inform } from "../terminal.js";

type RunFlags = OpenOptions & RecorderFlags & DeskFlags & JobsFlags;

/** One input writes into `out` itself; several get a folder each, named after them. */
function foldersFor(inputs: readonly string[], out: string): string[] {
  if (inputs.length === 1) return [out];
  const taken = new Set<string>();
  return inputs.map((input) => {
    const stem = parse(input).name.replace(/^\.*$/, "recording");
    let name = stem;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${stem}-${copy}`;
    taken.add(name.toLowerCase());
    return join(out, name);
  });
}

/** The first Ctrl-C stops the recorders in good order; a second one ends the process. */
function abortOnInterrupt(): AbortSignal {
  const controller = new AbortController();
  for (const name of ["SIGINT", "SIGTERM"]) process.once(name, () => controller.abort());
  return controller.signal;
}

async function run(inputs: string[], flags: RunFlags): Promise<void> {
  const options = {
    open: flags,
    record: recordOptionsOf(flags),
    analysis: analysisOptionsOf(flags),
  };
  const jobs = foldersFor(inputs, flags.out).map(
    (folder, at): RunJob => ({ input: inputs[at], folder, ...options }),
  );
  const signal = abortOnInterrupt();
  const outcomes = await withProgress("Recording", (onProgress) =>
    runJobs<RunJob, Summary>(new URL("../run-job.js", import.meta.url), jobs, {
      threads: flags.jobs,
      onProgress,
      signal,
    }),
  );

  let status = 0;
  const readings = outcomes.map((outcome, at) => {
    const { input, folder } = jobs[at];
    if (outcome.status === "fulfilled") return { input, folder, summary: outcome.value };
    if (outcome.reason === signal.reason) inform(`${input}: not begun before the interruption`);
    else status = Math.max(status, reportError(outcome.reason));
    return { input, folder, error: (outcome.reason as Error).message };
  });
  if (readings.length > 1) printReadings(readings, flags);
  else if (readings[0].summary) printReading(readings[0].summary, flags);
  process.exitCode = signal.aborted ? EXIT_INTERRUPTED : status;
}

export function addCommand(program: Command): void {
  const command = program
    .command("run")
    .description("play recordings through the converters and the firmware, then read their cards")
    .argument("<input...>", "recordings or scenarios; several get a folder each inside --out")
    .addHelpText(
      "after",
      examples(
        "holter run paced --out out",
        "holter run mitdb/100 --out out",
        "holter run mitdb/*.hea --out out",
      ),
    )
    .action(run);
  addDeskOptions(command);
  addInputOptions(command);
  addRecorderOptions(command);
  command.option(
    "--filter-record",
    "store the record through the pulse-preserving filter, not raw",
  );
  addJobsOption(command);
}
