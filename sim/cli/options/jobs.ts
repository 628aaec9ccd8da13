// `--jobs`, for the commands that can keep more than one core busy.

import { availableParallelism } from "node:os";
import type { Command } from "commander";
import { wholeNumber } from "./numbers.js";

export interface JobsFlags {
  readonly jobs?: number;
}

export function addJobsOption(command: Command): void {
  command.option(
    "--jobs <n>",
    "threads to use at most (default: one a core)",
    wholeNumber(1, 1024),
  );
}

/** For a command with one input. */
export function hasSpareCore({ jobs = availableParallelism() }: JobsFlags): boolean {
  return jobs > 1;
}
