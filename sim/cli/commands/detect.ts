import type { Command } from "commander";
import { beatsCsv } from "../../../host/results/beats-csv.js";
import { type OpenOptions, openInput } from "../../node/input.js";
import { record } from "../../node/record.js";
import { addInputOptions } from "../options/input.js";
import { addRecorderOptions, type RecorderFlags, recordOptionsOf } from "../options/recorder.js";
import { examples, printPieces, warn } from "../terminal.js";

async function detect(input: string, flags: OpenOptions & RecorderFlags): Promise<void> {
  const recording = await openInput(input, flags);
  const { beats } = await record(recording, {
    ...recordOptionsOf(flags),
    fastPath: false,
    storeSamples: false,
  });
  warn(recording.warnings);
  await printPieces(beatsCsv(beats));
}

export function addCommand(program: Command): void {
  const command = program
    .command("detect")
    .description("find the beats with the 250 Hz path alone, and print beats.csv")
    .argument("<input>", "a recording or a scenario")
    .addHelpText("after", examples("holter detect mitdb/100 --leads MLII > beats.csv"))
    .action(detect);
  addInputOptions(command);
  addRecorderOptions(command);
}
