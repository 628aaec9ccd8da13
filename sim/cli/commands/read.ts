import type { Command } from "commander";
import { openFile } from "../../../host/base/node/files.js";
import { Drafts } from "../../../host/base/node/output.js";
import { Card } from "../../../host/card/card.js";
import { imagePathOf } from "../../../host/card/file.js";
import { analysisOptionsOf } from "../../../host/desk/options.js";
import { addDeskOptions, type DeskFlags } from "../options/desk.js";
import { addJobsOption, hasSpareCore, type JobsFlags } from "../options/jobs.js";
import { addReviewOption, type ReviewFlags, reviewOf } from "../options/review.js";
import { printReading } from "../reading.js";
import { examples } from "../terminal.js";

async function read(path: string, flags: DeskFlags & ReviewFlags & JobsFlags): Promise<void> {
  const options = analysisOptionsOf(flags);
  // The desk is loaded only now, so that the help does not wait for it.
  const { withHelper } = await import("../../../host/desk/helper.js");
  const { survey, review } = await withHelper(path, hasSpareCore(flags), async (share) => {
    const card = new Card(openFile(path));
    const review = await reviewOf(flags, card);
    const { surveyOf } = await import("../../../host/desk/analysis/survey.js");
    return { survey: surveyOf(card, { ...options, share }), review };
  });
  const { analysisOf } = await import("../../../host/desk/analysis/analyse.js");
  const { draftResults } = await import("../../../host/desk/results/drafts.js");
  const analysis = analysisOf(survey, { ...options, review });
  printReading(await Drafts.publish((drafts) => draftResults(analysis, flags.out, drafts)), flags);
}

export function addCommand(program: Command): void {
  const command = program
    .command("read")
    .description("read and analyse a card")
    .argument("<card>", "a card image, or the folder of a mounted card", imagePathOf)
    .addHelpText(
      "after",
      examples(
        "holter read out/card.img --out reading",
        "holter read out/card.img --review out/card.review.json --out reviewed",
      ),
    )
    .action(read);
  addDeskOptions(command);
  addReviewOption(command);
  addJobsOption(command);
}
