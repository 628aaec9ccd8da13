import type { Command } from "commander";
import { InputError } from "../../../host/base/errors.js";
import { openFile } from "../../../host/base/node/files.js";
import { Card } from "../../../host/card/card.js";
import { imagePathOf } from "../../../host/card/file.js";
import { DEFAULT_PROGRAM_FILE, programText } from "../../../host/program/files.js";
import { examples, print, warn } from "../terminal.js";

async function textOnCard(path: string): Promise<string> {
  const { describeProgram } = await import("../../../host/program/decompile.js");
  const card = new Card(openFile(imagePathOf(path)));
  warn(card.warnings);
  if (!card.program) throw new InputError(path, "the card's trigger program is lost");
  const text = describeProgram(card.program);
  if (text === undefined)
    throw new InputError(path, "its trigger table is not one that this version compiles");
  return text;
}

export function addCommand(program: Command): void {
  program
    .command("program")
    .description("print the default trigger program, or the one that a card was recorded with")
    .argument("[card]", "a card image")
    .addHelpText("after", examples("holter program > mine.triggers", "holter program out/card.img"))
    .action(async (card?: string) => {
      print((card ? await textOnCard(card) : programText(DEFAULT_PROGRAM_FILE)).trimEnd());
    });
}
