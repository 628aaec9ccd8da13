// Opens a scenario in Node.js, with the recordings that it names.

import { dirname, isAbsolute, join } from "node:path";
import { MAX_LEADS } from "../../assembly/contract/signal.js";
import { InputError, UsageError } from "../../host/base/errors.js";
import { diskStore, openFile } from "../../host/base/node/files.js";
import { readText } from "../../host/base/text.js";
import { readLabels, stemOf } from "../../host/formats/labels/records.js";
import { openRecording } from "../../host/formats/open.js";
import { LEAD_NAMES, type LeadName } from "../patient/dipole.js";
import { materialsOf } from "../patient/materials.js";
import { type Overlay, overlayPulses, pacedBeatSeconds } from "../patient/overlay.js";
import { parseScenario } from "../patient/parse.js";
import { DEFAULT_LEADS, type Patient, virtualPatient } from "../patient/patient.js";
import type { Scenario } from "../patient/scenario.js";
import type { OpenOptions } from "./open-options.js";

const MAX_BYTES = 4 << 20;

export function readScenario(path: string): Scenario {
  return parseScenario(path, readText(openFile(path), MAX_BYTES));
}

/** A scenario's paths start at its own folder or, failing that, at `HOLTER_DATA`. */
function locate(file: string, path: string): string {
  if (isAbsolute(path)) return path;
  const folders = [dirname(file), process.env.HOLTER_DATA ?? ""].filter(Boolean);
  const found = folders
    .map((folder) => join(folder, path))
    .find((place) => diskStore.open(place) ?? diskStore.open(`${place}.hea`));
  if (found) return found;
  throw new InputError(file, `there is no recording "${path}" beside it or under HOLTER_DATA`);
}

/** Numbers count among the scenario's own leads; a name may be any of the twelve. */
function leadsOf(file: string, scenario: Scenario, wanted?: readonly string[]): LeadName[] {
  const own = scenario.leads ?? DEFAULT_LEADS;
  if (!wanted) return [...own];
  if (wanted.length > MAX_LEADS) throw new UsageError(`--leads takes at most ${MAX_LEADS} leads`);
  return wanted.map((lead) => {
    const name = /^\d+$/.test(lead)
      ? own[Number(lead) - 1]
      : LEAD_NAMES.find((known) => known.toLowerCase() === lead.toLowerCase());
    if (name) return name;
    const others = `it has ${own.join(", ")}, and can give any of ${LEAD_NAMES.join(", ")}`;
    throw new InputError(file, `there is no lead "${lead}"; ${others}`);
  });
}

export async function openOverlay(
  { record, pulse, aheadMs }: NonNullable<Scenario["overlay"]>,
  options: OpenOptions,
): Promise<Overlay> {
  const recording = await openRecording(record, diskStore, options);
  const labels = readLabels(stemOf(record), "atr", recording.frameRateHz);
  const beatSeconds = pacedBeatSeconds(labels);
  if (beatSeconds.length === 0)
    throw new InputError(record, "its labels have no paced beat (/ or f) to lay a pulse over");
  return overlayPulses(recording, beatSeconds, pulse, { aheadMs, seed: options.seed });
}

export async function openScenario(
  file: string,
  scenario: Scenario,
  options: OpenOptions,
): Promise<Patient | Overlay> {
  const { overlay } = scenario;
  if (overlay) return openOverlay({ ...overlay, record: locate(file, overlay.record) }, options);
  if (options.overlay) throw new UsageError("--overlay is for a real recording, not a scenario");
  const materials = await materialsOf(file, scenario, (path, leads) =>
    openRecording(locate(file, path), diskStore, { leads }),
  );
  const leads = leadsOf(file, scenario, options.leads);
  return virtualPatient({ ...scenario, leads }, { ...materials, name: file, seed: options.seed });
}
