/** The names of a trigger table's rules, by index. A card without a table has none. */
export function ruleNamesOf(_table: Uint8Array | undefined): string[] {
  return [];
}
