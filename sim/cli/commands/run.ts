import { join } from "node:path";
import type { Command } from "commander";
import { Card } from "../../../host/card/card.js";
import { openFile } from "../../../host/node/files.js";
import { Drafts } from "../../../host/node/output.js";
import { type OpenOptions, openInput } from "../../node/input.js";
import { recordTo } from "../../node/record.js";
import { addDeskOptions, analysisOptionsOf, type DeskFlags } from "../options/desk.js";
import { addInputOptions } from "../options/input.js";
import { addRecorderOptions, type RecorderFlags, recordOptionsOf } from "../options/recorder.js";
import { withProgress } from "../progress.js";
import { printReading, writeReading } from "../reading.js";
import { examples } from "../terminal.js";

async function run(input: string, flags: OpenOptions & RecorderFlags & DeskFlags): Promise<void> {
  const recordOptions = recordOptionsOf(flags);
  const analysisOptions = analysisOptionsOf(flags);
  const recording = await openInput(input, flags);
  const summary = await Drafts.publish(async (drafts) => {
    const image = drafts.create(join(flags.out, "card.img"));
    const flash = { write: (blocks: Uint8Array) => image.append(blocks) };
    await withProgress("Recording", (update) =>
      recordTo(flash, recording, {
        ...recordOptions,
        onProgress: (seconds) =>
          update((seconds * recording.rateHz) / (recording.frameCount ?? Number.NaN)),
      }),
    );
    const card = new Card({ ...openFile(image.draftPath), name: image.path });
    return writeReading(card, flags.out, drafts, {
      ...analysisOptions,
      warnings: recording.warnings,
    });
  });
  printReading(summary, flags);
}

export function addCommand(program: Command): void {
  const command = program
    .command("run")
    .description("play a recording through the converters and the firmware, then read the card")
    .argument("<input>", "a recording or a scenario")
    .addHelpText("after", examples("holter run paced --out out", "holter run mitdb/100 --out out"))
    .action(run);
  addDeskOptions(command);
  addInputOptions(command);
  addRecorderOptions(command);
}
