// The cells of a suite's tables.

export function figureCell(value: number | null, decimals = 1): string {
  return value?.toFixed(decimals) ?? "-";
}

export function percent(part: number, whole: number, decimals = 2): string {
  return figureCell(whole === 0 ? null : (100 * part) / whole, decimals);
}

/** A table's rows: each name, then its cells. */
export function rowsOf<T>(
  figures: Record<string, T>,
  cells: (row: T) => (string | number)[],
): string[][] {
  return Object.entries(figures).map(([name, row]) => [name, ...cells(row).map(String)]);
}
