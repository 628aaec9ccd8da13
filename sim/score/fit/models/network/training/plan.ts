// What `train.py` is told, and how it is started.

import { spawn, spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { MAX_LEADS } from "../../../../../../assembly/contract/signal.js";
import { EnvironmentError } from "../../../../../../host/base/errors.js";
import { packagePath } from "../../../../../../host/base/node/files.js";
import { LEAD_CHANNELS } from "../../../../../../host/desk/analysis/network/input.js";
import {
  CHANNEL_GROUP,
  FRACTION_BITS,
  FRAME_PERIODS,
  INPUT_CHANNELS,
  LAYERS,
  RHYTHMS,
  WAVES,
} from "../../../../../../host/desk/analysis/network/layers.js";
import { EXAMPLE_BYTES } from "../examples/example.js";
import type { Output } from "../labels.js";
import { WINDOW_PERIODS } from "../window.js";

export const TRAINING_FOLDER = "sim/score/fit/models/network/training";

/** A class is known only at the beats, so it needs more weight to count as much. */
const LOSS_WEIGHTS: Readonly<Record<Output, number>> = {
  beat: 4,
  ventricular: 12,
  supraventricular: 10,
  paced: 4,
  p: 2.5,
  qrs: 1,
  t: 1.5,
  spike: 5,
  atrial: 1.2,
  flutter: 1.2,
  tachycardia: 1.5,
  fibrillation: 1.5,
  unreadable: 0.7,
};
/** glibc would otherwise give each large tensor back to the system, which triples the time. */
const KEEP_MEMORY = { MALLOC_MMAP_THRESHOLD_: "2000000000", MALLOC_TRIM_THRESHOLD_: "4000000000" };
/** The training has its own threads. The libraries' would spin beside them, which triples it again. */
const NO_THREADS = { OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };

export interface Training {
  readonly examples: readonly string[];
  readonly steps: number;
  readonly seed: number;
}

/** Debian's PyTorch belongs to the system's Python, which may not be the first on the path. */
export function pythonWithTorch(): string {
  const found = [process.env.PYTHON, "python3", "/usr/bin/python3"].find(
    (python) => python && spawnSync(python, ["-c", "import torch"]).status === 0,
  );
  if (found) return found;
  throw new EnvironmentError(
    "training needs Python with PyTorch: install python3-torch, or set PYTHON",
  );
}

export function planOf(training: Training, out: string): object {
  const range = (length: number): number[] => Array.from({ length }, (_, at) => at);
  return {
    ...training,
    out,
    layers: LAYERS.map(({ from, plus = null, isOutput = false, ...layer }) => ({
      ...layer,
      source: from,
      plus,
      isOutput,
    })),
    inputChannels: INPUT_CHANNELS,
    leadChannels: range(MAX_LEADS).map((lead) =>
      range(FRAME_PERIODS).map((at) => lead * LEAD_CHANNELS + at),
    ),
    inputUnit: 1 << FRACTION_BITS.signal,
    frames: WINDOW_PERIODS / FRAME_PERIODS,
    lossWeights: [WAVES, RHYTHMS].map((outputs) =>
      range(CHANNEL_GROUP).map((at) => LOSS_WEIGHTS[outputs[at]] ?? 0),
    ),
    exampleBytes: EXAMPLE_BYTES,
  };
}

/** Each layer's weights and biases, in floating point. `folder` is for its files. */
export async function train(
  python: string,
  training: Training,
  folder: string,
  onProgress: (share: number) => void,
): Promise<Float32Array> {
  const [plan, out] = ["plan.json", "weights.f32"].map((name) => join(folder, name));
  writeFileSync(plan, JSON.stringify(planOf(training, out)));
  const child = spawn(python, ["-B", packagePath(`${TRAINING_FOLDER}/train.py`), plan], {
    env: { ...process.env, ...KEEP_MEMORY, ...NO_THREADS },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const ended = new Promise((resolve) => child.on("close", resolve));
  for await (const line of createInterface(child.stdout)) onProgress(Number.parseFloat(line));
  const status = await ended;
  if (status !== 0) throw new EnvironmentError(`training ended with status ${status}`);
  return new Float32Array(new Uint8Array(readFileSync(out)).buffer);
}
