// The firmware on Wasmtime. Its Node.js binding passes only scalars, so frames go one at a time.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { EnvironmentError } from "../../base/errors.js";
import { causeOf } from "../../base/node/files.js";
import type { Engine, FirmwareCalls } from "./engine.js";
import { InProcessEngine } from "./in-process.js";
import { frameTransport } from "./transport.js";

/** The part of the package that is used. It is optional, so its own types may be absent. */
interface Binding {
  readonly Engine: { default(): object };
  readonly Module: { fromFile(engine: object, path: string): object };
  readonly Store: new (engine: object) => object;
  readonly Instance: new (
    store: object,
    module: object,
  ) => { getFunc(store: object, name: string): { call(store: object, args: number[]): number } };
}

function loadBinding(): Binding {
  const require = createRequire(import.meta.url);
  try {
    require.resolve("wasmtime");
  } catch {
    throw new EnvironmentError(
      "the optional package wasmtime was not found; install it with: npm install wasmtime",
    );
  }
  try {
    return require("wasmtime");
  } catch (error) {
    throw new EnvironmentError(
      `the package wasmtime has no working binary for ${process.platform}-${process.arch} ` +
        `(${causeOf(error).split("\n")[0]}); install it with: npm install --include=optional wasmtime`,
    );
  }
}

/**
 * The binding aborts the whole process on a module that it cannot read, compile or start. So V8
 * tries the module first, and the binding gets a private copy of the very bytes that passed.
 */
function checkedExports(module: Uint8Array<ArrayBuffer>): string[] {
  try {
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(module));
    return Object.keys(exports).filter((name) => typeof exports[name] === "function");
  } catch (error) {
    throw new EnvironmentError(`Wasmtime cannot run this firmware: ${causeOf(error)}`);
  }
}

function compile(binding: Binding, engine: object, module: Uint8Array): object {
  let folder: string | undefined;
  try {
    folder = mkdtempSync(join(tmpdir(), "holter-wasm-"));
    const path = join(folder, "firmware.wasm");
    writeFileSync(path, module);
    return binding.Module.fromFile(engine, path);
  } catch (error) {
    throw new EnvironmentError(`${tmpdir()}: cannot be written: ${causeOf(error)}`);
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

export function openWasmtimeEngine(module: Uint8Array<ArrayBuffer>): Engine {
  const names = checkedExports(module);
  const binding = loadBinding();
  const engine = binding.Engine.default();
  const store = new binding.Store(engine);
  const instance = new binding.Instance(store, compile(binding, engine, module));
  const calls = names.map((name) => {
    const exported = instance.getFunc(store, name);
    const call = (...args: number[]): number => {
      try {
        return exported.call(store, args);
      } catch (error) {
        throw new EnvironmentError(`the firmware failed under Wasmtime: ${causeOf(error)}`);
      }
    };
    return [name, call];
  });
  const firmware: FirmwareCalls = Object.fromEntries(calls);
  return new InProcessEngine(firmware, frameTransport(firmware));
}
