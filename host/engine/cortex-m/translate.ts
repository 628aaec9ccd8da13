// Turns the module into the C that the port compiles with.

import { existsSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { ATTACHMENT_COUNT, Attachment, Setting, Status } from "../../../assembly/contract/abi.js";
import { BLOCK_BYTES } from "../../../assembly/contract/card.js";
import { FAST_FRAMES_PER_PERIOD } from "../../../assembly/contract/signal.js";
import type { FirmwareCalls } from "../engine.js";
import { missing, runTool } from "./tools.js";
import { DELIVERY_PERIODS, ICOUNT_SHIFT, Message, Request } from "./wire.js";

function cEnum([name, members]: [string, object]): string {
  const lines = Object.entries(members)
    .filter(([, value]) => typeof value === "number")
    .map(
      ([key, value]) => `  ${(name + key).replace(/\B[A-Z]/g, "_$&").toUpperCase()} = ${value},`,
    );
  return `typedef enum {\n${lines.join("\n")}\n} ${name};\n`;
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
  return [
    "// Written by the build, from the module and its contract.\n\n#pragma once\n",
    ...Object.entries(constants).map(([name, value]) => `#define ${name} ${value}`),
    "",
    ...Object.entries({ Status, Setting, Attachment, Request, Message }).map(cEnum),
  ].join("\n");
}

/**
 * Sends every load and store through port/memory.h, with its pointer and offset apart. One that
 * is missed keeps wasm2c's arguments, and so fails to compile: none can go unchecked.
 */
function withPortMemory(source: string): string {
  return source
    .replace('#include "firmware.h"', '$&\n#include "memory.h"')
    .replace(/^DEFINE_(LOAD|STORE)\(/gm, "CHECKED_$1(")
    .replace(
      /(?<=_(?:load|store)\w*\()&instance->w2c_memory, \(u64\)\((\w+)\)(?: \+ (\d+)u?)?/g,
      (_, pointer: string, offset = "0") => `${pointer}, ${offset}u`,
    );
}

/**
 * AssemblyScript keeps most `const` addresses in mutable globals, which the start function sets.
 * Written as the constants that they are, they need no load, and their bounds checks are made by
 * the compiler.
 */
function withConstantAddresses(source: string): string {
  const startName = source.match(/_instantiate\(.*\{\n[^}]*?(w2c_f\d+)\(instance\);\n\}/)?.[1];
  const start = source.match(new RegExp(`^static void ${startName}\\(.*\\{$[^]*?^\\}`, "m"))?.[0];
  const constants = new Map<string, string>();
  for (const [, , value, global] of start?.matchAll(
    /^ {2}(\w+) = (\d+u);\n {2}(instance->\w+) = \1;/gm,
  ) ?? []) {
    // One write gives every global its first value, and the other is this one.
    if (source.split(`${global} = `).length === 3) constants.set(global, value);
  }
  return source.replace(/(?<== )instance->\w+(?=;)/g, (global) => constants.get(global) ?? global);
}

/** The header that wasm2c's output needs is installed beside it, where a cross-compiler won't look. */
function runtimeHeader(): Uint8Array {
  const header = (process.env.PATH ?? "")
    .split(delimiter)
    .map((folder) => join(folder, "wasm2c"))
    .filter(existsSync)
    .map((tool) => join(realpathSync(tool), "../../include/wasm-rt.h"))
    .find(existsSync);
  if (!header) throw missing("wasm-rt.h", "wabt");
  return readFileSync(header);
}

/** Writes the module, its translation and the headers that it needs into a folder. */
export function translate(module: Uint8Array<ArrayBuffer>, folder: string): void {
  writeFileSync(join(folder, "contract.h"), contractHeader(module));
  writeFileSync(join(folder, "firmware.wasm"), module);
  runTool("wasm2c", ["firmware.wasm", "-n", "firmware", "-o", "firmware.c"], { cwd: folder });
  writeFileSync(join(folder, "wasm-rt.h"), runtimeHeader());
  const source = join(folder, "firmware.c");
  writeFileSync(source, withPortMemory(withConstantAddresses(readFileSync(source, "utf8"))));
}
