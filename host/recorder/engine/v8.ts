// The firmware on the JavaScript runtime's own WebAssembly engine, in Node.js or a browser.

import { instantiateSync } from "@assemblyscript/loader";
import type { Engine, FirmwareCalls } from "./engine.js";
import { InProcessEngine } from "./in-process.js";
import { blockTransport } from "./transport.js";

export interface FirmwareInstance extends FirmwareCalls {
  readonly memory: WebAssembly.Memory;
}

export async function instantiateFirmware(module: WebAssembly.Module): Promise<FirmwareInstance> {
  // The asynchronous form would make Node.js load its whole HTTP client, to ask if this is a response.
  const { instance } = instantiateSync(module, {});
  // The instance's own exports: the loader's wrappers would only add a call to every call.
  return instance.exports as unknown as FirmwareInstance;
}

export async function openV8Engine(module: WebAssembly.Module): Promise<Engine> {
  const firmware = await instantiateFirmware(module);
  return new InProcessEngine(firmware, blockTransport(firmware, firmware.memory.buffer));
}
