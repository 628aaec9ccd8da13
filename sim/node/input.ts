// Opens a command's INPUT: a recording on disk, or a scenario for the virtual patient.

import { type InputOptions, openRecording } from "../../host/formats/open.js";
import { diskStore } from "../../host/node/files.js";
import type { Recording } from "../../host/recording.js";
import type { Stimulus } from "../frontend/transient.js";
import { virtualPatient } from "../patient/patient.js";
import { SCENARIOS } from "../patient/scenario.js";

export interface OpenOptions extends InputOptions {
  readonly seed?: number;
}

export async function openInput(
  input: string,
  options: OpenOptions = {},
): Promise<Recording<Stimulus>> {
  const scenario = SCENARIOS.get(input);
  return scenario
    ? virtualPatient(scenario, options.seed)
    : openRecording(input, diskStore, options);
}
