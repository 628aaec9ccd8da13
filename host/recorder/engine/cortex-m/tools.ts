// The programs that take the firmware to a Cortex-M, and the packages that they come in.

import { spawnSync } from "node:child_process";
import { EnvironmentError } from "../../../base/errors.js";
import { causeOf } from "../../../base/node/files.js";

const PACKAGES = {
  wasm2c: "wabt",
  "arm-none-eabi-gcc": "gcc-arm-none-eabi",
  "arm-none-eabi-objcopy": "binutils-arm-none-eabi",
  "arm-none-eabi-addr2line": "binutils-arm-none-eabi",
  "arm-none-eabi-size": "binutils-arm-none-eabi",
  "wasm-objdump": "wabt",
  "qemu-system-arm": "qemu-system-arm",
  flac: "flac",
} as const;

export type Tool = keyof typeof PACKAGES;

export function missing(what: string, debianPackage: string): EnvironmentError {
  return new EnvironmentError(
    `${what} was not found; install the package ${debianPackage} (on Debian or Ubuntu: apt install ${debianPackage})`,
  );
}

/** Why a tool did not start. */
export function startFailure(tool: Tool, error: NodeJS.ErrnoException): EnvironmentError {
  return error.code === "ENOENT"
    ? missing(tool, PACKAGES[tool])
    : new EnvironmentError(`${tool} cannot be run: ${causeOf(error)}`);
}

/** Runs a tool to its end, and returns what it printed. */
export function runTool(
  tool: Tool,
  args: readonly string[],
  options: { readonly cwd?: string; readonly input?: string } = {},
): string {
  const result = spawnSync(tool, args, { ...options, encoding: "utf8", maxBuffer: 1 << 28 });
  if (result.error) throw startFailure(tool, result.error);
  if (result.status !== 0) {
    throw new EnvironmentError(`${tool} failed: ${result.stderr.trim() || result.signal}`);
  }
  return result.stdout;
}
