// In which fold each patient is left out.

import { lotOf } from "../patients.js";

/** It depends on the patient alone, so every model of a chain leaves out the same people together. */
export function foldOf(record: string, { seed, folds }: { seed: number; folds: number }): number {
  return Math.floor(lotOf(record, seed) * folds);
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
