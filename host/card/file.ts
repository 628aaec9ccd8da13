// A card on disk: an image, or the folder of a mounted card that holds one.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../base/errors.js";

/** What a board records into. */
export const RECORDING_FILE = "HOLTER.IMG";

/** Returns `undefined` for what is no folder, or cannot be listed. */
function namesIn(folder: string): string[] | undefined {
  try {
    return readdirSync(folder);
  } catch {
    return undefined;
  }
}

/** The path of a file of a board's, which some systems show in lower case. */
export function findOnCard(folder: string, name: string): string | undefined {
  const found = namesIn(folder)?.find((entry) => entry.toUpperCase() === name);
  return found && join(folder, found);
}

/** The image's own path, given that or its folder's. */
export function imagePathOf(path: string): string {
  const image = namesIn(path) ? findOnCard(path, RECORDING_FILE) : path;
  if (image !== undefined) return image;
  throw new InputError(path, `it is a folder, not a file, and has no ${RECORDING_FILE}`);
}
