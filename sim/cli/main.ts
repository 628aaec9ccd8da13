// The `holter` command: its subcommands, and how errors become messages and exit statuses.

import { readdirSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { packageVersion } from "../../host/node/files.js";
import { EXIT_USAGE, reportError } from "./exit.js";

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
    return reportError(error);
  }
}
