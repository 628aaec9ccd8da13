import { type Command, Option } from "commander";
import { cardRecording } from "../../../host/card/as-recording.js";
import { Card } from "../../../host/card/card.js";
import { signalCsv } from "../../../host/formats/csv-export.js";
import { openFile } from "../../../host/node/files.js";
import { Drafts } from "../../../host/node/output.js";
import { wholeNumber } from "../options/numbers.js";
import { examples, print, warn } from "../terminal.js";

async function exportCard(path: string, flags: { out: string; capture?: number }): Promise<void> {
  const recording = cardRecording(new Card(openFile(path)), flags.capture);
  await Drafts.publish((drafts) => drafts.write(flags.out, signalCsv(recording)));
  warn(recording.warnings);
  print(`Wrote ${recording.frameCount} frames at ${recording.rateHz} Hz to ${flags.out}`);
}

export function addCommand(program: Command): void {
  program
    .command("export")
    .description("write a card's 250 Hz record, or one capture at 1 kHz, for other tools")
    .argument("<card>", "a card image")
    .addOption(
      new Option("--format <name>", "the file format").choices(["csv"]).makeOptionMandatory(),
    )
    .requiredOption("--out <path>", "the file to write")
    .option("--capture <n>", "a capture's number, from 1", wholeNumber(1))
    .addHelpText(
      "after",
      examples("holter export out/card.img --format csv --capture 1 --out capture.csv"),
    )
    .action(exportCard);
}
