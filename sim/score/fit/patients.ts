// Which records are of one patient, and in which fold each patient is left out.

import { basename, dirname } from "node:path";
import { Random } from "../../../host/base/random.js";

/** The same for all records of one person, whichever database holds them. */
export function patientOf(record: string): string {
  return (
    `${basename(dirname(record))}/${basename(record)}`
      // The noise stress records, and the QT Database's excerpts, come from other databases.
      .replace(/^nstdb\/(\d+)e.*/, "mitdb/$1")
      .replace(/^qtdb\/sel(e\d+)$/, "edb/$1")
      .replace(/^qtdb\/sel([12]\d\d)$/, "mitdb/$1")
      .replace(/^qtdb\/sel(8\d\d)$/, "svdb/$1")
      // Records 201 and 202 are from one tape.
      .replace(/^mitdb\/202$/, "mitdb/201")
      // And these two hold one arrest.
      .replace(/^vfdb\/605$/, "vfdb/425")
      .replace(/^(cpsc2021\/data_\d+)_\d+$/, "$1")
  );
}

/** It depends on the patient alone, so every model of a chain leaves out the same people together. */
export function foldOf(record: string, { seed, folds }: { seed: number; folds: number }): number {
  let hash = 0;
  for (const letter of patientOf(record)) hash = (Math.imul(hash, 31) + letter.charCodeAt(0)) | 0;
  return Math.floor(new Random(seed, hash).uniform(0, folds));
}

/** Fits once without each fold, and then on everyone. */
export function fitByFold<Item extends { readonly fold: number }, Weights>(
  items: readonly Item[],
  folds: number,
  fit: (items: readonly Item[]) => Weights,
): { readonly without: readonly Weights[]; readonly all: Weights } {
  const without = Array.from({ length: folds }, (_, fold) =>
    fit(items.filter((item) => item.fold !== fold)),
  );
  return { without, all: fit(items) };
}
