import { extname } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { UsageError } from "../../../host/base/errors.js";
import { FoundLines } from "../../../host/desk/filters/found-lines.js";
import { filterRecording, type WindowFilter } from "../../../host/desk/filters/windows.js";
import type { OutputFormat } from "../../../host/formats/write.js";
import { openInput } from "../../player/input.js";
import type { OpenOptions } from "../../player/open-options.js";
import { addInputOptions } from "../options/input.js";
import { checkFileName, OUTPUT_FORMATS, writeFiles } from "../options/output.js";
import { withProgress } from "../progress.js";
import { examples, print, printJson, warn } from "../terminal.js";

const METHODS = ["spectral", "pulse-preserving", "notch"] as const;

interface FilterFlags extends OpenOptions {
  readonly out: string;
  readonly method: (typeof METHODS)[number];
  readonly format?: OutputFormat;
  readonly mains?: number;
  readonly json?: boolean;
}

const FORMAT_BY_EXTENSION: Record<string, OutputFormat> = {
  ".csv": "csv",
  ".txt": "csv",
  ".edf": "edf",
  ".ecg": "ishne",
  ".ishne": "ishne",
};
const COUNTS_PER_MV = 1000;
const DEFAULT_MAINS_HZ = 50;

async function filterOf(
  { method, mains = DEFAULT_MAINS_HZ }: FilterFlags,
  lines: FoundLines,
): Promise<WindowFilter> {
  if (method === "pulse-preserving")
    return (await import("../../../host/desk/filters/pulse-preserving.js")).preservePulses;
  if (method === "notch") {
    const { notch } = await import("../../../host/desk/filters/notch.js");
    return (samples, rateHz) => notch(samples, rateHz, mains);
  }
  const { removeLines } = await import("../../../host/desk/filters/spectral.js");
  return (samples, rateHz) => removeLines(samples, rateHz, lines.add);
}

async function filter(input: string, flags: FilterFlags): Promise<void> {
  const { out, method } = flags;
  checkFileName(out);
  if (flags.mains !== undefined && method !== "notch")
    throw new UsageError("--mains goes with --method notch; the other methods need no frequency");
  const { recordingFiles } = await import("../../../host/formats/write.js");
  const format = flags.format ?? FORMAT_BY_EXTENSION[extname(out).toLowerCase()] ?? "wfdb";
  const recording = await openInput(input, flags);
  const found = new FoundLines();
  const windowFilter = await filterOf(flags, found);
  const losses: string[] = [];
  const files = await withProgress("Filtering", async (update) => {
    const filtered = filterRecording(recording, windowFilter, (frames) =>
      update(frames / (recording.frameCount ?? Number.NaN)),
    );
    const drafts = await recordingFiles(
      filtered,
      { format, path: out },
      { countsPerMv: COUNTS_PER_MV },
      (loss) => losses.push(loss),
    );
    return writeFiles(drafts, [input, `${input}.hea`]);
  });

  const { leads, rateHz } = recording;
  const lines = found.list();
  const warnings = [...recording.warnings, ...losses];
  warn(warnings);
  if (flags.json) return printJson({ files, method, leads, rateHz, lines, warnings });
  for (const { hz, amplitudeMv } of lines) print(`Removed ${hz} Hz, up to ${amplitudeMv} mV`);
  if (method === "spectral" && lines.length === 0) print("Found no interference");
  print(`Wrote ${leads.join(", ")} at ${rateHz} Hz to ${files.join(", ")}`);
}

function frequency(text: string): number {
  if (Number(text) >= 10 && Number(text) <= 1000) return Number(text);
  throw new InvalidArgumentError("Expected a frequency from 10 to 1000 Hz.");
}

export function addCommand(program: Command): void {
  const command = program
    .command("filter")
    .description("remove interference from a recording, and write it at its own rate")
    .argument("<input>", "a recording or a scenario")
    .requiredOption("--out <path>", "the file to write; for wfdb, the record's name")
    .addOption(new Option("--method <name>", "the filter").choices(METHODS).default("spectral"))
    .addOption(
      new Option(
        "--format <name>",
        "the file format (default: by the extension, or else wfdb)",
      ).choices(OUTPUT_FORMATS),
    )
    .option("--mains <hz>", `the notch's frequency (default: ${DEFAULT_MAINS_HZ})`, frequency)
    .option("--json", "print what was removed and written as JSON")
    .addHelpText(
      "after",
      examples(
        "holter filter mitdb/100 --out clean/100",
        "holter filter ecg.edf --method pulse-preserving --out clean.csv",
      ),
    )
    .action(filter);
  addInputOptions(command);
}
