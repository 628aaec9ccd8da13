// The thread in which `desk.ts` has a card surveyed once, and accounted for after each edit.

import { availableParallelism } from "node:os";
import { parentPort, workerData } from "node:worker_threads";
import { openFile } from "../../../base/node/files.js";
import { Card } from "../../../card/card.js";
import type { Pulse } from "../../../card/pulses.js";
import { type AnalysisOptions, analysisOf } from "../../analysis/analyse.js";
import type { Review } from "../../analysis/review/format.js";
import { surveyOf } from "../../analysis/survey.js";
import { withHelper } from "../../helper.js";
import { reportHtml } from "../../report/report.js";
import { deskFindingsOf } from "../data/desk-findings.js";
import type { Findings } from "../data/protocol.js";

export interface DeskJob {
  readonly path: string;
  readonly options: AnalysisOptions;
}

export interface DeskAnswers {
  findings: Findings;
  report: string;
}

export interface DeskQuestion {
  readonly wanted: keyof DeskAnswers;
  readonly review?: Review;
}

/** The pulses come first, in batches. Then each question is answered in its turn. */
export type DeskMessage =
  { readonly pulses: readonly Pulse[] } | { readonly answer: DeskAnswers[keyof DeskAnswers] };

/** A week's million pulses in one message would halt the server while it unpacked them. */
const BATCH_PULSES = 5000;

const send = (message: DeskMessage): void => parentPort?.postMessage(message);

const { path, options }: DeskJob = workerData;
const survey = await withHelper(path, availableParallelism() > 1, (share) =>
  surveyOf(new Card(openFile(path)), { ...options, share }),
);
const { pulses } = survey.pacemaker;
for (let at = 0; at < pulses.length; at += BATCH_PULSES)
  send({ pulses: pulses.slice(at, at + BATCH_PULSES) });

parentPort?.on("message", ({ wanted, review }: DeskQuestion) => {
  const analysis = analysisOf(survey, { ...options, review });
  send({ answer: wanted === "report" ? reportHtml(analysis) : deskFindingsOf(analysis) });
});
