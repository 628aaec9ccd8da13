// The `holter` command: finds the subcommand that is asked for, and runs it.

import { Command, CommanderError } from "commander";
import { packageVersion } from "../../host/base/node/files.js";
import { EXIT_USAGE, reportError } from "./exit.js";

/** In the order of the help. Only the one that is asked for is loaded, so that it starts sooner. */
const COMMANDS: Record<string, () => Promise<{ addCommand(program: Command): void }>> = {
  run: () => import("./commands/run.js"),
  prepare: () => import("./commands/prepare.js"),
  read: () => import("./commands/read.js"),
  detect: () => import("./commands/detect.js"),
  export: () => import("./commands/export.js"),
  view: () => import("./commands/view.js"),
  synth: () => import("./commands/synth.js"),
  score: () => import("./commands/score.js"),
  check: () => import("./commands/check.js"),
  program: () => import("./commands/program.js"),
  rules: () => import("./commands/rules.js"),
  filter: () => import("./commands/filter.js"),
  "pulse-wave": () => import("./commands/pulse-wave.js"),
};

/** A changed flag makes Node.js compile its own modules afresh, which the quick commands would feel. */
const ANALYSING = ["run", "read", "view", "export", "score"];

export async function main(args: readonly string[]): Promise<number> {
  const program = new Command("holter")
    .description("A Holter recorder that understands pacemakers. Not a certified medical device.")
    .version(packageVersion())
    .showHelpAfterError("(add --help for usage)")
    .exitOverride();
  const wanted = Object.hasOwn(COMMANDS, args[0]) ? [COMMANDS[args[0]]] : Object.values(COMMANDS);
  for (const load of wanted) (await load()).addCommand(program);
  if (ANALYSING.includes(args[0])) (await import("./tuning.js")).tuneForDesk();
  try {
    await program.parseAsync(args, { from: "user" });
    return Number(process.exitCode ?? 0);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_USAGE;
    return reportError(error);
  }
}
