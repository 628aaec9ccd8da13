// Files on disk. With its neighbours, this is the part of the host that a browser cannot load.

import { closeSync, openSync, readFileSync, readSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { ByteSource, FileStore } from "../bytes.js";
import { EnvironmentError, InputError } from "../errors.js";

const CAUSES: Record<string, string> = {
  EACCES: "permission denied",
  EEXIST: "a file is in the way",
  EISDIR: "it is a folder, not a file",
  ENOENT: "no such file or folder",
  ENOSPC: "the disk is full",
  ENOTDIR: "a part of the path is not a folder",
  EROFS: "the disk is read-only",
};

/** Why the system refused, in words. */
export function causeOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return CAUSES[code ?? ""] ?? message;
}

function reading<T>(path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw new InputError(path, `cannot be read: ${causeOf(error)}`);
  }
}

/** Each read opens the file anew, so a source holds no descriptor and needs no closing. */
export function openFile(path: string): ByteSource {
  const stats = reading(path, () => statSync(path));
  if (!stats.isFile()) {
    throw new InputError(path, stats.isDirectory() ? CAUSES.EISDIR : "it is not a regular file");
  }
  const read = (offset: number, length: number, room?: Uint8Array): Uint8Array => {
    const count = Math.max(0, Math.min(length, stats.size - offset));
    const bytes = room && room.length >= count ? room : new Uint8Array(count);
    const descriptor = openSync(path, "r");
    try {
      return bytes.subarray(0, readSync(descriptor, bytes, 0, count, offset));
    } finally {
      closeSync(descriptor);
    }
  };
  return {
    name: path,
    size: stats.size,
    read: (at, length, room) => reading(path, () => read(at, length, room)),
  };
}

export const diskStore: FileStore = {
  open(path) {
    try {
      if (statSync(path).isDirectory()) return undefined;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "ENOENT" || code === "ENOTDIR") return undefined;
    }
    return openFile(path);
  },
};

/** The path of a file that ships in this package, such as `build/firmware.wasm`. */
export function packagePath(relative: string): string {
  return join(dirname(createRequire(import.meta.url).resolve("#package")), relative);
}

export function readPackageFile(relative: string): Uint8Array<ArrayBuffer> {
  try {
    return new Uint8Array(readFileSync(packagePath(relative)));
  } catch (error) {
    throw new EnvironmentError(`${relative}: ${causeOf(error)}; run "npm run build"`);
  }
}

export function packageVersion(): string {
  return (createRequire(import.meta.url)("#package") as { version: string }).version;
}
