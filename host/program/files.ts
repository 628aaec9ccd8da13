// Trigger programs on disk.

import { openFile, packagePath } from "../base/node/files.js";
import { readText } from "../base/text.js";
import { compileProgram } from "./compile.js";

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
