// Opens a command's INPUT: a recording on disk, or a scenario for the virtual patient.

import { type InputOptions, openRecording } from "../../host/formats/open.js";
import { diskStore } from "../../host/node/files.js";
import type { Recording } from "../../host/recording.js";
import type { Stimulus } from "../frontend/transient.js";
import { builtInScenario } from "../patient/built-in.js";

export interface OpenOptions extends InputOptions {
  readonly seed?: number;
}

export async function openInput(
  input: string,
  options: OpenOptions = {},
): Promise<Recording<Stimulus>> {
  const scenario = builtInScenario(input);
  if (!scenario) return openRecording(input, diskStore, options);
  const { virtualPatient } = await import("../patient/patient.js");
  return virtualPatient(scenario, { name: input, seed: options.seed });
}
