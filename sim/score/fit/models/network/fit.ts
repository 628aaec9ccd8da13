// Trains the desk's network on the patients that are not held out.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Work } from "../../../../../host/base/node/job.js";
import { runAll } from "../../../../../host/base/node/workers.js";
import { Random } from "../../../../../host/base/random.js";
import { integerWeights } from "../../../../../host/desk/analysis/network/network.js";
import type { Fit } from "../../model.js";
import { writeExamples } from "./examples/draw.js";
import { readNoiseRecords } from "./examples/noise.js";
import type { Source } from "./source.js";
import { DATABASES, type Played, play, sourceOf, trainingRecords } from "./sources/records.js";
import { realHearts, virtualSource } from "./sources/virtual.js";
import { pythonWithTorch, train } from "./training/plan.js";

/** The records are dealt into parts, each with its own thread and its own file of examples. */
const PARTS = 2;
/** For each part. An example takes 26 kB. */
const EXAMPLES = 200_000;
const VIRTUAL_PATIENTS = 2500;
const STEPS = 36_000;
/** Making the examples takes about this share of the time. */
const EXAMPLES_SHARE = 0.2;
const LINE_LENGTH = 4096;

interface Part {
  readonly data: string;
  readonly seed: number;
  readonly part: number;
  readonly path: string;
}

export const work: Work<Part, void> = async ({ data, seed, part, path }, { progress }) => {
  const noises = await readNoiseRecords(data);
  const records = trainingRecords(data).filter((_, at) => at % PARTS === part);
  const played: Played[] = [];
  for (const [at, record] of records.entries()) {
    played.push(...(await play(record)));
    await progress(at / records.length / 2);
  }
  const random = new Random(seed, part);
  const sources: Source[] = [];
  const hearts = await realHearts(data, random);
  for (let made = 0; made < VIRTUAL_PATIENTS; made++)
    sources.push(await virtualSource(hearts, random));
  writeExamples(path, EXAMPLES, [...sources, ...played.map(sourceOf)], noises, random);
};

export function weightsSource(weights: Float32Array): string {
  const text = Buffer.from(integerWeights(weights).buffer).toString("base64");
  const lines = text.match(new RegExp(`.{1,${LINE_LENGTH}}`, "g")) ?? [];
  return `export const WEIGHTS: string = \`\n${lines.join("\n")}\n\`;\n`;
}

export const fit: Fit = async ({ data, seed, onProgress }) => {
  const python = pythonWithTorch();
  const folder = mkdtempSync(join(tmpdir(), "holter-network-"));
  try {
    const examples = Array.from({ length: PARTS }, (_, part) => join(folder, `${part}.examples`));
    await runAll<Part, void>(
      new URL(import.meta.url),
      examples.map((path, part) => ({ data, seed, part, path })),
      { onProgress: (share) => onProgress?.(EXAMPLES_SHARE * share) },
    );
    const weights = await train(python, { examples, steps: STEPS, seed }, folder, (share) =>
      onProgress?.(EXAMPLES_SHARE + (1 - EXAMPLES_SHARE) * share),
    );
    const path = "host/desk/analysis/network/network.weights.ts";
    const databases = [...DATABASES, "nstdb's noise"];
    return { tables: [], files: [{ path, databases, source: weightsSource(weights) }] };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
};
