// The host's engines, and the one that needs the simulator's models of a board's chips.

import { readPackageFile } from "../../host/base/node/files.js";
import type { BoardName } from "../../host/recorder/boards.js";
import type { Engine } from "../../host/recorder/engine/engine.js";
import { FIRMWARE_FILE } from "../../host/recorder/engine/firmware-file.js";
import * as host from "../../host/recorder/engines.js";

export const ENGINE_NAMES = [...host.ENGINE_NAMES, "pico"] as const;
export type EngineName = (typeof ENGINE_NAMES)[number];

export async function openEngine(name?: EngineName, board?: BoardName): Promise<Engine> {
  if (name !== "pico") return host.openEngine(name);
  const { PicoEngine } = await import("../frontend/pico/engine.js");
  const { picoImageOf } = await import("../../host/recorder/engine/pico/image.js");
  return new PicoEngine(picoImageOf(readPackageFile(FIRMWARE_FILE)).uf2, board);
}
