// What the recorder's driver needs of a running firmware. Commands are coarse and asynchronous, so
// that an engine in another process costs one round trip for many samples.

import type { Attachment, Setting, Status } from "../../../assembly/contract/abi.js";

export interface StartCommand {
  readonly kind: "start";
  readonly settings: readonly (readonly [Setting, number])[];
  readonly attachments: readonly (readonly [Attachment, Uint8Array])[];
}

/** Interleaved frames. The two converters may be cut anywhere, within 5 periods of each other. */
export interface SamplesCommand {
  readonly kind: "samples";
  readonly slow: Int16Array;
  readonly fast: Int32Array;
}

export type Command =
  | StartCommand
  | SamplesCommand
  | { readonly kind: "gap"; readonly periods: number }
  | { readonly kind: "button" }
  | { readonly kind: "stop" };

export interface Reply {
  /** `Ok`, or the first error, at which the command was given up. */
  readonly status: Status;
  /** The card blocks that came out, end to end. */
  readonly blocks: Uint8Array;
}

export interface Engine {
  /**
   * Runs a command, taking each block as soon as it waits, but no more than `blockBudget` of them:
   * the rest stay in the firmware, as they do behind a slow card. A stop ignores the budget.
   */
  execute(command: Command, blockBudget: number): Promise<Reply>;
  close(): Promise<void>;
}

/** The exports of `firmware.wasm`; docs/abi.md describes each. */
export interface FirmwareCalls {
  abiVersion(): number;
  staticBytes(): number;
  reset(): Status;
  configure(setting: Setting, value: number): Status;
  attachByte(attachment: Attachment, byte: number): Status;
  start(): Status;
  slowAddress(): number;
  slowRoom(): number;
  commitSlow(frames: number): Status;
  fastAddress(): number;
  fastRoom(): number;
  commitFast(frames: number): Status;
  pushSlowFrame(first: number, second: number, third: number): Status;
  pushFastFrame(first: number, second: number, third: number): Status;
  skip(periods: number): number;
  pressButton(): Status;
  noteClock(lagMillis: number): Status;
  noteSelfTest(
    lead: number,
    chip: number,
    channel: number,
    gainPermille: number,
    noiseNanovolts: number,
    usualNoiseNanovolts: number,
  ): Status;
  stop(): Status;
  stage(which: number): number;
  blocksWaiting(): number;
  blockAddress(): number;
  blockWord(index: number): number;
  releaseBlock(): Status;
}
