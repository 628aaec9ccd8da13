// One input of `holter run`, from the recording to the files of its reading.

import { join } from "node:path";
import { InputError } from "../../host/base/errors.js";
import { diskStore, openFile } from "../../host/base/node/files.js";
import type { Work } from "../../host/base/node/job.js";
import { Drafts } from "../../host/base/node/output.js";
import { Card } from "../../host/card/card.js";
import type { AnalysisOptions } from "../../host/desk/analysis/analyse.js";
import { analysisOf } from "../../host/desk/analysis/analyse.js";
import { findPulseWaves, type PulseWaves } from "../../host/desk/analysis/pulse-wave.js";
import { surveyOf } from "../../host/desk/analysis/survey.js";
import { withHelper } from "../../host/desk/helper.js";
import { draftResults } from "../../host/desk/results/drafts.js";
import type { Summary } from "../../host/desk/results/summary.js";
import { openPpg } from "../../host/formats/ppg.js";
import { shareOf } from "../player/detect.js";
import { findScenario, openInput } from "../player/input.js";
import { leadAdvice } from "../player/lead-advice.js";
import type { OpenOptions } from "../player/open-options.js";
import { type RecordOptions, recordTo } from "../player/record.js";

export interface RunJob {
  readonly input: string;
  readonly folder: string;
  readonly open: OpenOptions;
  readonly record: RecordOptions;
  readonly analysis: AnalysisOptions;
}

/** The share of the time that recording takes; the reading takes the rest. */
const RECORDING_SHARE = 0.4;

/** The card holds no PPG, so it is read from the input. A broken one does not spoil the reading. */
async function pulseWavesBeside(
  job: RunJob,
  card: Card,
  warnings: string[],
): Promise<PulseWaves | undefined> {
  if (await findScenario(job.input)) return undefined;
  try {
    const ppg = await openPpg(job.input, diskStore, job.open);
    const beatSeconds = card.beats.map((beat) => beat.seconds);
    return ppg && (await findPulseWaves(ppg, beatSeconds));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warnings.push(`the pulse wave was left out: ${error.message}`);
    return undefined;
  }
}

export const work: Work<RunJob, Summary> = async (job, { progress, signal, hasSpareCore }) => {
  const recording = await openInput(job.input, job.open);
  return Drafts.publish(async (drafts) => {
    const image = drafts.create(join(job.folder, "card.img"));
    await recordTo({ write: (blocks) => image.append(blocks) }, recording, {
      ...job.record,
      signal,
      hasSpareCore,
      onProgress: (seconds) => progress(RECORDING_SHARE * shareOf(recording, seconds)),
    });
    const warnings = [...recording.warnings];
    if (signal.aborted) {
      warnings.push("the run was interrupted; the card holds the recording up to that moment");
      // A second Ctrl-C may cut the reading short, and the card must outlive it.
      image.publish();
    }
    const survey = await withHelper(image.presentPath, hasSpareCore, (share) => {
      const card = new Card({ ...openFile(image.presentPath), name: image.path });
      return surveyOf(card, { ...job.analysis, share });
    });
    const pulseWaves = await pulseWavesBeside(job, survey.card, warnings);
    if (!signal.aborted && !(await findScenario(job.input)))
      warnings.push(...(await leadAdvice(job.input, job.open, recording.leads, survey.beats)));
    const analysis = analysisOf(survey, { ...job.analysis, warnings });
    return draftResults(analysis, job.folder, drafts, pulseWaves);
  });
};
