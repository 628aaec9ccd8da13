// The thread in which `desk.ts` has a card analysed.

import { parentPort, workerData } from "node:worker_threads";
import { openFile } from "../../../base/node/files.js";
import { Card } from "../../../card/card.js";
import type { Pulse } from "../../../card/pulses.js";
import { type AnalysisOptions, analyse } from "../../analysis/analyse.js";
import { findingsOf } from "../data/findings.js";
import type { Findings } from "../data/protocol.js";

export interface DeskJob {
  readonly path: string;
  readonly options: AnalysisOptions;
}

/** The pulses come first, in batches; the findings end the job. */
export type DeskMessage = { readonly pulses: readonly Pulse[] } | { readonly findings: Findings };

/** A week's million pulses in one message would halt the server while it unpacked them. */
const BATCH_PULSES = 5000;

const send = (message: DeskMessage): void => parentPort?.postMessage(message);

const { path, options }: DeskJob = workerData;
const analysis = analyse(new Card(openFile(path)), options);
for (let at = 0; at < analysis.pulses.length; at += BATCH_PULSES)
  send({ pulses: analysis.pulses.slice(at, at + BATCH_PULSES) });
send({ findings: findingsOf(analysis) });
