import type { Command } from "commander";
import { Card } from "../../../host/card/card.js";
import { openFile } from "../../../host/node/files.js";
import { Drafts } from "../../../host/node/output.js";
import { analysisOptionsOf } from "../../../host/node/results.js";
import { addDeskOptions, type DeskFlags } from "../options/desk.js";
import { printReading, writeReading } from "../reading.js";
import { examples } from "../terminal.js";

async function read(path: string, flags: DeskFlags): Promise<void> {
  const options = analysisOptionsOf(flags);
  const card = new Card(openFile(path));
  printReading(
    await Drafts.publish((drafts) => writeReading(card, { folder: flags.out, drafts }, options)),
    flags,
  );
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
