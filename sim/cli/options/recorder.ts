// The options that set up the recorder.

import { type Command, Option } from "commander";
import { ENGINE_NAMES, type EngineName } from "../../../host/node/engines.js";
import { FIRMWARE_DETECTORS, type FirmwareDetectorName } from "../../../host/recorder.js";
import type { RecordOptions } from "../../node/record.js";

export interface RecorderFlags {
  readonly detector?: FirmwareDetectorName;
  readonly engine?: EngineName;
  readonly seed?: number;
  readonly filterRecord?: boolean;
}

export function addRecorderOptions(command: Command): void {
  command
    .addOption(
      new Option("--detector <name>", "the beat detector").choices(Object.keys(FIRMWARE_DETECTORS)),
    )
    .addOption(
      new Option("--engine <name>", "what runs the firmware (default: v8)").choices(ENGINE_NAMES),
    );
}

export function recordOptionsOf({
  detector,
  engine,
  seed,
  filterRecord,
}: RecorderFlags): RecordOptions {
  return { detector, engine, seed, filterRecord };
}

export type DetectorFlags = RecorderFlags;
export const addDetectorOptions = addRecorderOptions;
