// The `holter` command: its subcommands, and how errors become messages and exit statuses.

import { readdirSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { EnvironmentError, InputError, UsageError } from "../../host/errors.js";
import { packageVersion } from "../../host/node/files.js";
import { complain } from "./terminal.js";

const EXIT_BAD_INPUT = 1;
const EXIT_USAGE = 2;

/** Each file of `commands/` exports one function that adds its command to the program. */
async function addCommands(program: Command): Promise<void> {
  const folder = new URL("commands/", import.meta.url);
  for (const file of readdirSync(folder).filter((name) => name.endsWith(".js"))) {
    const module: { addCommand(program: Command): void | Promise<void> } = await import(
      new URL(file, folder).href
    );
    await module.addCommand(program);
  }
}

export async function main(args: readonly string[]): Promise<number> {
  const program = new Command("holter")
    .description("A Holter recorder that understands pacemakers. Not a certified medical device.")
    .version(packageVersion())
    .showHelpAfterError("(add --help for usage)")
    .exitOverride();
  await addCommands(program);
  try {
    await program.parseAsync(args, { from: "user" });
    return Number(process.exitCode ?? 0);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_USAGE;
    const isExpected = [InputError, UsageError, EnvironmentError].some(
      (kind) => error instanceof kind,
    );
    if (!isExpected) throw error;
    complain((error as Error).message);
    return error instanceof UsageError ? EXIT_USAGE : EXIT_BAD_INPUT;
  }
}
