import type { Command } from "commander";
import { shippedRules } from "../../../host/desk/analysis/pacing/rules/shipped.js";
import { examples, printPieces } from "../terminal.js";

async function printRules(): Promise<void> {
  const source = shippedRules();
  await printPieces([source.read(0, source.size)]);
}

export function addCommand(program: Command): void {
  program
    .command("rules")
    .description("print the shipped pacemaker rules, to copy and edit")
    .addHelpText(
      "after",
      examples("holter rules > mine.xml", "holter run paced --rules mine.xml --out out"),
    )
    .action(printRules);
}
