// The library's way from a file, a scenario or the caller's own samples to a card.

import { MAX_LEADS } from "../../assembly/contract/signal.js";
import { InputError, UsageError } from "../../host/base/errors.js";
import type { Recording as OwnRecording, StreamOptions } from "../../host/base/recording.js";
import { MAX_RATE_HZ, MIN_ECG_RATE_HZ } from "../../host/formats/limits.js";
import { loadProgram } from "../../host/program/files.js";
import { FIRMWARE_DETECTORS } from "../../host/recorder/recorder.js";
import { VirtualFlash } from "../frontend/flash.js";
import { SCENARIOS } from "../patient/built-in.js";
import { ENGINE_NAMES } from "../player/engines.js";
import { findScenario, openInput } from "../player/input.js";
import type { OpenOptions as OwnOpenOptions } from "../player/open-options.js";
import { recordTo } from "../player/record.js";
import type { OpenOptions, Patient, Recording, RecordOptions } from "./types.js";

function checkChoice(option: string, value: string | undefined, choices: readonly string[]): void {
  if (value !== undefined && !choices.includes(value)) {
    throw new UsageError(`${option} is "${value}", and must be one of ${choices.join(", ")}`);
  }
}

function ownOptions({ leads, rate, unit, seed }: OpenOptions): OwnOpenOptions {
  checkChoice("unit", unit, ["uV", "mV", "V"]);
  return { leads: leads?.map(String), rate, unit, seed };
}

/** Opens what the commands take as `INPUT`: a recording in any format, or a scenario. */
export async function openRecording(input: string, options: OpenOptions = {}): Promise<Recording> {
  return openInput(input, ownOptions(options));
}

/** `scenario` is a built-in name, the path of a scenario file, or such a file's contents. */
export async function virtualPatient(
  scenario: string | object,
  options: Pick<OpenOptions, "leads" | "seed"> = {},
): Promise<Patient> {
  const { parseScenario } = await import("../patient/parse.js");
  const { openScenario } = await import("../player/scenarios.js");
  const name = typeof scenario === "string" ? scenario : "scenario";
  const found =
    typeof scenario === "string"
      ? await findScenario(scenario)
      : parseScenario(name, JSON.stringify(scenario, null, 2));
  if (!found)
    throw new InputError(
      name,
      `no such scenario; those built in are ${Object.keys(SCENARIOS).join(", ")}`,
    );
  return openScenario(name, found, ownOptions(options));
}

/** The caller's own recording has been through none of a file reader's checks. */
function checked(recording: Recording): OwnRecording {
  const { name, rateHz, leads, warnings = [] } = recording;
  if (!(rateHz >= MIN_ECG_RATE_HZ && rateHz <= MAX_RATE_HZ)) {
    throw new InputError(
      name,
      `a rate of ${rateHz} Hz is outside ${MIN_ECG_RATE_HZ} to ${MAX_RATE_HZ} Hz`,
    );
  }
  if (leads.length < 1 || leads.length > MAX_LEADS) {
    throw new InputError(
      name,
      `it has ${leads.length} leads, and the recorder takes 1 to ${MAX_LEADS}`,
    );
  }
  // It may be a wrapper that keeps its chunks, so they are not borrowed.
  async function* chunks({ jumpsGaps }: StreamOptions = {}): ReturnType<OwnRecording["chunks"]> {
    for await (const chunk of (recording as OwnRecording).chunks({ jumpsGaps })) {
      if (
        chunk.leads.length !== leads.length ||
        chunk.leads.some((lead) => lead.length !== chunk.leads[0].length)
      ) {
        throw new InputError(name, `each chunk must hold ${leads.length} leads of one length`);
      }
      yield chunk;
    }
  }
  return { ...recording, name, rateHz, leads, warnings, chunks };
}

/** Plays the input through the converters and the firmware. Returns the bytes of `card.img`. */
export async function record(
  input: string | Recording,
  options: RecordOptions = {},
): Promise<Uint8Array> {
  const { detector, engine, converters, seed, filterRecord, signal } = options;
  checkChoice("detector", detector, Object.keys(FIRMWARE_DETECTORS));
  checkChoice("engine", engine, ENGINE_NAMES);
  checkChoice("converters", converters?.toString(), ["1", "2"]);
  const program = options.program === undefined ? undefined : loadProgram(options.program);
  const recording = checked(
    typeof input === "string" ? await openRecording(input, options) : input,
  );
  const flash = new VirtualFlash();
  // A turn of the event loop after each block is what lets a timer abort the recording.
  const onProgress =
    signal && ((): Promise<void> => new Promise((resolve) => setImmediate(resolve)));
  await recordTo(flash, recording, {
    detector,
    engine,
    converters,
    seed,
    filterRecord,
    program,
    signal,
    onProgress,
  });
  return flash.bytes.slice();
}
