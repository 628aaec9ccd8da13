// The options that set up the recorder.

import { type Command, Option } from "commander";
import { HOST_DETECTORS } from "../../../host/detectors/registry.js";
import { loadProgram } from "../../../host/program/files.js";
import { BOARDS, type BoardName } from "../../../host/recorder/boards.js";
import { FIRMWARE_DETECTORS, type FirmwareDetectorName } from "../../../host/recorder/recorder.js";
import type { DetectorName } from "../../player/detect.js";
import { ENGINE_NAMES, type EngineName } from "../../player/engines.js";
import type { RecordOptions } from "../../player/record.js";
import { wholeNumber } from "./numbers.js";

export interface DetectorFlags {
  readonly detector?: DetectorName;
  readonly engine?: EngineName;
  readonly converters?: 1 | 2;
  readonly seed?: number;
}

export interface RecorderFlags extends DetectorFlags {
  readonly detector?: FirmwareDetectorName;
  readonly board?: BoardName;
  readonly program?: string;
  readonly filterRecord?: boolean;
}

function addChoices(command: Command, detectors: object): void {
  command
    .addOption(new Option("--detector <name>", "the beat detector").choices(Object.keys(detectors)))
    .addOption(
      new Option("--engine <name>", "what runs the firmware (default: v8)").choices(ENGINE_NAMES),
    )
    .option(
      "--converters <n>",
      "1: the firmware derives 250 Hz from 8 kHz (default: 2)",
      wholeNumber(1, 2),
    );
}

/** For the commands that only find beats, and so can use the host's detectors too. */
export function addDetectorOptions(command: Command): void {
  addChoices(command, { ...FIRMWARE_DETECTORS, ...HOST_DETECTORS });
}

export function addRecorderOptions(command: Command): void {
  addChoices(command, FIRMWARE_DETECTORS);
  command.addOption(
    new Option("--board <name>", "model this board's one converter").choices(Object.keys(BOARDS)),
  );
  command.option("--program <file>", "a trigger program (default: what `holter program` prints)");
}

/** Compiles the program, so that a mistake in it shows before the long work. */
export function recordOptionsOf(flags: RecorderFlags): RecordOptions {
  const { detector, engine, board, converters, seed, filterRecord } = flags;
  const program = flags.program === undefined ? undefined : loadProgram(flags.program);
  return { detector, engine, board, converters, seed, filterRecord, program };
}
