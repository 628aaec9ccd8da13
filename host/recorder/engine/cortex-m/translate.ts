// Turns the module into the C that the port compiles with.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  ATTACHMENT_COUNT,
  Attachment,
  Setting,
  Status,
} from "../../../../assembly/contract/abi.js";
import { BLOCK_BYTES } from "../../../../assembly/contract/card.js";
import { FAST_FRAMES_PER_PERIOD } from "../../../../assembly/contract/signal.js";
import { EnvironmentError } from "../../../base/errors.js";
import type { FirmwareCalls } from "../engine.js";
import { runTool } from "./tools.js";
import { DELIVERY_PERIODS, ICOUNT_SHIFT, Message, Request } from "./wire.js";

/** Arm makes an enum as narrow as its members allow, so the type is declared apart. */
function cEnum([name, members]: [string, object]): string {
  const lines = Object.entries(members)
    .filter(([, value]) => typeof value === "number")
    .map(
      ([key, value]) => `  ${(name + key).replace(/\B[A-Z]/g, "_$&").toUpperCase()} = ${value},`,
    );
  return `typedef int32_t ${name};\nenum {\n${lines.join("\n")}\n};\n`;
}

export function cHeader(constants: Record<string, number>, enums: Record<string, object>): string {
  return [
    "// Written by the build, from the module and its contract.\n\n#pragma once\n\n#include <stdint.h>\n",
    ...Object.entries(constants).map(([name, value]) => `#define ${name} ${value}`),
    "",
    ...Object.entries(enums).map(cEnum),
  ].join("\n");
}

/** The constants that the port shares with the firmware and the host, so that none is copied. */
function contractHeader(module: Uint8Array<ArrayBuffer>): string {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(module));
  const constants = {
    STATIC_BYTES: (exports as unknown as FirmwareCalls).staticBytes(),
    ATTACHMENT_COUNT,
    BLOCK_BYTES,
    FAST_FRAMES_PER_PERIOD,
    DELIVERY_PERIODS,
    ICOUNT_SHIFT,
  };
  return cHeader(constants, { Status, Setting, Attachment, Request, Message });
}

/** Before 1.0.33, wasm2c had other names for what it exports. */
function withCurrentNames(source: string): string {
  return source
    .replace(/^void Z_firmware_init_module\(void\)(;| \{[^}]*\})$/m, "")
    .replaceAll("Z_firmware_instance_t", "w2c_firmware")
    .replaceAll("Z_firmwareZ_", "w2c_firmware_")
    .replaceAll("Z_firmware_", "wasm2c_firmware_");
}

/**
 * Keeps the module's own functions and data. wasm2c's preamble, which differs from version to
 * version and checks bounds in 64 bits against a size in RAM, gives way to port/wasm-rt.h.
 */
function withoutPreamble(source: string): string {
  const start = source.search(/^static \w+ w2c_\w+\(w2c_firmware\*.*\);$/m);
  if (start < 0) {
    const version = runTool("wasm2c", ["--version"]).trim();
    throw new EnvironmentError(`wasm2c ${version} is not supported; install wabt 1.0.32 to 1.0.37`);
  }
  const own = source
    .slice(start)
    .replace(/^FUNC_TYPE_T\(.*\n/gm, "")
    .replace(/^\w+ wasm2c_firmware_(free|get_func_type)\(.*?^\}/gms, "");
  return `#include "firmware.h"\n\n${own}`;
}

/**
 * Gives every load and store its pointer and its offset apart, as port/memory.h checks them. One
 * that is missed keeps wasm2c's arguments, and so fails to compile: none can go unchecked.
 */
function withSplitAddresses(source: string): string {
  return source.replace(
    /(?:_default32)?\(&instance->w2c_memory, \(u64\)\((\w+)\)(?: \+ (\d+)u?)?/g,
    (_, pointer: string, offset = "0") => `(${pointer}, ${offset}u`,
  );
}

/**
 * AssemblyScript keeps most `const` addresses in mutable globals, which the start function sets.
 * Written as the constants that they are, they need no load, and the compiler checks their bounds.
 */
function withConstantAddresses(source: string): string {
  const name = source.match(/_instantiate\(.*\{\n[^}]*?(w2c_\w*f\d+)\(instance\);/)?.[1];
  const start = source.match(new RegExp(`void ${name}\\(.*\\{$[^]*?^\\}`, "m"))?.[0] ?? "";
  const settings = start.matchAll(/^ {2}(\w+) = (\d+u);\n {2}(instance->\w+) = \1;/gm);
  const constants = new Map<string, string>();
  for (const [, , value, global] of settings) {
    // Every global is written once for its first value. The only other write must be this one.
    if (source.match(new RegExp(`${global} = `, "g"))?.length === 2) constants.set(global, value);
  }
  return source.replace(/(?<== )instance->\w+(?=;)/g, (global) => constants.get(global) ?? global);
}

function rewrite(path: string, steps: readonly ((source: string) => string)[]): void {
  const source = readFileSync(path, "utf8");
  writeFileSync(
    path,
    steps.reduce((text, step) => step(text), source),
  );
}

/** Writes the module, its translation and `contract.h` into a folder. */
export function translate(module: Uint8Array<ArrayBuffer>, folder: string): void {
  writeFileSync(join(folder, "contract.h"), contractHeader(module));
  writeFileSync(join(folder, "firmware.wasm"), module);
  runTool("wasm2c", ["firmware.wasm", "-n", "firmware", "-o", "firmware.c"], { cwd: folder });
  rewrite(join(folder, "firmware.h"), [withCurrentNames]);
  rewrite(join(folder, "firmware.c"), [
    withCurrentNames,
    withoutPreamble,
    withSplitAddresses,
    withConstantAddresses,
  ]);
}
