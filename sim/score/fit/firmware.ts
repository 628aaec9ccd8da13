// The real firmware, built so that its models show their features and take other weights.

import { MAX_WEIGHT, MODEL_UNIT, type Model } from "../../../assembly/contract/models.js";
import { EnvironmentError } from "../../../host/base/errors.js";
import { packagePath } from "../../../host/base/node/files.js";
import { clamp } from "../../../host/base/numbers.js";
import type { Recording } from "../../../host/base/recording.js";
import type { Card } from "../../../host/card/card.js";
import { secondsOf } from "../../../host/card/notes.js";
import { InProcessEngine } from "../../../host/recorder/engine/in-process.js";
import { blockTransport } from "../../../host/recorder/engine/transport.js";
import type { FirmwareInstance } from "../../../host/recorder/engine/v8.js";
import { VirtualFlash } from "../../frontend/flash.js";
import type { Stimulus } from "../../patient/stimulus.js";
import { type PlayOptions, play } from "../../player/play.js";
import { adcKernel } from "../../player/record.js";

export interface Observation {
  readonly seconds: number;
  /** In units of `MODEL_UNIT`. */
  readonly features: readonly number[];
}

export interface Trial {
  readonly firmware: WebAssembly.Module;
  readonly model: Model;
  /** In place of those that were built in. */
  readonly weights: Int16Array;
}

export async function buildForFitting(): Promise<WebAssembly.Module> {
  const { default: asc } = await import("assemblyscript/asc");
  let binary = new Uint8Array();
  const { error, stderr } = await asc.main(["--baseDir", packagePath("."), "--use", "FITTING=1"], {
    writeFile(name, contents) {
      if (name.endsWith(".wasm")) binary = Uint8Array.from(contents as Uint8Array);
    },
  });
  if (error) throw new EnvironmentError(`the firmware does not build: ${stderr.toString()}`);
  return new WebAssembly.Module(binary);
}

/** Records, by default on the 250 Hz path alone, and keeps each set of features that was weighed. */
export async function observe(
  recording: Recording<Stimulus>,
  { firmware, model, weights }: Trial,
  options: Omit<PlayOptions, "kernel"> = { fastPath: false, storeSamples: false },
): Promise<{ card: Card; observations: Observation[] }> {
  const observations: Observation[] = [];
  const watch = (
    which: Model,
    period: number,
    featuresAt: number,
    weightsAt: number,
    count: number,
  ): void => {
    if (which !== model) return;
    const { buffer } = calls.memory;
    new Int16Array(buffer, weightsAt, weights.length).set(weights);
    const features = new Int32Array(buffer, featuresAt, count);
    observations.push({
      seconds: secondsOf(period),
      features: Array.from(features, (value) => value / MODEL_UNIT),
    });
  };
  const { exports } = new WebAssembly.Instance(firmware, { linear: { observe: watch } });
  const calls = exports as unknown as FirmwareInstance;
  const flash = new VirtualFlash();
  const engine = new InProcessEngine(calls, blockTransport(calls, calls.memory.buffer));
  await play(recording, engine, flash, { ...options, kernel: adcKernel() });
  return { card: flash.read(recording.name), observations };
}

export function integerWeights(logOdds: Float64Array): Int16Array {
  return Int16Array.from(logOdds, (nats) =>
    clamp(Math.round(nats * MODEL_UNIT), -MAX_WEIGHT, MAX_WEIGHT),
  );
}

/** `names` is the enumeration of the model's features. A network has several `units` of them. */
export function weightsSource(
  names: Record<number, string>,
  weights: Int16Array,
  units = 0,
): string {
  const count = units > 0 ? (weights.length - 1) / units : weights.length;
  const nameOf = (at: number): string => {
    if (units === 0) return names[at];
    return at < units * count ? `${Math.floor(at / count)}: ${names[at % count]}` : "Bias";
  };
  const lines = Array.from(weights, (weight, at) => `  ${weight}, // ${nameOf(at)}\n`);
  return `export const WEIGHTS = memory.data<i16>([\n${lines.join("")}]);\n`;
}
