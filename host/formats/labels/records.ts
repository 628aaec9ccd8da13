// Finds labelled records on disk, and reads their labels.

import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../../base/errors.js";
import { causeOf, diskStore } from "../../base/node/files.js";
import { readAnnotations } from "../wfdb/annotations.js";
import { readBeatTable } from "./beat-table.js";
import type { Mark } from "./mark.js";

/** A record's path without the ending of one of its files. */
export function stemOf(path: string): string {
  return path.replace(/\.(hea|dat)$/i, "");
}

function recordsIn(folder: string, annotator: string): string[] {
  let files: string[];
  try {
    files = readdirSync(folder);
  } catch (error) {
    throw new InputError(folder, `cannot be read: ${causeOf(error)}`);
  }
  const records = files
    .filter((file) => file.endsWith(".hea"))
    .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
    .map((file) => join(folder, stemOf(file)))
    .filter((record) => existsSync(`${record}.${annotator}`));
  if (records.length > 0) return records;
  throw new InputError(folder, `no record in this folder has both a .hea and a .${annotator} file`);
}

/** Each record once. A folder stands for those of its records that `annotator` has labelled. */
export function listRecords(paths: readonly string[], annotator = "atr"): string[] {
  const isFolder = (path: string): boolean =>
    existsSync(path) && statSync(path).isDirectory() && !existsSync(`${path}.hea`);
  const records = paths.flatMap((path) =>
    isFolder(path) ? recordsIn(path, annotator) : stemOf(path),
  );
  return [...new Set(records)];
}

/**
 * Reads a WFDB annotation file or a CSV table of beats. For the record `100`, the annotator `x`
 * is the file `100.x` or `100/x` in `folder`, or else the file at the path `x` if `mayBePath`.
 */
export function readLabels(
  record: string,
  annotator: string,
  rateHz: number,
  { folder = dirname(record), mayBePath = false } = {},
): Mark[] {
  const stem = join(folder, basename(record));
  const paths = [`${stem}.${annotator}`, join(stem, annotator), ...(mayBePath ? [annotator] : [])];
  const source = paths.map((path) => diskStore.open(path)).find(Boolean);
  if (!source) {
    const isPath = mayBePath && /[./\\]/.test(annotator);
    throw new InputError(isPath ? annotator : paths[0], "there is no such file of labels");
  }
  return /\.(csv|tsv)$/i.test(source.name)
    ? readBeatTable(source)
    : readAnnotations(source, rateHz);
}
