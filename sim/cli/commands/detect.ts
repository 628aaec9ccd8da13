import type { Command } from "commander";
import { doubtsAbout } from "../../../host/desk/analysis/doubts.js";
import { beatsCsv } from "../../../host/desk/results/beats-csv.js";
import { shapeText } from "../../../host/program/shape-code.js";
import { detectBeats, shareOf } from "../../player/detect.js";
import { openInput } from "../../player/input.js";
import type { OpenOptions } from "../../player/open-options.js";
import { addInputOptions } from "../options/input.js";
import { addJobsOption, hasSpareCore, type JobsFlags } from "../options/jobs.js";
import { addDetectorOptions, type DetectorFlags } from "../options/recorder.js";
import { withProgress } from "../progress.js";
import { examples, inform, printJson, printPieces, warn } from "../terminal.js";

interface DetectFlags extends OpenOptions, DetectorFlags, JobsFlags {
  readonly json?: boolean;
}

async function detect(input: string, flags: DetectFlags): Promise<void> {
  const { detector = "default", engine, converters, seed } = flags;
  const recording = await openInput(input, flags);
  const detection = await withProgress("Detecting", (update) =>
    detectBeats(recording, {
      detector,
      engine,
      converters,
      seed,
      hasSpareCore: hasSpareCore(flags),
      onProgress: (seconds) => update(shareOf(recording, seconds)),
    }),
  );
  const { leads, durationSeconds, beats } = detection;
  const warnings = [...recording.warnings, ...doubtsAbout(detection)];
  inform(`${beats.length} beats in lead${leads.length > 1 ? "s" : ""} ${leads.join(", ")}`);
  warn(warnings);
  if (!flags.json) return printPieces(beatsCsv(beats));
  const rows = beats.map(({ seconds, label, shape }) => ({
    time_s: seconds,
    label,
    shape: shapeText(shape),
  }));
  printJson({ detector, leads, durationSeconds, beatCount: beats.length, warnings, beats: rows });
}

export function addCommand(program: Command): void {
  const command = program
    .command("detect")
    .description("find the beats with the 250 Hz path alone, and print beats.csv")
    .argument("<input>", "a recording or a scenario")
    .option("--json", "print the beats as JSON")
    .addHelpText(
      "after",
      examples(
        "holter detect mitdb/100 > beats.csv",
        "holter detect mitdb/100 --leads V5 --detector pan-tompkins --json",
      ),
    )
    .action(detect);
  addInputOptions(command);
  addDetectorOptions(command);
  addJobsOption(command);
}
