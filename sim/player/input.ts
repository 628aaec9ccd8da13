// Opens a command's INPUT: a recording on disk, or a scenario for the virtual patient.

import { diskStore } from "../../host/base/node/files.js";
import type { Recording } from "../../host/base/recording.js";
import { openRecording } from "../../host/formats/open.js";
import { isMovesense } from "../../host/formats/recognise.js";
import { builtInScenario } from "../patient/built-in.js";
import type { Scenario } from "../patient/scenario.js";
import type { Stimulus } from "../patient/stimulus.js";
import type { OpenOptions } from "./open-options.js";

const OPENING_BYTES = 256;

/** No recording but Movesense's begins with a brace, in UTF-8 or, between its zeros, in UTF-16. */
function isScenarioFile(path: string): boolean {
  const source = diskStore.open(path);
  if (!source || isMovesense(source)) return false;
  const opening = source.read(0, OPENING_BYTES);
  const text = String.fromCharCode(...opening.filter((byte) => byte > 0 && byte < 128));
  const isSignalFile = /\.dat$/i.test(path);
  return /\.json$/i.test(path) || (!isSignalFile && /^\s*\{\s*["}]/.test(text));
}

/** The scenario that `input` names, if it names one. A file wins over a built-in name. */
export async function findScenario(input: string): Promise<Scenario | undefined> {
  if (isScenarioFile(input)) return (await import("./scenarios.js")).readScenario(input);
  const scenario = builtInScenario(input);
  return scenario && !diskStore.open(input) && !diskStore.open(`${input}.hea`)
    ? scenario
    : undefined;
}

export async function openInput(
  input: string,
  options: OpenOptions = {},
): Promise<Recording<Stimulus>> {
  const scenario = await findScenario(input);
  if (!scenario && !options.overlay) return openRecording(input, diskStore, options);
  // The patient is loaded only now, so that a plain recording does not wait for it.
  const { openOverlay, openScenario } = await import("./scenarios.js");
  return scenario
    ? openScenario(input, scenario, options)
    : openOverlay({ record: input }, options);
}
