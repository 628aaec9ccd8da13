// Recording in Node.js, with the firmware and the converters' kernel from this package.

import { memorySource } from "../../host/base/bytes.js";
import { UsageError } from "../../host/base/errors.js";
import { packageVersion, readPackageFile } from "../../host/base/node/files.js";
import type { Recording } from "../../host/base/recording.js";
import { Card } from "../../host/card/card.js";
import { Scan } from "../../host/card/scan.js";
import { defaultProgram } from "../../host/program/files.js";
import { BOARDS, type BoardName } from "../../host/recorder/boards.js";
import type { Engine } from "../../host/recorder/engine/engine.js";
import { openThreadedEngine } from "../../host/recorder/engines.js";
import type { Flash } from "../../host/recorder/recorder.js";
import { VirtualFlash } from "../frontend/flash.js";
import type { Stimulus } from "../patient/stimulus.js";
import { type EngineName, openEngine } from "./engines.js";
import { type PlayOptions, play } from "./play.js";

export interface RecordOptions extends Omit<PlayOptions, "kernel" | "firmwareVersion"> {
  readonly engine?: EngineName;
  /** Lets the firmware run on a second thread. The flash must never stall or fill. */
  readonly hasSpareCore?: boolean;
}

/** Below these lengths, with and without the 8 kHz path, a thread takes longer to start than it saves. */
const LEAST_THREADED_SECONDS = { fast: 1200, slow: 4 * 3600 };

let kernel: WebAssembly.Module | undefined;

export function adcKernel(): WebAssembly.Module {
  kernel ??= new WebAssembly.Module(readPackageFile("build/adc.wasm"));
  return kernel;
}

function convertersOf({ engine, board, converters }: RecordOptions): RecordOptions["converters"] {
  if (engine !== "pico" && !board) return converters;
  if (converters === 2) throw new UsageError("the Pico has one converter, not 2");
  return 1;
}

function checkLeads({ name, leads }: Recording, board: BoardName): void {
  const most = BOARDS[board].channels.length;
  if (leads.length > most)
    throw new UsageError(
      `${name} has ${leads.length} leads, and the board ${board} has ${most}: choose with --leads`,
    );
}

function engineFor({ frameCount, rateHz }: Recording, options: RecordOptions): Promise<Engine> {
  const { engine = "v8", hasSpareCore, fastPath = true, converters } = options;
  const least = LEAST_THREADED_SECONDS[fastPath || converters === 1 ? "fast" : "slow"];
  const isLong = (frameCount ?? Infinity) / rateHz >= least;
  if (engine === "v8" && hasSpareCore && isLong) return openThreadedEngine();
  return openEngine(engine, options.board);
}

export async function recordTo(
  flash: Flash,
  recording: Recording<Stimulus>,
  options: RecordOptions = {},
): Promise<void> {
  const converters = convertersOf(options);
  if (options.board) checkLeads(recording, options.board);
  const engine = await engineFor(recording, { ...options, converters });
  try {
    await play(recording, engine, flash, {
      ...options,
      converters,
      program: options.program ?? defaultProgram(),
      jumpsGaps: true,
      kernel: adcKernel(),
      firmwareVersion: packageVersion(),
    });
  } finally {
    await engine.close();
  }
}

/** Records to a card in memory, and opens it. */
export async function record(
  recording: Recording<Stimulus>,
  options: RecordOptions = {},
): Promise<Card> {
  const flash = new VirtualFlash();
  // The blocks are read as they come, while the firmware's thread is busy with the next.
  const scan = new Scan(memorySource(recording.name, flash.bytes));
  const write = (blocks: Uint8Array): void => {
    flash.write(blocks);
    scan.add(blocks);
  };
  await recordTo({ write }, recording, options);
  return new Card(memorySource(recording.name, flash.bytes), scan);
}
