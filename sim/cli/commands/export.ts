import { type Command, Option } from "commander";
import { SLOW_COUNTS_PER_MV } from "../../../assembly/contract/signal.js";
import { InputError } from "../../../host/base/errors.js";
import { openFile } from "../../../host/base/node/files.js";
import { cardRecording } from "../../../host/card/as-recording.js";
import { Card } from "../../../host/card/card.js";
import { imagePathOf } from "../../../host/card/file.js";
import { shiftStartTime } from "../../../host/formats/start-time.js";
import type { OutputFormat } from "../../../host/formats/write.js";
import { wholeNumber } from "../options/numbers.js";
import { checkFileName, OUTPUT_FORMATS, writeFiles } from "../options/output.js";
import { addReviewOption, type ReviewFlags, reviewOf } from "../options/review.js";
import { examples, print, printJson, warn } from "../terminal.js";

interface ExportFlags extends ReviewFlags {
  readonly format: OutputFormat;
  readonly out: string;
  readonly capture?: number;
  readonly json?: boolean;
}

async function exportCard(path: string, flags: ExportFlags): Promise<void> {
  const { format, out } = flags;
  checkFileName(out);
  const { analyse } = await import("../../../host/desk/analysis/analyse.js");
  const { findingsWithin } = await import("../../../host/formats/findings.js");
  const { recordingFiles } = await import("../../../host/formats/write.js");
  const card = new Card(openFile(path));
  const part = cardRecording(card, flags.capture);
  const { offsetSeconds, frameCount, rateHz, leads } = part;
  if (frameCount === 0) throw new InputError(path, "the card holds no samples");
  const span = { startSeconds: offsetSeconds, endSeconds: offsetSeconds + frameCount / rateHz };
  const review = await reviewOf(flags, card);
  const analysis = format === "csv" ? undefined : analyse(card, { review });
  const findings = analysis && findingsWithin(analysis, span, rateHz);
  const startTime = shiftStartTime(part.startTime, offsetSeconds);
  const warnings = [...part.warnings, ...(analysis?.review?.warnings ?? [])];
  if (review && (format === "csv" || format === "ishne"))
    warnings.push(`${format} holds no labels, so --review changes nothing`);
  const files = await recordingFiles(
    { ...part, startTime },
    { format, path: out },
    { countsPerMv: SLOW_COUNTS_PER_MV, offsetSeconds, findings },
    (warning) => warnings.push(warning),
  );
  const paths = await writeFiles(files, [path, flags.review ?? path]);
  warn(warnings);
  if (flags.json) printJson({ files: paths, leads, rateHz, frameCount, startTime, warnings });
  else
    print(
      `Wrote ${frameCount} frames of ${leads.join(", ")} at ${rateHz} Hz to ${paths.join(", ")}`,
    );
}

export function addCommand(program: Command): void {
  const command = program
    .command("export")
    .description("write a card's 250 Hz record, or one capture at 1 kHz, for other tools")
    .argument("<card>", "a card image, or the folder of a mounted card", imagePathOf)
    .addOption(
      new Option("--format <name>", "the file format")
        .choices(OUTPUT_FORMATS)
        .makeOptionMandatory(),
    )
    .requiredOption("--out <path>", "the file to write; for wfdb, the record's name")
    .option("--capture <n>", "a capture's number, from 1", wholeNumber(1))
    .option("--json", "print what was written as JSON")
    .addHelpText(
      "after",
      examples(
        "holter export out/card.img --format wfdb --out exported/day",
        "holter export out/card.img --format edf --capture 1 --out capture.edf",
      ),
    )
    .action(exportCard);
  addReviewOption(command);
}
