import type { Command } from "commander";
import { Card } from "../../../host/card/card.js";
import { analysisOptionsOf } from "../../../host/node/analysis-options.js";
import { openFile } from "../../../host/node/files.js";
import { Drafts } from "../../../host/node/output.js";
import { addDeskOptions, type DeskFlags } from "../options/desk.js";
import { printReading } from "../reading.js";
import { examples } from "../terminal.js";

async function read(path: string, flags: DeskFlags): Promise<void> {
  const options = analysisOptionsOf(flags);
  const card = new Card(openFile(path));
  // The desk is loaded only now, so that the help does not wait for it.
  const { analyse } = await import("../../../host/analysis/analyse.js");
  const { draftResults } = await import("../../../host/node/results.js");
  const analysis = analyse(card, options);
  printReading(await Drafts.publish((drafts) => draftResults(analysis, flags.out, drafts)), flags);
}

export function addCommand(program: Command): void {
  const command = program
    .command("read")
    .description("read and analyse a card")
    .argument("<card>", "a card image")
    .addHelpText("after", examples("holter read out/card.img --out reading"))
    .action(read);
  addDeskOptions(command);
}
