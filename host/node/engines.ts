// Opens the built firmware on an engine, by the engine's name.

import type { Engine } from "../engine/engine.js";
import { openV8Engine } from "../engine/v8.js";
import { readPackageFile } from "./files.js";

export const ENGINE_NAMES = ["v8"] as const;
export type EngineName = (typeof ENGINE_NAMES)[number];

export const FIRMWARE_FILE = "build/firmware.wasm";

let compiled: WebAssembly.Module | undefined;

export function firmwareModule(): WebAssembly.Module {
  compiled ??= new WebAssembly.Module(readPackageFile(FIRMWARE_FILE));
  return compiled;
}

export function openEngine(name: EngineName = "v8"): Promise<Engine> {
  switch (name) {
    case "v8":
      return openV8Engine(firmwareModule());
  }
}
