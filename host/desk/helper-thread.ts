// The entry of the thread that `helper.ts` starts.

import { type MessagePort, workerData } from "node:worker_threads";
import { openFile } from "../base/node/files.js";
import { CardSamples } from "../card/samples.js";
import { Scan } from "../card/scan.js";
import { readPart } from "./analysis/families/part.js";
import { perceivePiece } from "./analysis/network/pass.js";
import { readPacePiece } from "./analysis/pacing/pulses/pace-channel.js";
import type { Task } from "./analysis/sharing.js";
import { delineatePiece } from "./analysis/waves/piece.js";
import { type Answer, Fate, type Offer, take } from "./helper.js";

const TASKS: readonly Task<CardSamples, never, unknown>[] = [
  perceivePiece,
  readPacePiece,
  readPart,
  delineatePiece,
];

const { path, port }: { path: string; port: MessagePort } = workerData;
const source = openFile(path);
const scan = new Scan(source, { skipsNotes: true });
const samples = new CardSamples(source, scan, scan.model?.leads ?? 0);

port.on("message", ({ id, task, piece, fate }: Offer) => {
  if (!take(fate)) return;
  try {
    const result = TASKS.find(({ name }) => name === task)?.(samples, piece as never);
    port.postMessage({ id, result } satisfies Answer);
  } catch {
    port.postMessage({ id } satisfies Answer);
  }
  Atomics.store(fate, 0, Fate.Answered);
  Atomics.notify(fate, 0);
});
