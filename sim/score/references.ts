// The `REFERENCE.csv` of a folder whose records each have labels for their whole length.

import { existsSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { openFile } from "../../host/base/node/files.js";
import { readText } from "../../host/base/text.js";

export interface Reference {
  /** Absent where the table has only a record and its class, as Challenge 2017's has. */
  readonly patient?: string;
  readonly labels: readonly string[];
}

const MAX_BYTES = 1 << 24;
/** Challenge 2017's final labels correct many of its first ones. */
const TABLES = ["REFERENCE-v3.csv", "REFERENCE.csv"];

/** Challenge 2017's class, PTB-XL's SCP code, and the SNOMED code. */
const ATRIAL_CODES = {
  fibrillation: ["A", "AFIB", "164889003"],
  flutter: ["AFLT", "164890007"],
};

const known = new Map<string, ReadonlyMap<string, Reference>>();

export function tablePathOf(folder: string): string {
  const paths = TABLES.map((name) => join(folder, name));
  return paths.find((path) => existsSync(path)) ?? paths[paths.length - 1];
}

/** By the record's name. A row is `record,labels` or `record,patient,labels`. */
export function referencesIn(folder: string): ReadonlyMap<string, Reference> {
  const kept = known.get(folder);
  if (kept) return kept;
  const path = tablePathOf(folder);
  const lines = existsSync(path) ? readText(openFile(path), MAX_BYTES).split(/\r\n?|\n/) : [];
  const references = new Map<string, Reference>();
  for (const line of lines) {
    const [name, ...cells] = line.split(/[,;\t]/).map((cell) => cell.replaceAll('"', "").trim());
    const [labels, patient] = cells.filter(Boolean).slice(0, 2).reverse();
    if (labels) references.set(name, { patient, labels: labels.split(/\s+/) });
  }
  known.set(folder, references);
  return references;
}

export function referenceOf(record: string): Reference | undefined {
  return referencesIn(dirname(record)).get(basename(record));
}

export function atrialRhythmOf({ labels }: Reference): keyof typeof ATRIAL_CODES | undefined {
  return (["flutter", "fibrillation"] as const).find((rhythm) =>
    labels.some((label) => ATRIAL_CODES[rhythm].includes(label)),
  );
}
