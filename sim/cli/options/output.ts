// Writes a recording where `--out` says.

import { resolve } from "node:path";
import { UsageError } from "../../../host/base/errors.js";
import { Drafts } from "../../../host/base/node/output.js";
import type { OutputFormat } from "../../../host/formats/write.js";
import type { OutputFile } from "../../../host/formats/writing.js";

export const OUTPUT_FORMATS: readonly OutputFormat[] = ["wfdb", "edf", "ishne", "csv"];

export function namesFolder(path: string): boolean {
  return /(^|[/\\])\.{0,2}$/.test(path);
}

export function checkFileName(out: string): void {
  if (namesFolder(out)) {
    throw new UsageError(`--out needs a file's name, not just the folder "${out}"`);
  }
}

/** Returns the paths written. None of them may be one of the `inputs`. */
export async function writeFiles(
  files: readonly OutputFile[],
  inputs: readonly string[],
): Promise<string[]> {
  const paths = files.map((file) => file.path);
  const spoilt = inputs.find((input) => paths.some((path) => resolve(path) === resolve(input)));
  if (spoilt !== undefined) throw new UsageError(`--out would overwrite the input ${spoilt}`);
  await Drafts.publish(async (drafts) => {
    for (const file of files) await drafts.write(file.path, file.pieces);
  });
  return paths;
}
