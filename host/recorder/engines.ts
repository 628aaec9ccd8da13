// Opens the built firmware on an engine, by the engine's name.

import { readPackageFile } from "../base/node/files.js";
import type { Engine } from "./engine/engine.js";
import { FIRMWARE_FILE } from "./engine/firmware-file.js";
import { openV8Engine } from "./engine/v8.js";

export const ENGINE_NAMES = ["v8", "wasmtime", "cortex-m"] as const;
export type EngineName = (typeof ENGINE_NAMES)[number];

let compiled: WebAssembly.Module | undefined;

export function firmwareModule(): WebAssembly.Module {
  compiled ??= new WebAssembly.Module(readPackageFile(FIRMWARE_FILE));
  return compiled;
}

/** V8's engine on a second thread. */
export async function openThreadedEngine(): Promise<Engine> {
  const { ThreadedEngine } = await import("./engine/threaded.js");
  return new ThreadedEngine(firmwareModule());
}

/** The other engines are loaded only when asked for, to keep them off the start-up path. */
export async function openEngine(name: EngineName = "v8"): Promise<Engine> {
  switch (name) {
    case "v8":
      return openV8Engine(firmwareModule());
    case "wasmtime": {
      const { openWasmtimeEngine } = await import("./engine/wasmtime.js");
      return openWasmtimeEngine(readPackageFile(FIRMWARE_FILE));
    }
    case "cortex-m": {
      const { CortexMEngine } = await import("./engine/cortex-m/engine.js");
      const { imageOf } = await import("./engine/cortex-m/image.js");
      return new CortexMEngine(imageOf(readPackageFile(FIRMWARE_FILE)));
    }
  }
}
