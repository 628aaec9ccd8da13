// The recorder's driver: typed settings and samples in, card blocks out to flash.

import { Attachment, Detector, Setting, Status } from "../../assembly/contract/abi.js";
import { UsageError } from "../base/errors.js";
import type { Restart } from "../card/card.js";
import { type CardLabel, encodeLabel } from "../card/label.js";
import type { Command, Engine, StartCommand } from "./engine/engine.js";

export const FIRMWARE_DETECTORS = { default: Detector.Default, beliaev: Detector.Beliaev } as const;
export type FirmwareDetectorName = keyof typeof FIRMWARE_DETECTORS;

/** Where card blocks go. */
export interface Flash {
  /** The card's size, if it has one. */
  readonly capacityBlocks?: number;
  /** How many blocks it can take now: 0 while it stalls. Absent on a card that is never slow. */
  readyBlocks?(): number;
  write(blocks: Uint8Array): void;
}

export interface RecorderSettings {
  readonly detector?: FirmwareDetectorName;
  /** False runs the 250 Hz path alone. */
  readonly fastPath?: boolean;
  /** With 1, only 8 kHz frames are fed, and the firmware derives the 250 Hz ones. */
  readonly converters?: 1 | 2;
  /** False leaves the samples off the card. */
  readonly storeSamples?: boolean;
  /** True stores the record through the pulse-preserving filter. */
  readonly filterRecord?: boolean;
  readonly captureSecondsPerHour?: number;
  /** A compiled trigger program. */
  readonly program?: Uint8Array;
  readonly restart?: Restart;
}

/** Starts a recording of as many leads as the label names. */
export function startCommandOf(
  label: CardLabel,
  settings: RecorderSettings,
  capacityBlocks?: number,
): StartCommand {
  const values: [Setting, number | boolean | undefined][] = [
    [Setting.Leads, label.leads.length],
    [Setting.Detector, FIRMWARE_DETECTORS[settings.detector ?? "default"]],
    [Setting.FastPath, settings.fastPath],
    [Setting.Converters, settings.converters],
    [Setting.StoreSamples, settings.storeSamples],
    [Setting.RecordFilter, settings.filterRecord],
    [Setting.CaptureSecondsPerHour, settings.captureSecondsPerHour],
    [Setting.CapacityBlocks, capacityBlocks],
    [Setting.FirstBlock, settings.restart?.block],
    [Setting.FirstPeriod, settings.restart?.period],
    [Setting.FirstCapture, settings.restart?.capture],
  ];
  return {
    kind: "start",
    settings: values.flatMap(([key, value]) => (value === undefined ? [] : [[key, Number(value)]])),
    attachments: [
      [Attachment.Label, encodeLabel(label)],
      [Attachment.Program, settings.program ?? new Uint8Array()],
    ],
  };
}

export class Recorder {
  /** The card or the clock has run out: further input is ignored, and `stop` still has to be called. */
  isFull = false;

  private constructor(
    private readonly engine: Engine,
    private readonly flash: Flash,
  ) {}

  static async start(
    engine: Engine,
    flash: Flash,
    label: CardLabel,
    settings: RecorderSettings = {},
  ): Promise<Recorder> {
    const recorder = new Recorder(engine, flash);
    await recorder.send(startCommandOf(label, settings, flash.capacityBlocks));
    if (recorder.isFull) throw new UsageError("the card is full before the recording has begun");
    return recorder;
  }

  /** Interleaved frames from the two converters. `fast` is empty without the fast path, and `slow` with one converter. */
  feed(slow: Int16Array, fast: Int32Array): Promise<void> {
    return this.send({ kind: "samples", slow, fast });
  }

  /** Lets time pass without input. */
  skip(periods: number): Promise<void> {
    return this.send({ kind: "gap", periods });
  }

  pressButton(): Promise<void> {
    return this.send({ kind: "button" });
  }

  stop(): Promise<void> {
    return this.send({ kind: "stop" });
  }

  private async send(command: Command): Promise<void> {
    const budget = this.flash.readyBlocks?.() ?? Infinity;
    const { status, blocks } = await this.engine.execute(command, budget);
    if (blocks.length > 0) this.flash.write(blocks);
    if (status === Status.CardFull) this.isFull = true;
    else if (status !== Status.Ok) {
      throw new UsageError(`the firmware refused "${command.kind}": ${Status[status]}`);
    }
  }
}
