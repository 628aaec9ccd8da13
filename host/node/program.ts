// Trigger programs on disk.

import { compileProgram } from "../program/compile.js";
import { readText } from "../text.js";
import { openFile, packagePath } from "./files.js";

export const DEFAULT_PROGRAM_FILE = packagePath("host/program/default.triggers");
const MAX_FILE_BYTES = 1 << 20;

export function programText(path: string): string {
  return readText(openFile(path), MAX_FILE_BYTES);
}

export function loadProgram(path: string): Uint8Array {
  return compileProgram(programText(path), path);
}

let compiledDefault: Uint8Array | undefined;

export function defaultProgram(): Uint8Array {
  compiledDefault ??= loadProgram(DEFAULT_PROGRAM_FILE);
  return compiledDefault;
}
